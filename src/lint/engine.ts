// Runs the rules that it is given on one package.
import { linesAt } from '../package/file-text';
import type { Package } from '../package/package';
import { groupOf } from '../settings/selectors';
import type { Level } from '../settings/settings';
import { reasonOf, UserError } from '../support/errors';
import { SEVERITIES } from '../support/severity';
import { giveWay } from '../support/turns';
import { inOrder, toFinding, type Finding } from './finding';
import { reconcile, type Candidate } from './reconcile';
import { reported } from './reported';
import type { Fault, LintSoFar, Rule } from './rule';
import { suppressorsOf } from './suppression';

function levelSetFor({ settings: { levels } }: Package, { id, observes = id }: Rule): Level | undefined {
  return levels.get(id) ?? levels.get(observes) ?? levels.get(groupOf(id));
}

function applies({ id, needs = 'files', isForRelease }: Rule, pkg: Package): boolean {
  const { origin, archive, rehearsal, previous, isRelease } = pkg;
  if (archive?.failure) return id === 'archive/unreadable';
  if (isForRelease && !isRelease) return false;
  if (needs === 'previous') return previous !== undefined;
  if (needs === 'rehearsal') return rehearsal !== undefined;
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

const activeFor = (pkg: Package, rules: readonly Rule[]): Rule[] =>
  rules.filter((rule) => applies(rule, pkg) && levelSetFor(pkg, rule) !== 'off');

async function runRules(pkg: Package, rules: readonly Rule[], soFar: LintSoFar): Promise<Candidate[]> {
  const found: Candidate[] = [];
  for (const rule of activeFor(pkg, rules)) {
    await giveWay();
    for (const fault of await faultsOf(rule, pkg, soFar)) {
      const level = SEVERITIES.find((one) => one === levelSetFor(pkg, rule)) ?? fault.severity ?? rule.severity;
      const lines = fault.at.start === undefined ? undefined : linesAt(pkg, fault.at.file);
      const finding = toFinding(rule.id, level, pkg.origin === 'apk' ? { ...fault, fix: undefined } : fault, lines);
      const subjects = [rule.about ? { kind: rule.about } : [], fault.subject ?? []].flat();
      const isSuppressed = !pkg.showsSuppressed && suppressorsOf(pkg, finding).length > 0;
      found.push({ rule, finding, subjects, isSuppressed });
    }
  }
  return found;
}

export interface Linted {
  readonly findings: readonly Finding[];
  /** How many findings comments and "ignore" silenced. */
  readonly suppressed: number;
  /** For each build, what the rules that read it found. A run after a rehearsal takes these over. */
  readonly read: readonly (readonly Candidate[])[];
}

/** The findings of one package over all its builds, of which one may have been rehearsed. `ruleIds` are all that exist. */
export async function lintBuilds(
  builds: readonly Package[],
  rules: readonly Rule[],
  ruleIds: readonly string[] = rules.map(({ id }) => id),
  earlier: Linted['read'] = [],
): Promise<Linted> {
  const reading = rules.filter(({ runsLast, needs }) => !runsLast && needs !== 'rehearsal');
  const observing = rules.filter(({ runsLast, needs }) => !runsLast && needs === 'rehearsal');
  const nothingYet = { ruleIds, ranIds: [], findings: [] };
  const [read, found]: [(readonly Candidate[])[], Candidate[][]] = [[], []];
  for (const [index, build] of builds.entries()) {
    const own = earlier[index] ?? (await runRules(build, reading, nothingYet));
    read.push(own);
    found.push(own.concat(await runRules(build, observing, nothingYet)));
  }
  const ranIds = [...new Set(builds.flatMap((build) => activeFor(build, rules)))].map(({ id }) => id);
  const soFar = { ruleIds, ranIds, findings: found.flat().map(({ finding }) => finding) };
  const late = rules.filter(({ runsLast }) => runsLast);
  const last = builds[0] ? await runRules(builds[0], late, soFar) : [];
  const kept = found.map((own, index) => reconcile(index === 0 ? own.concat(last) : own));
  const findingsOf = (all: readonly Candidate[] = [], isSuppressed = false): Finding[] =>
    all.filter((one) => one.isSuppressed === isSuppressed).map(({ finding }) => finding);
  const shown = await Promise.all(builds.map((build, index) => reported(build, findingsOf(kept[index]))));
  return { findings: inOrder(shown.flat()), suppressed: inOrder(findingsOf(kept.flat(), true)).length, read };
}
