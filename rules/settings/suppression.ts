import { walkedScripts } from '../../src/analysis/shell/life-cycle';
import type { Example, Fault, LintSoFar, Rule } from '../../src/lint/rule';
import { DIRECTIVE, inlineSuppressions, suppressorsOf } from '../../src/lint/suppression';
import type { Package } from '../../src/package/package';
import { placeInSettings } from '../../src/package/place';
import { firstMatches } from '../../src/settings/glob-index';
import { adviceForSelector, selects } from '../../src/settings/selectors';
import type { Ignore } from '../../src/settings/settings';
import { quote } from '../../src/support/wording';
import { postInstall } from '../data/sample-scripts';
import { globAdviser, knownPaths } from './near-paths';

/** A build for another architecture has files that this one lacks. */
const mayServeAnotherBuild = ({ tree, staging }: Package, ignore: Ignore): boolean =>
  staging?.restage !== undefined &&
  (ignore.matches('.') || !tree.files.some(({ path, source }) => source === undefined && ignore.matches(path)));

/** The patterns of an "ignore" that match no file, but nearly. A finding may be on a file that is missing. */
function typosIn(pkg: Package, { globs = [] }: Ignore, findings: LintSoFar['findings']): Fault[] {
  const used = firstMatches(globs, globs.length > 0 ? findings.map(({ file }) => file) : []);
  const unused = globs.filter((glob) => !glob.namesPackage && !used.has(glob));
  const paths = unused.length > 0 ? knownPaths(pkg) : [];
  const matched = firstMatches(unused, paths);
  const unmatched = unused.filter((glob) => !matched.has(glob));
  const adviceFor = globAdviser(unmatched, paths);
  return unmatched.flatMap((glob) => {
    const advice = adviceFor(glob);
    const problem = `${quote(glob.pattern)} matches nothing, so it has no effect on what is reported.`;
    return advice ? { at: placeInSettings(glob), severity: 'notice', problem, advice } : [];
  });
}

function* faultsOf(pkg: Package, { ruleIds, ranIds, findings }: LintSoFar): Iterable<Fault> {
  const used = new Set(findings.flatMap((finding) => suppressorsOf(pkg, finding)));
  // Nothing can be said of a suppression whose rules did not run.
  const didRun = (selector: string): boolean => ranIds.some((id) => selects(selector, id));
  const idle = (selector: string): Omit<Fault, 'at'> => ({
    severity: 'notice',
    problem: `This suppresses no finding of ${selector}, and would hide one that comes later.`,
    advice: 'Remove it.',
  });
  const files = new Set([
    ...walkedScripts(pkg).map(({ path }) => path),
    ...findings.filter(({ line }) => line).map(({ file }) => file),
  ]);
  for (const file of files) {
    for (const suppression of inlineSuppressions(pkg.tree, file).all) {
      const { selector, start, end } = suppression;
      const advice = selector ? adviceForSelector(selector, ruleIds) : `Write ${DIRECTIVE} RULE -- reason.`;
      const problem = `${selector ? `${quote(selector)} is no rule or group` : 'This comment names no rule'}, so nothing is suppressed.`;
      if (advice) yield { at: { file, start, end }, problem, advice };
      else if (!used.has(suppression) && didRun(selector)) yield { at: { file, start, end }, ...idle(selector) };
    }
  }
  if (pkg.origin !== 'source') return;
  const isJudged = (ignore: Ignore): boolean =>
    didRun(ignore.selector) &&
    !selects(ignore.selector, 'settings/suppression') &&
    !mayServeAnotherBuild(pkg, ignore) &&
    !ignore.file.isShared();
  for (const ignore of pkg.settings.ignores) {
    const [isIdle, typos] = [!used.has(ignore), typosIn(pkg, ignore, findings)];
    if ((!isIdle && typos.length === 0) || !isJudged(ignore)) continue;
    yield* typos.length > 0 ? typos : [{ at: placeInSettings(ignore), ...idle(ignore.selector) }];
  }
}

const suppressedBefore = (line: string): Example =>
  postInstall(`# ${DIRECTIVE} permissions -- root alone reads it`, line);

export const suppression: Rule = {
  id: 'settings/suppression',
  severity: 'warning',
  summary: 'A suppression names no known rule, or suppresses nothing.',
  why: 'One that names no rule leaves its finding in place. One that is no longer needed hides the next real fault, and is a notice. An ignore in a settings file that several packages share is not judged, since another of them may need it.',
  authority: "The unused overrides of Debian's lintian",
  runsLast: true,
  examples: { wrong: suppressedBefore('echo Installed'), right: suppressedBefore('mkdir /share/Notes/db') },
  check: faultsOf,
};
