import { PARSED_FILE_BYTES } from '../../support/limits';
import { memoise } from '../../support/memo';
import { isWithin } from '../../support/paths';
import { decode } from '../../support/text';
import { readBytes } from '../entry';
import { hasName, listIfOpen, type Store } from './store';

export const GITMODULES = '.gitmodules';

const PATH_LINE = /^[ \t]*path[ \t]*=[ \t]*(?:"(.*)"|([^#;\n]*))/gim;

interface SubmoduleList {
  readonly folder: string;
  readonly paths: ReadonlySet<string>;
}

function listIn(store: Store, folder: string): SubmoduleList {
  const file = store.entry(store.join(folder, GITMODULES), GITMODULES);
  const text = file.kind === 'file' && file.size <= PARSED_FILE_BYTES ? decode(readBytes(file)).text : '';
  const paths = [...text.matchAll(PATH_LINE)].map(([, quoted, bare = '']) => quoted ?? bare.trim());
  return { folder, paths: new Set(paths) };
}

/** What the .gitmodules files of a repository list. */
export class Submodules {
  constructor(private readonly store: Store) {}

  has(location: string): boolean {
    const lists = this.listsFor(this.store.above(location));
    return lists.some(({ folder, paths }) => paths.has(this.store.between(folder, location)));
  }

  /** The paths of those that lie in a folder. */
  beneath(root: string): string[] {
    const { store } = this;
    return this.listsFor(root)
      .flatMap(({ folder, paths }) => [...paths].map((path) => store.between(root, store.join(folder, path))))
      .filter((path) => path !== '' && !isWithin(path, '..'));
  }

  /** Those of a folder and of the folders above it, in its repository. */
  private readonly listsFor = memoise((folder: string | undefined): readonly SubmoduleList[] => {
    if (folder === undefined) return [];
    const listing = listIfOpen(this.store, folder);
    const outer = hasName(listing, '.git') ? [] : this.listsFor(this.store.above(folder));
    return hasName(listing, GITMODULES) ? [listIn(this.store, folder), ...outer] : outer;
  });
}
