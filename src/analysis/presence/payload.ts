// What a source ships in place of a path that a script names, and whether a later build seems to add to it.
import { ADM_COMMANDS, PATH_FOLDERS } from '../../adm/commands';
import { CONFIG, CONTROL } from '../../adm/layout';
import { ARCHITECTURE_NAMES } from '../../adm/processors';
import { fact, type Package } from '../../package/package';
import { ARCHITECTURE_MARK } from '../../settings/settings';
import { distinctBy, groupBy } from '../../support/collections';
import { isWithin, nameOf, parentOf } from '../../support/paths';
import { isTypoOf } from '../../support/typos';
import { dockerCommands } from '../containers/commands';
import { homeOf, packageName } from '../home';
import { hasTrait } from '../shell/commands/table';
import { effectsOf, shellOf, usesOf } from '../shell/life-cycle';
import { absencesOf } from './absences';
import { sourcesIn } from './upgrade';

/** A copy for one processor, and the entries of `map` that would put the right one in place. */
export interface Build {
  readonly path: string;
  readonly map: readonly { from: string; to: string; architecture?: readonly string[] }[];
}

const PROCESSORS = Object.entries(ARCHITECTURE_NAMES)
  .flatMap(([name, others]) => (name === 'any' ? [] : [name, ...others]))
  .join('|');
/** A processor's name as a folder of its own, or as the end of a folder's or a file's name. */
const PROCESSOR_PART = new RegExp(`(?<=^|/)(${PROCESSORS})/|[-_.](${PROCESSORS})(?=/|$)`);
const PROGRAM_FOLDER = /^(usr\/)?(s?bin|libexec)$/;
/** What is in these is what a build starts from. */
const SOURCE_FOLDER = /^(src|source|tests?|examples?|samples?|docs?|templates?|defaults?|skel)(\/|$)/i;
const BUILD_FOLDER = /(^|\/)(build|dist|out|target|\.?venv|node_modules)\//i;
const MOST_NAMES_COMPARED = 200;

/** The paths that scripts use in each folder of the package. */
const sought = fact((pkg) => {
  const paths = effectsOf(pkg, 'use').flatMap(({ path }) => shellOf(pkg).inPackage(path) ?? []);
  return groupBy(new Set(paths), parentOf);
});
const copiedPaths = fact((pkg) => sourcesIn(shellOf(pkg).effects));
const buildsByPlainPath = fact(({ tree }) => {
  const builds = tree.entries.map(({ path }) => path).filter((path) => PROCESSOR_PART.test(path));
  return groupBy(builds, (path) => path.replace(PROCESSOR_PART, ''));
});

export function buildOf(pkg: Package, inside: string): Build | undefined {
  const paths = buildsByPlainPath(pkg).get(inside) ?? [];
  const entries = paths.map((path) => {
    const match = PROCESSOR_PART.exec(path);
    const [part, name, index] = [match?.[0] ?? '', match?.[1] ?? match?.[2] ?? '', match?.index ?? 0];
    // Up to the name that holds the processor's, or the one after it where that is all of the first.
    const from = index === 0 ? path.split('/', 2).join('/') : path.slice(0, index + part.length);
    const spelt = (text: string): string => from.replace(PROCESSOR_PART, text).replace(/\/$/, '');
    const [architecture = name] = Object.entries(ARCHITECTURE_NAMES).find(([, others]) => others.includes(name)) ?? [];
    return {
      from: spelt('$&'),
      to: spelt(''),
      name,
      architecture,
      marked: spelt(part.replace(name, ARCHITECTURE_MARK)),
    };
  });
  const [[path], [first]] = [paths, entries];
  if (path === undefined || !first) return undefined;
  // Where a name is not spelt as ADM spells it, each architecture needs an entry.
  const map = entries.every(({ name, architecture }) => name === architecture)
    ? [{ from: first.marked, to: first.to }]
    : distinctBy(entries, (one) => one.architecture).map(({ from, to, architecture }) => ({
        from,
        to,
        architecture: [architecture],
      }));
  return { path, map };
}

