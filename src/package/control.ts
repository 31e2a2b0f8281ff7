// The CONTROL folder and its fixed names.
import { treeFact } from '../analysis/fact';
import { nameOf, type Entry } from './entry';
import type { Tree } from './tree';

export const CONTROL = 'CONTROL';
export const CONFIG = 'config.json';

/** In the order in which ADM runs them over an app's life. */
export const HOOKS = [
  'pre-install.sh',
  'post-install.sh',
  'start-stop.sh',
  'pre-snapshot-restore.sh',
  'post-snapshot-restore.sh',
  'pre-uninstall.sh',
  'post-uninstall.sh',
] as const;

export type Hook = (typeof HOOKS)[number];

const HOOK_PATHS = new Set(HOOKS.map((hook) => `${CONTROL}/${hook}`));

export const CONTROL_NAMES: readonly string[] = [CONFIG, 'icon.png', 'description.txt', 'changelog.txt', ...HOOKS];

/** Whether ADM runs the file at this path of a built package. */
export function isHookPath(path: string): boolean {
  return HOOK_PATHS.has(path);
}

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

/** Packing converts these files to LF, as the vendor's packer does. */
export function isControlScript(tree: Tree, path: string): boolean {
  return path.toLowerCase().endsWith('.sh') && path === `${controlFolder(tree) ?? CONTROL}/${nameOf(path)}`;
}
