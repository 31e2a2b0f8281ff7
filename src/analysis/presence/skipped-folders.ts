// The folders that a copy is given, and leaves out because it copies files alone.
import { fact, type Package } from '../../package/package';
import { placeKey } from '../../package/place';
import { distinctBy, groupBy, partition } from '../../support/collections';
import { nameOf, parentOf } from '../../support/paths';
import { roleOf } from '../path-roles';
import { flagsOf, ownCommands, usesIn } from '../programs';
import { effectsOf, shellOf } from '../shell/life-cycle';
import { isKnown, WILDCARD } from '../shell/values/value';
import { momentsOf, type Moment } from './moments';
import { copiesIn, type Copy } from './upgrade';

export interface SkippedFolder {
  readonly copy: Copy;
  readonly folder: string;
}

/** The paths that some script tests with -d, ends with a slash or names a file in, and the copies of those. */
const treatedAsFolders = fact((pkg): Set<string> => {
  const { effects } = shellOf(pkg);
  const uses = usesIn(effects);
  const folders = new Set([
    ...uses.flatMap(({ path, arg, operator }) => (operator === '-d' || arg.value.endsWith('/') ? path : [])),
    ...[...uses, ...effectsOf(pkg, 'create')].flatMap(({ path }) => (isKnown(parentOf(path)) ? parentOf(path) : [])),
    ...ownCommands(pkg)
      .flatMap(flagsOf)
      .flatMap(({ name, arg }) => (/(dir|directory|folder)$/.test(name) ? arg.value : [])),
  ]);
  for (const { from, path, skipsFolders } of copiesIn(effects))
    if (!skipsFolders && folders.has(from)) folders.add(path);
  return folders;
});

function skippedBy(pkg: Package, { from, guard, isTolerated }: Copy, { disk }: Moment): string | undefined {
  const isTested = guard?.operator === '-d' && guard.exists && guard.path === from;
  // Docker makes a folder of a missing file, so scripts test for that under a file's name too.
  const isTreatedSo = !/.\./.test(nameOf(from)) && treatedAsFolders(pkg).has(from);
  if (isKnown(from)) return isTested || isTreatedSo || disk.folders.has(from) ? from : undefined;
  // Whoever wants only the files of a folder hides the complaint about the rest.
  if (nameOf(from) !== WILDCARD || isTolerated || !isKnown(parentOf(from))) return undefined;
  return disk.folders
    .within(parentOf(from))
    .find((one) => !nameOf(one).startsWith('.') && roleOf(pkg, one) !== 'transient');
}

export function skippedFolders(pkg: Package): SkippedFolder[] {
  const world = shellOf(pkg);
  const [whole, ofFiles] = partition(copiesIn(world.effects), ({ skipsFolders }) => !skipsFolders);
  if (!world.isComplete || ofFiles.length === 0) return [];
  // A script may choose between two ways to copy a path, or copy its folders apart.
  const wholes = groupBy(whole, ({ from }) => from);
  const skipped: SkippedFolder[] = [];
  for (const moment of momentsOf(pkg)) {
    const [copy] = copiesIn([moment.effect]);
    // A script that has found a file at the path, or no folder, knows better.
    const isFile = copy?.guard?.path === copy?.from && copy?.guard?.exists === (copy?.guard?.operator === '-f');
    const folder = copy?.skipsFolders && !isFile ? skippedBy(pkg, copy, moment) : undefined;
    if (!copy || folder === undefined || wholes.get(folder)?.some(({ run }) => run === copy.run)) continue;
    skipped.push({ copy, folder });
  }
  return distinctBy(skipped, ({ copy }) => placeKey(copy.arg.at));
}
