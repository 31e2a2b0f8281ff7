// Turns a source into the view of it that ships. The source is never written to.
import type { Settings } from '../settings/settings';
import { parentOf } from '../support/paths';
import type { Entry } from './entry';
import { isExcluded } from './exclusions';
import { listFolder } from './folder';
import type { Package } from './package';
import { Tree } from './tree';

export function sourcePackage(entries: readonly Entry[], leftOut: string[], settings: Settings): Package {
  return { origin: 'source', tree: new Tree(entries), leftOut: leftOut.sort(), stamp: {}, settings };
}

/** Stages entries that are already listed, such as those of an uploaded archive. */
export function stageEntries(entries: Iterable<Entry>, settings: Settings): Package {
  const leftOut: string[] = [];
  const dropped = new Set<string>();
  const kept = new Tree(entries).entries.filter(({ path }) => {
    const inDropped = dropped.has(parentOf(path));
    if (!inDropped && !isExcluded(path, settings)) return true;
    if (!inDropped) leftOut.push(path);
    dropped.add(path);
    return false;
  });
  return sourcePackage(kept, leftOut, settings);
}

/** Stages a folder on disk. It never looks into what is left out. */
export function stageDisk(root: string, settings: Settings): Package {
  const leftOut: string[] = [];
  const entries = listFolder(root, (path) => isExcluded(path, settings) && leftOut.push(path) > 0);
  return sourcePackage(entries, leftOut, settings);
}
