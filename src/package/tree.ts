import { groupBy } from '../support/collections';
import { memoise, memoiseWeakly } from '../support/memo';
import { childOf, nameOf, parentOf } from '../support/paths';
import { folded } from '../support/spelling';
import type { Entry, FileEntry } from './entry';

/** Linux gives up on a path after this many soft links. */
export const MOST_LINKS = 40;

export type Resolution =
  /** `spelling` is the path as it must be written; it differs from the path asked for only where case was ignored. */
  | { readonly status: 'found'; readonly entry: Entry; readonly spelling: string }
  | { readonly status: 'missing' | 'loop' | 'outside' };

const ROOT: Entry = { kind: 'folder', path: '', mode: 0o755 };

/** A package's entries, read-only. Every answer comes from the listing, so each system gives the same one. */
export class Tree {
  /** Sorted by path, so that a folder comes before what it holds. */
  readonly entries: readonly Entry[];
  readonly files: readonly FileEntry[];
  private readonly byPath = new Map<string, Entry>([['', ROOT]]);
  private readonly byParent: ReadonlyMap<string, readonly Entry[]>;
  private byName?: ReadonlyMap<string, readonly Entry[]>;
  private readonly byFoldedName = memoise((folder: string) =>
    groupBy(this.children(folder), ({ path }) => folded(nameOf(path))),
  );

  /** Adds the folders that the entries imply. Of two entries with one path, the later counts. */
  constructor(entries: Iterable<Entry>) {
    for (const entry of entries) {
      if (entry.path === '') continue;
      this.byPath.set(entry.path, entry);
      for (let path = parentOf(entry.path); !this.byPath.has(path); path = parentOf(path)) {
        this.byPath.set(path, { ...ROOT, path });
      }
    }
    this.entries = [...this.byPath.values()].slice(1).sort((a, b) => (a.path < b.path ? -1 : 1));
    this.files = this.entries.filter((entry) => entry.kind === 'file');
    this.byParent = groupBy(this.entries, ({ path }) => parentOf(path));
  }

  get(path: string): Entry | undefined {
    return this.byPath.get(path);
  }

  /** Where the author keeps what ships at this path. */
  sourceOf(path: string): string {
    return this.byPath.get(path)?.source ?? path;
  }

  children(folder: string): readonly Entry[] {
    return this.byParent.get(folder) ?? [];
  }

  /** The entries of this name, in any folder. */
  named(name: string): readonly Entry[] {
    this.byName ??= groupBy(this.entries, ({ path }) => nameOf(path));
    return this.byName.get(name) ?? [];
  }

  /** The entry of this name in `folder`, else one whose name differs only in case or in Unicode normalisation. */
  childIgnoringCase(folder: string, name: string): Entry | undefined {
    return this.byPath.get(childOf(folder, name)) ?? this.byFoldedName(folder).get(folded(name))?.[0];
  }

  /** The file at `path`, through soft links that stay in the package. */
  file(path: string): FileEntry | undefined {
    const resolution = this.resolve(path);
    return resolution.status === 'found' && resolution.entry.kind === 'file' ? resolution.entry : undefined;
  }

  /** Follows `path` from the folder `from` as the kernel would, but never out of the package. */
  resolve(path: string, { from = '', ignoreCase = false } = {}): Resolution {
    return this.follow(path, from, ignoreCase, { links: MOST_LINKS });
  }

  private follow(path: string, from: string, ignoreCase: boolean, budget: { links: number }): Resolution {
    if (path.startsWith('/')) return { status: 'outside' };
    let current: Entry | undefined = this.byPath.get(from);
    const spelling: string[] = [];
    for (const name of path.split('/')) {
      if (current?.kind !== 'folder') return { status: 'missing' };
      if (name === '..' && current === ROOT) return { status: 'outside' };
      const folder: string = current.path;
      if (name === '..') current = this.byPath.get(parentOf(folder));
      if (name === '' || name === '.' || name === '..') {
        spelling.push(name);
        continue;
      }
      current = ignoreCase ? this.childIgnoringCase(folder, name) : this.byPath.get(childOf(folder, name));
      spelling.push(nameOf(current?.path ?? name));
      if (current?.kind !== 'link') continue;
      if (budget.links-- === 0) return { status: 'loop' };
      const linked = this.follow(current.target, folder, false, budget);
      if (linked.status !== 'found') return linked;
      current = linked.entry;
    }
    return current ? { status: 'found', entry: current, spelling: spelling.join('/') } : { status: 'missing' };
  }

  /** The right spelling of a path that leads to an entry only when case is ignored. */
  caseCorrection(path: string, from = ''): string | undefined {
    if (this.resolve(path, { from }).status !== 'missing') return undefined;
    const loose = this.resolve(path, { from, ignoreCase: true });
    return loose.status === 'found' ? loose.spelling : undefined;
  }
}

/** A fact about the files alone, which the builds for several processors share. */
export const treeFact = <T>(compute: (tree: Tree) => T): ((tree: Tree) => T) => memoiseWeakly(compute);
