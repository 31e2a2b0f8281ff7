// Turns a source into the view of it that ships. The source is never written to.
import { between } from '../disk-paths';
import { generalText } from '../analysis/config/document';
import type { Settings } from '../lint/settings';
import { isWithin, parentOf, type Entry } from './entry';
import { isEarlierOutput, isExcluded } from './exclusions';
import { listFolder } from './folder';
import type { Package } from './package';
import { Tree } from './tree';

function sourcePackage(entries: readonly Entry[], leftOut: string[], settings: Settings): Package {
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

/** An output folder inside the package must not make the second build differ from the first. */
function withoutEarlierOutput(staged: Package, outDir: string): Package {
  const { tree, leftOut, settings } = staged;
  const packageName = generalText(staged, 'package') ?? '';
  const earlier = tree.children(outDir).filter(({ path }) => isEarlierOutput(path, outDir, packageName));
  const dropped = new Set(earlier.map(({ path }) => path));
  for (let folder = outDir; folder !== ''; folder = parentOf(folder)) {
    const isEmptied = tree.children(folder).every(({ path }) => dropped.has(path));
    if (isEmptied && tree.get(folder)?.kind === 'folder') dropped.add(folder);
  }
  if (dropped.size === 0) return staged;
  const kept = tree.entries.filter(({ path }) => !dropped.has(path));
  return sourcePackage(kept, [...leftOut, ...earlier.map(({ path }) => path)], settings);
}

export function stageFolder(root: string, settings: Settings, outDir: string): Package {
  const leftOut: string[] = [];
  const entries = listFolder(root, (path) => isExcluded(path, settings) && leftOut.push(path) > 0);
  const staged = sourcePackage(entries, leftOut, settings);
  const outPath = between(root, outDir);
  return isWithin(outPath, '..') ? staged : withoutEarlierOutput(staged, outPath);
}
