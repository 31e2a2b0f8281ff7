// Runs the rules on one package.
import { RULES } from '../../rules';
import { textOf } from '../analysis/text';
import { reasonOf, UserError } from '../errors';
import { Lines } from '../package/lines';
import type { Package } from '../package/package';
import { inOrder, toFinding, type Finding } from './finding';
import { groupOf, selects, type Fault, type Place, type Rule } from './rule';
import type { Level } from './settings';

export function levelSetFor(pkg: Package, ruleId: string): Level | undefined {
  return pkg.settings.levels.get(ruleId) ?? pkg.settings.levels.get(groupOf(ruleId));
}

function applies({ id, needs = 'files' }: Rule, { origin, archive }: Package): boolean {
  if (archive?.failure) return id === 'archive/unreadable';
  return needs === 'config' || (needs === 'files' ? origin !== 'config' : origin === 'apk');
}

async function faultsOf(rule: Rule, pkg: Package): Promise<Fault[]> {
  const faults: Fault[] = [];
  try {
    for await (const fault of rule.check(pkg)) faults.push(fault);
  } catch (error) {
    if (error instanceof UserError) throw error;
    const message = `The rule ${rule.id} failed: ${reasonOf(error)}. This is a bug in asustor-apk; please report it.`;
    throw new UserError(`${message} Until then, turn the rule off in the settings.`, { cause: error });
  }
  return faults;
}

const keyOf = ({ file, start }: Place): string => `${start ?? ''}:${file}`;

function withoutRepeats(rule: Rule, faultsByRule: ReadonlyMap<Rule, readonly Fault[]>): readonly Fault[] {
  const better = [...faultsByRule].filter(([{ id }]) => rule.yieldsTo?.some((selector) => selects(selector, id)));
  const taken = new Set(better.flatMap(([, faults]) => faults.map(({ at }) => keyOf(at))));
  return (faultsByRule.get(rule) ?? []).filter(({ at }) => !taken.has(keyOf(at)));
}

/** Returns a function that makes a finding of a fault, at the level that the settings give its rule. */
export function finder(pkg: Package): (rule: Rule, fault: Fault) => Finding[] {
  const linesByFile = new Map<string, Lines>();
  const linesOf = (path: string): Lines => {
    const file = pkg.tree.file(path);
    const lines =
      linesByFile.get(path) ?? new Lines(file ? textOf(pkg.tree, file).text : (pkg.settings.file?.text ?? ''));
    linesByFile.set(path, lines);
    return lines;
  };
  return (rule, fault) => {
    const level = levelSetFor(pkg, rule.id) ?? fault.severity ?? rule.severity;
    if (level === 'off') return [];
    const lines = fault.at.start === undefined ? undefined : linesOf(fault.at.file);
    return [toFinding(rule.id, level, pkg.origin === 'apk' ? { ...fault, fix: undefined } : fault, lines)];
  };
}

/** Every finding of the rules that are on, before any is suppressed. */
export async function runRules(pkg: Package, rules: readonly Rule[] = RULES): Promise<Finding[]> {
  const active = rules.filter((rule) => applies(rule, pkg) && levelSetFor(pkg, rule.id) !== 'off');
  const faultsByRule = new Map<Rule, Fault[]>();
  for (const rule of active) faultsByRule.set(rule, await faultsOf(rule, pkg));
  const find = finder(pkg);
  return inOrder(active.flatMap((rule) => withoutRepeats(rule, faultsByRule).flatMap((fault) => find(rule, fault))));
}
