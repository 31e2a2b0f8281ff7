// Finds the package folders at, beneath or around a location.
import { CONFIG, CONTROL, CONTROL_NAMES } from '../../adm/layout';
import { LIMITS } from '../../support/limits';
import { childOf } from '../../support/paths';
import { isSystemName } from '../omissions';
import { foldersUp, listIfOpen, type Listed, type Store } from './store';

const NEVER_SEARCHED = new Set(['.git', 'node_modules']);

/** Whether it is a folder called CONTROL in some case, whatever it holds. */
export const isControl = ({ name, kind }: Listed): boolean => kind === 'folder' && name.toUpperCase() === CONTROL;

/**
 * Other software has folders called "control" too, so the name alone is not enough.
 * Less is asked of a folder that the user named.
 */
export function isPackage(store: Store, folder: string, listing: readonly Listed[], isNamed = false): boolean {
  return listing.filter(isControl).some(({ name }) => {
    const control = store.join(folder, name);
    // To pass over a CONTROL that cannot be read would leave a package unchecked, without a word.
    const inside = name === CONTROL ? store.list(control) : listIfOpen(store, control);
    const known = inside.map((entry) => entry.name.toLowerCase()).filter((one) => CONTROL_NAMES.includes(one));
    return name === CONTROL ? known.length > 0 : known.includes(CONFIG) && (isNamed || known.length > 1);
  });
}

/** The paths of the packages from `root`, in order; "" is that folder itself. */
export function packagesBeneath(store: Store, root: string): string[] {
  const search = (path: string, depth: number): string[] => {
    const folder = store.join(root, path);
    const listing = depth === 0 ? store.list(folder) : listIfOpen(store, folder);
    if (isPackage(store, folder, listing, depth === 0)) return [path];
    if (depth >= LIMITS.depth) return [];
    return listing
      .filter(({ name, kind }) => kind === 'folder' && !NEVER_SEARCHED.has(name) && !isSystemName(name))
      .map(({ name }) => childOf(path, name))
      .sort()
      .flatMap((child) => search(child, depth + 1));
  };
  return search('', 0);
}

/** The nearest package that is or holds this folder, within its repository. */
export function packageAround(store: Store, start: string): string | undefined {
  for (const { folder, listing } of foldersUp(store, start)) if (isPackage(store, folder, listing)) return folder;
  return undefined;
}
