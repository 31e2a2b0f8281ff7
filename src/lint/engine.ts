// Runs the rules that it is given on one package.
import { textAt } from '../package/file-text';
import type { Package } from '../package/package';
import type { Place } from '../package/place';
import { groupOf, selects } from '../settings/selectors';
import type { Level } from '../settings/settings';
import { reasonOf, UserError } from '../support/errors';
import { Lines } from '../support/lines';
import { SEVERITIES } from '../support/severity';
import { giveWay } from '../support/turns';
import { inOrder, toFinding, type Finding } from './finding';
import { reported } from './reported';
import type { Fault, LintSoFar, Rule } from './rule';

function levelSetFor({ settings: { levels } }: Package, { id, observes = id }: Rule): Level | undefined {
  return levels.get(id) ?? levels.get(observes) ?? levels.get(groupOf(id));
}

function applies({ id, needs = 'files' }: Rule, { origin, archive, rehearsal }: Package): boolean {
  if (archive?.failure) return id === 'archive/unreadable';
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
    const lines = linesByFile.get(path) ?? new Lines(textAt(pkg, path));
    linesByFile.set(path, lines);
    return lines;
  };
  return (rule, fault) => {
    const level = SEVERITIES.find((one) => one === levelSetFor(pkg, rule)) ?? fault.severity ?? rule.severity;
    const lines = fault.at.start === undefined ? undefined : linesOf(fault.at.file);
    return toFinding(rule.id, level, pkg.origin === 'apk' ? { ...fault, fix: undefined } : fault, lines);
  };
}

/** Whether the lint has found, by reading, the fault that a rehearsal has now seen. */
function wasRead(
  { yieldsTo = [], observes }: Rule,
  { subject }: Fault,
  seen: Finding,
  read: readonly Finding[],
): boolean {
  // What goes wrong in a package with an error most likely follows from that.
  const isSame = ({ file, line, problem, severity }: Finding): boolean =>
    subject ? subject.test(problem) : severity === 'error' || (file === seen.file && line === seen.line);
  const counts = ({ rule, severity }: Finding): boolean =>
    rule === observes || (severity !== 'notice' && yieldsTo.some((selector) => selects(selector, rule)));
  return read.some((finding) => counts(finding) && isSame(finding));
}

/** `read` are the lint's findings, where the rules judge a rehearsal. */
async function runRules(
  pkg: Package,
  rules: readonly Rule[],
  soFar: LintSoFar,
  read: readonly Finding[] = [],
): Promise<Finding[]> {
  const faultsByRule = new Map<Rule, Fault[]>();
  for (const rule of rules) {
    await giveWay();
    faultsByRule.set(rule, await faultsOf(rule, pkg, soFar));
  }
  const find = finder(pkg);
  return rules.flatMap((rule) =>
    withoutRepeats(rule, faultsByRule).flatMap((fault) => {
      const finding = find(rule, fault);
      return read.length > 0 && wasRead(rule, fault, finding, read) ? [] : finding;
    }),
  );
}

const activeFor = (pkg: Package, rules: readonly Rule[]): Rule[] =>
  rules.filter((rule) => applies(rule, pkg) && levelSetFor(pkg, rule) !== 'off');

async function lintBuild(build: Package, rules: readonly Rule[], ruleIds: readonly string[]): Promise<Finding[]> {
  const early = activeFor(build, rules).filter(({ runsLast }) => !runsLast);
  const read = await runRules(
    build,
    early.filter(({ needs }) => needs !== 'rehearsal'),
    { ruleIds, ranIds: [], findings: [] },
  );
  const observers = early.filter(({ needs }) => needs === 'rehearsal');
  return read.concat(await runRules(build, observers, { ruleIds, ranIds: [], findings: read }, read));
}

/** The findings of one package over all its builds, of which one may have been rehearsed. `ruleIds` are all that exist. */
export async function lintBuilds(
  builds: readonly Package[],
  rules: readonly Rule[],
  ruleIds: readonly string[] = rules.map(({ id }) => id),
): Promise<Finding[]> {
  const [pkg] = builds;
  if (!pkg) return [];
  const found: Finding[][] = [];
  for (const build of builds) found.push(await lintBuild(build, rules, ruleIds));
  const ranIds = [...new Set(builds.flatMap((build) => activeFor(build, rules)))].map(({ id }) => id);
  const late = activeFor(pkg, rules).filter(({ runsLast }) => runsLast);
  const last = await runRules(pkg, late, { ruleIds, ranIds, findings: found.flat() });
  const shown = builds.map((build, index) => reported(build, (found[index] ?? []).concat(index === 0 ? last : [])));
  return inOrder((await Promise.all(shown)).flat());
}
