// Where a source lies: on this machine, or in a tree that was uploaded.
import { unlessItFails } from '../../support/errors';
import type { Entry } from '../entry';

export interface Listed {
  readonly name: string;
  readonly kind: Entry['kind'] | 'special';
}

/** A location is a path of the store's own. No call follows a link that the location ends in, but `read`. */
export interface Store {
  /** An upload may be a part of a repository. */
  readonly mayBePartial: boolean;
  list(folder: string): readonly Listed[];
  /** What lies at a location, as the entry with this path. */
  entry(location: string, path: string): Entry;
  /** `path` has forward slashes, and may start with "..". */
  join(folder: string, path: string): string;
  /** Undefined for the topmost folder. */
  above(location: string): string | undefined;
  /** The way from a folder to a location, with forward slashes. */
  between(folder: string, location: string): string;
  /** A location as a message names it. */
  labelOf(location: string): string;
  /** Whether a soft link leads out of the folder that holds it. */
  leadsOut(link: string): boolean;
  /** Reads a settings file. Refuses what is no plain file, or past the limit. */
  read(file: string, label: string): Buffer;
}

/** A package's folder in its store. */
export interface Source {
  readonly store: Store;
  readonly root: string;
}

/** A folder around a package may be closed to this user, and then holds nothing of theirs. */
export function listIfOpen(store: Store, folder: string): readonly Listed[] {
  return unlessItFails(() => store.list(folder)) ?? [];
}

export const hasName = (listing: readonly Listed[], wanted: string): boolean =>
  listing.some(({ name }) => name === wanted);

/** A folder and those above it, up to its repository's root. */
export function* foldersUp(store: Store, start: string): Generator<{ folder: string; listing: readonly Listed[] }> {
  for (let folder: string | undefined = start; folder !== undefined; folder = store.above(folder)) {
    const listing = listIfOpen(store, folder);
    yield { folder, listing };
    if (hasName(listing, '.git')) return;
  }
}

export type Way =
  | { readonly status: 'found'; readonly location: string; readonly kind: Listed['kind'] }
  /** `names[index]` is where the way ends, in `folder`. */
  | { readonly status: 'missing' | 'link' | 'outside'; readonly folder: string; readonly index: number };

/** Follows names as the listings spell them, so that each system agrees. It enters no link and leaves no repository. */
export function follow(store: Store, start: string, names: readonly string[]): Way {
  let [location, kind]: [string, Listed['kind']] = [start, 'folder'];
  for (const [index, name] of names.entries()) {
    const listing: readonly Listed[] = kind === 'folder' ? listIfOpen(store, location) : [];
    const end = { folder: location, index };
    if (name === '..' && kind === 'folder') {
      const above = hasName(listing, '.git') ? undefined : store.above(location);
      if (above === undefined) return { status: 'outside', ...end };
      location = above;
      continue;
    }
    const next = listing.find((listed) => listed.name === name);
    if (!next || next.kind === 'link') return { status: next ? 'link' : 'missing', ...end };
    [location, kind] = [store.join(location, name), next.kind];
  }
  return { status: 'found', location, kind };
}
