// Finds the CONTROL folder and its files, in whichever case they are spelled.
import { CONFIG, CONTROL } from '../adm/layout';
import { nameOf } from '../support/paths';
import type { Entry, FileEntry } from './entry';
import { treeFact, type Tree } from './tree';

/** Every folder at the root that is called CONTROL in some case, the right spelling first. */
export const controlFolders = treeFact((tree): readonly string[] =>
  tree
    .children('')
    .filter(({ kind, path }) => kind === 'folder' && path.toUpperCase() === CONTROL)
    .map(({ path }) => path),
);

/** A misnamed folder stands in for CONTROL, so that the name is one finding and all else is still checked. */
export function controlFolder(tree: Tree): string | undefined {
  return controlFolders(tree)[0];
}

/** The entry with one of CONTROL's fixed names, or a misnamed one that stands in for it. */
export function controlEntry(tree: Tree, name: string): Entry | undefined {
  const folders = controlFolders(tree);
  // Beside a complete CONTROL, a folder called "control" is only a part of the payload.
  const isComplete = folders[0] === CONTROL && tree.childIgnoringCase(CONTROL, CONFIG) !== undefined;
  return (isComplete ? [CONTROL] : folders).map((folder) => tree.childIgnoringCase(folder, name)).find(Boolean);
}

/** The file of such a name, through soft links that stay in the package. */
export const controlFile = (tree: Tree, name: string): FileEntry | undefined =>
  tree.file(controlEntry(tree, name)?.path ?? '');

/** Packing converts these files to LF, as the vendor's packer does. */
export function isControlScript(tree: Tree, path: string): boolean {
  return path.toLowerCase().endsWith('.sh') && path === `${controlFolder(tree) ?? CONTROL}/${nameOf(path)}`;
}
