// Finds the .apk files in an archive or a folder, such as the zip that a workflow's artifact comes in.
import { rmSync, writeFileSync } from 'node:fs';
import { readApk } from '../../apk/read/read-apk';
import { readBytes, type FileEntry } from '../../package/entry';
import type { Tree } from '../../package/tree';
import { limitEnforcer, type Limits } from '../../support/limits';
import { nameOf } from '../../support/paths';
import type { Found } from './source-packages';

const PIECE_BYTES = 2 ** 20;

/** macOS keeps the Finder's data of a file under its name with "._" in front. */
export const isApkName = (path: string): boolean => /^(?!\._).*\.apk$/is.test(nameOf(path));

function copy(file: FileEntry, path: string): void {
  writeFileSync(path, '');
  for (let at = 0; at < file.size; at += PIECE_BYTES) {
    writeFileSync(path, readBytes(file, at, PIECE_BYTES), { flag: 'a' });
  }
}

/** The reader needs a file, so each is copied to `scratch` in its turn. The limits hold for all of them together. */
export async function builtPackagesIn(tree: Tree, scratch: string, limits: Limits): Promise<Found[]> {
  const enforceLimits = limitEnforcer(limits);
  const found: Found[] = [];
  for (const file of tree.files.filter(({ path }) => isApkName(path))) {
    copy(file, scratch);
    const pkg = await readApk(scratch, { fileName: nameOf(file.path), limits });
    rmSync(scratch);
    for (const { path, size } of pkg.tree.files) enforceLimits(path, size);
    found.push({ path: file.path, pkg });
  }
  return found;
}
