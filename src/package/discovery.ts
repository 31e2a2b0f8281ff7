// Finds the package folders at or beneath a path.
import { readdirSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { CONFIG, CONTROL, CONTROL_NAMES } from '../adm/layout';
import { attempt } from '../support/errors';
import { LIMITS } from '../support/limits';
import { childOf } from '../support/paths';

export interface Listed {
  readonly name: string;
  readonly isFolder: boolean;
}

/** Lists a folder, given by its path from where the search began. */
export type Lister = (folder: string) => readonly Listed[];

const NEVER_SEARCHED = new Set(['.git', 'node_modules']);

/** Other software has folders called "control" too, so the name alone is not enough. */
function isPackage(folder: string, listing: readonly Listed[], listOf: Lister): boolean {
  return listing.some(({ name, isFolder }) => {
    if (!isFolder || name.toUpperCase() !== CONTROL) return false;
    const inside = listOf(childOf(folder, name)).map((entry) => entry.name.toLowerCase());
    const known = inside.filter((one) => CONTROL_NAMES.includes(one));
    return name === CONTROL ? known.length > 0 : known.includes(CONFIG) && (folder === '' || known.length > 1);
  });
}

/** The paths of the packages from where the search begins, in order; "" is that folder itself. */
export function searchPackages(listOf: Lister, folder = '', depth = 0): string[] {
  const listing = listOf(folder);
  if (isPackage(folder, listing, listOf)) return [folder];
  if (depth >= LIMITS.depth) return [];
  return listing
    .filter(({ name, isFolder }) => isFolder && !NEVER_SEARCHED.has(name))
    .map(({ name }) => childOf(folder, name))
    .sort()
    .flatMap((path) => searchPackages(listOf, path, depth + 1));
}

function diskLister(root: string): Lister {
  return (folder) => {
    const location = join(root, folder);
    const listing = attempt(`read ${location}`, (): Dirent[] => readdirSync(location, { withFileTypes: true }));
    return listing.map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
  };
}

export function findPackages(root: string): string[] {
  return searchPackages(diskLister(root)).map((path) => join(root, path));
}

/** Whether `root` has a folder called CONTROL in some case, whatever that holds. */
export function hasControlFolder(root: string): boolean {
  return diskLister(root)('').some(({ name, isFolder }) => isFolder && name.toUpperCase() === CONTROL);
}
