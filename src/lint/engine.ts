// Runs the rules that it is given on one package.
import { textOf } from '../package/file-text';
import type { Package } from '../package/package';
import type { Place } from '../package/place';
import { groupOf, selects } from '../settings/selectors';
import type { Level } from '../settings/settings';
import { reasonOf, UserError } from '../support/errors';
import { Lines } from '../support/lines';
import { SEVERITIES } from '../support/severity';
import { inOrder, toFinding, type Finding } from './finding';
import type { Fault, LintSoFar, Rule } from './rule';
import { suppressorsOf } from './suppression';

function levelSetFor(pkg: Package, ruleId: string): Level | undefined {
  return pkg.settings.levels.get(ruleId) ?? pkg.settings.levels.get(groupOf(ruleId));
}

function applies({ id, needs = 'files' }: Rule, { origin, archive }: Package): boolean {
  if (archive?.failure) return id === 'archive/unreadable';
  return needs === 'config' || (needs === 'files' ? origin !== 'config' : origin === 'apk');
}

async function faultsOf(rule: Rule, pkg: Package, soFar: LintSoFar): Promise<Fault[]> {
  const faults: Fault[] = [];
  try {
    const found = rule.check(pkg, soFar);
    if (Symbol.iterator in found) return [...found];
    for await (const fault of found) faults.push(fault);
  } catch (error) {
    if (error instanceof UserError) throw error;
    const message = `The rule ${rule.id} failed: ${reasonOf(error)}. This is a bug in asustor-apk; please report it.`;
    throw new UserError(message, { cause: error });
  }
  return faults;
}

const keyOf = ({ file, start }: Place): string => `${start ?? ''}:${file}`;

function withoutRepeats(rule: Rule, faultsByRule: ReadonlyMap<Rule, readonly Fault[]>): readonly Fault[] {
  if (faultsByRule.get(rule)?.length === 0) return [];
  const better = [...faultsByRule].filter(([{ id }]) => rule.yieldsTo?.some((selector) => selects(selector, id)));
  const taken = new Set(better.flatMap(([, faults]) => faults.map(({ at }) => keyOf(at))));
  return (faultsByRule.get(rule) ?? []).filter(
    ({ at }) => !taken.has(keyOf(at)) && !taken.has(keyOf({ file: at.file })),
  );
}

/** Returns a function that makes a finding of a fault, at the level that the settings give its rule. */
function finder(pkg: Package): (rule: Rule, fault: Fault) => Finding {
  const linesByFile = new Map<string, Lines>();
  const linesOf = (path: string): Lines => {
    const file = pkg.tree.file(path);
    const lines =
      linesByFile.get(path) ?? new Lines(file ? textOf(pkg.tree, file).text : (pkg.settings.file?.text ?? ''));
    linesByFile.set(path, lines);
    return lines;
  };
  return (rule, fault) => {
    const level = SEVERITIES.find((one) => one === levelSetFor(pkg, rule.id)) ?? fault.severity ?? rule.severity;
    const lines = fault.at.start === undefined ? undefined : linesOf(fault.at.file);
    return toFinding(rule.id, level, pkg.origin === 'apk' ? { ...fault, fix: undefined } : fault, lines);
  };
}

async function runRules(pkg: Package, rules: readonly Rule[], soFar: LintSoFar): Promise<Finding[]> {
  const faultsByRule = new Map<Rule, Fault[]>();
  for (const rule of rules) faultsByRule.set(rule, await faultsOf(rule, pkg, soFar));
  const find = finder(pkg);
  return rules.flatMap((rule) => withoutRepeats(rule, faultsByRule).map((fault) => find(rule, fault)));
}

/** The findings of one package over all its builds, which differ in their stamps alone. */
export async function lintBuilds(builds: readonly Package[], rules: readonly Rule[]): Promise<Finding[]> {
  const [pkg] = builds;
  if (!pkg) return [];
  const active = rules.filter((rule) => applies(rule, pkg) && levelSetFor(pkg, rule.id) !== 'off');
  const [early, late] = [active.filter(({ runsLast }) => !runsLast), active.filter(({ runsLast }) => runsLast)];
  const ruleIds = rules.map(({ id }) => id);
  let findings: Finding[] = [];
  for (const build of builds)
    findings = findings.concat(await runRules(build, early, { ruleIds, ranIds: [], findings: [] }));
  findings = findings.concat(await runRules(pkg, late, { ruleIds, ranIds: active.map(({ id }) => id), findings }));
  return inOrder(findings.filter((finding) => suppressorsOf(pkg, finding).length === 0));
}
