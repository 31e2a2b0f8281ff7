// Stages a source for packing, without what an earlier run wrote into it.
import { generalText } from '../analysis/config/document';
import type { Package } from '../package/package';
import { sourcePackage, stageDisk } from '../package/staging';
import type { Settings } from '../settings/settings';
import { between } from '../support/disk-paths';
import { isWithin, nameOf, parentOf } from '../support/paths';

/** Whether a path is what an earlier run wrote to the output folder for the package of this name. */
function isEarlierOutput(path: string, outDir: string, packageName: string): boolean {
  const name = nameOf(path);
  return name.startsWith(`${packageName}_`) && /_.+\.apk(\.sha256)?$/.test(name) && parentOf(path) === outDir;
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
  const staged = stageDisk(root, settings);
  const outPath = between(root, outDir);
  return isWithin(outPath, '..') ? staged : withoutEarlierOutput(staged, outPath);
}