/** What was meant: nearly that name in the same folder, or that name across CONTROL, in another bin, or at another depth. */
export function meantEntry(pkg: Package, inside: string): string | undefined {
  const name = nameOf(inside);
  const isNear = (other: string): boolean =>
    other === `${name}.sh` || name === `${other}.sh` || (isTypoOf(name, other) && !/\d/.test(name + other));
  const sibling = pkg.tree
    .children(parentOf(inside))
    .slice(0, MOST_NAMES_COMPARED)
    .find(({ kind, path }) => (kind === 'file' || name.length > 4) && isNear(nameOf(path)));
  if (sibling) return sibling.path;
  const [namesake, another] = pkg.tree.named(name);
  if (!namesake || another) return undefined;
  // Many apps have a config.json of their own, which a hook copies. The package's is only read.
  if (namesake.path === `${CONTROL}/${CONFIG}` && copiedPaths(pkg).reaches(`${homeOf(pkg)}/${inside}`))
    return undefined;
  const folders = [namesake.path, inside].map(parentOf);
  const names = namesake.path.split('/');
  const isDeeper = names.some((_, index) => names.toSpliced(index, 1).join('/') === inside);
  const wanted = sought(pkg).get(inside) ?? [];
  // A folder anywhere else is the one where it holds what the scripts look for in this one.
  const holdsWhatIsSought = wanted.some((one) => pkg.tree.get(`${namesake.path}/${nameOf(one)}`));
  const isRepeated = [`${packageName(pkg) ?? ''}/${namesake.path}`, `${names[0] ?? ''}/${namesake.path}`].includes(
    inside,
  );
  const mayBeBuilt = SOURCE_FOLDER.test(namesake.path) || BUILD_FOLDER.test(inside);
  const isElsewhere = (isDeeper || isRepeated || holdsWhatIsSought) && !mayBeBuilt;
  const isMisplaced = folders.includes(CONTROL) || folders.every((folder) => PROGRAM_FOLDER.test(folder));
  return isMisplaced || isElsewhere ? namesake.path : undefined;
}

/** Whether a relative path would be that of one of the system's commands, if it had a first slash. */
export function isSystemCommandPath(relative: string): boolean {
  const name = nameOf(relative);
  const isSystems = ADM_COMMANDS.some((one) => one.name === name) || !hasTrait(name, 'opaque');
  // A package's own bin may hold a tool that its build fetches.
  const mayBeOwn =
    !relative.startsWith('usr/') && name !== 'sh' && hasTrait(name, 'opaque', 'docker', 'client', 'side-effects');
  return isSystems && !mayBeOwn && PATH_FOLDERS.includes(`/${parentOf(relative)}`);
}

/** Whether the source holds the app and all else that the hooks ask for, so that no later build seems to add to it. */
export const isPayloadWhole = fact((pkg): boolean => {
  if (pkg.origin === 'apk') return true;
  const world = shellOf(pkg);
  const isOwnProgram = (path: string): boolean => !isWithin(world.entryAt(path)?.path ?? CONTROL, CONTROL);
  const holdsApp =
    pkg.tree.files.some(({ path }) => /^s?bin\//.test(path)) ||
    usesOf(pkg, 'execute', 'interpret').some(({ path }) => isOwnProgram(path)) ||
    dockerCommands(pkg).length > 0;
  const lacks = absencesOf(pkg).some(({ need, journey, isHomeAbsent }) => {
    if (isHomeAbsent || need.type !== 'use' || need.how === 'mention' || !isWithin(need.path, world.home)) return false;
    // What a hook reads only after the install, the app may have written.
    return !(need.how === 'read' && journey !== 'install') && !isSystemCommandPath(need.arg.value);
  });
  return holdsApp && !lacks;
});
