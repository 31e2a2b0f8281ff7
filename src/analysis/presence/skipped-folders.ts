// The folders that a copy is given, and leaves out because it copies files alone.
import type { Package } from '../../package/package';
import { distinctBy } from '../../support/collections';
import { nameOf, parentOf } from '../../support/paths';
import { roleOf } from '../path-roles';
import { shellOf } from '../shell/life-cycle';
import { isKnown, WILDCARD } from '../shell/values/value';
import { momentsOf, type Moment } from './moments';
import { copiesIn, type Copy } from './upgrade';

export interface SkippedFolder {
  readonly copy: Copy;
  readonly folder: string;
}

function skippedBy(pkg: Package, { from, guard, isTolerated }: Copy, { disk }: Moment): string | undefined {
  const isTested = guard?.operator === '-d' && guard.exists && guard.path === from;
  if (isKnown(from)) return isTested || disk.folders.has(from) ? from : undefined;
  // Whoever wants only the files of a folder hides the complaint about the rest.
  if (nameOf(from) !== WILDCARD || isTolerated || !isKnown(parentOf(from))) return undefined;
  return disk.folders
    .within(parentOf(from))
    .find((one) => !nameOf(one).startsWith('.') && roleOf(pkg, one) !== 'transient');
}

export function skippedFolders(pkg: Package): SkippedFolder[] {
  const world = shellOf(pkg);
  const copies = copiesIn(world.effects);
  if (!world.isComplete || !copies.some(({ skipsFolders }) => skipsFolders)) return [];
  const copiedWhole = new Set(copies.flatMap(({ from, skipsFolders }) => (skipsFolders ? [] : from)));
  const skipped: SkippedFolder[] = [];
  for (const moment of momentsOf(pkg)) {
    const [copy] = copiesIn([moment.effect]);
    // A script that has found a file at the path, or no folder, knows better.
    const isFile = copy?.guard?.path === copy?.from && copy?.guard?.exists === (copy?.guard?.operator === '-f');
    const folder = copy?.skipsFolders && !isFile ? skippedBy(pkg, copy, moment) : undefined;
    if (copy && folder !== undefined && (folder === copy.from || !copiedWhole.has(folder)))
      skipped.push({ copy, folder });
  }
  return distinctBy(skipped, ({ copy }) => `${copy.arg.at.file} ${copy.arg.at.start ?? 0}`);
}
