import type { Example, Fault, Rule } from '../../src/lint/rule';
import { controlFolder } from '../../src/package/control';
import type { Omission } from '../../src/package/omissions';
import type { Package } from '../../src/package/package';
import { placeInSettings } from '../../src/package/place';
import { firstMatches, reachInto } from '../../src/settings/glob-index';
import { dependsOnArchitecture, filledIn, type Glob } from '../../src/settings/settings';
import { ancestorsOf, isWithin } from '../../src/support/paths';
import { quote } from '../../src/support/wording';
import { OWN_SETTINGS } from '../data/authorities';
import { globAdviser, knownPaths, MOST_SPELL_CHECKED } from './near-paths';

type Key = 'include' | 'exclude' | 'files';

/** What is left out for these reasons was not looked into, and may hold what a pattern of that key is for. */
const HIDING: Readonly<Record<Key, readonly Omission[]>> = {
  include: ['excluded', 'mapped'],
  exclude: ['excluded', 'mapped', 'not-included'],
  files: [],
};

const EFFECTS: Readonly<Record<Key, string>> = {
  include: 'what it is meant for does not ship',
  exclude: 'nothing is left out by it',
  files: 'nothing gets its owner or mode',
};

/** "files" speaks of the archive, and the other keys of the source too. */
const pathsFor = (pkg: Package, key: Key): string[] =>
  key === 'files' ? pkg.tree.entries.map(({ path }) => path) : knownPaths(pkg);

/** Returns a test of whether a glob may be for something that staging did not list. */
function unseenTest({ staging, settings }: Package, key: Key): (glob: Glob) => boolean {
  const hidden = staging?.closed.filter((path) => HIDING[key].some((why) => why === staging.omissions.get(path))) ?? [];
  const unplaced = staging?.mapFaults.map(({ mapping }) => mapping) ?? [];
  const placed = [...settings.map.filter(dependsOnArchitecture), ...unplaced].map(({ to }) => filledIn(to, '*'));
  const reachesHidden = reachInto([...hidden, ...(staging?.unfetched ?? [])]);
  return (glob) =>
    reachesHidden(glob) ||
    placed.some((to) => to === '' || to.includes('*') || glob.matches(to) || glob.mayMatchBeneath(to));
}

function mayServeAnother(glob: Glob): boolean {
  const paths = glob.file.pathsElsewhere();
  if (!paths) return true;
  for (const path of paths) if (glob.fits(path)) return true;
  return false;
}

/** The excluded folder that a take-back points into, in vain. */
function closedFolder({ staging }: Package, glob: Glob): string | undefined {
  const named = ancestorsOf(glob.pattern).map((folder) => [folder, glob.file.locate(folder)]);
  return named.find((spellings) => spellings.some((path) => staging?.omissions.get(path) === 'excluded'))?.[0];
}

function* unmatchedIn(pkg: Package, key: Key, globs: readonly Glob[] = []): Iterable<Fault> {
  if (globs.length === 0) return;
  const paths = pathsFor(pkg, key);
  const [matched, mayMatchUnseen] = [firstMatches(globs, paths), unseenTest(pkg, key)];
  const unmatched = new Set(
    globs.filter((glob) => !(glob.namesPackage && key !== 'files') && !matched.has(glob) && !mayMatchUnseen(glob)),
  );
  const adviceFor = globAdviser([...unmatched], paths);
  for (const glob of globs) {
    const closed = key === 'exclude' && glob.takesBack ? closedFolder(pkg, glob) : undefined;
    if (closed !== undefined) {
      yield {
        at: placeInSettings(glob),
        problem: `This takes nothing back: ${quote(closed)} is left out as a whole, and is not looked into.`,
        advice: `Exclude ${quote(`${closed}/*`)} in place of the folder.`,
      };
      continue;
    }
    if (!unmatched.has(glob)) continue;
    const isOutside = isWithin(glob.file.path, '..');
    const advice = adviceFor(glob);
    if (isOutside && (advice ? mayServeAnother(glob) : glob.file.isShared())) continue;
    yield {
      at: placeInSettings(glob),
      // People exclude what only some checkouts have, such as logs.
      severity: !advice && (key === 'exclude' || glob.takesBack) ? 'notice' : 'warning',
      problem: `${quote(glob.pattern)} matches nothing, so ${glob.takesBack ? 'it takes nothing back' : EFFECTS[key]}.`,
      advice: advice ?? 'Correct it or remove it, unless a build makes what it names.',
    };
  }
}

const excluding = (pattern: string): Example => ({
  files: { 'logs/test.log': 'Started\n', 'asustor-apk.json': `{ "exclude": ["${pattern}"] }\n` },
});

export const unmatched: Rule = {
  id: 'settings/unmatched',
  severity: 'warning',
  summary: 'A pattern of include, exclude or files matches nothing.',
  why: `What it was meant for ships, or does not, against your will. An exclusion that is near no path is a notice. A pattern that may serve another package or another architecture is accepted. Of a list's patterns that match nothing, the first ${MOST_SPELL_CHECKED} are checked for a misspelling.`,
  authority: OWN_SETTINGS,
  examples: { wrong: excluding('*.log'), right: excluding('**/*.log') },
  *check(pkg): Iterable<Fault> {
    if (pkg.origin !== 'source' || controlFolder(pkg.tree) === undefined) return;
    const { include, exclude, attributeGlobs } = pkg.settings;
    yield* unmatchedIn(pkg, 'include', include);
    yield* unmatchedIn(pkg, 'exclude', exclude);
    yield* unmatchedIn(pkg, 'files', attributeGlobs);
  },
};
