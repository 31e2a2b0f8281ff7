import { PARSED_FILE_BYTES } from '../../support/limits';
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

/** Returns a test of whether a .gitmodules above a folder, in its repository, lists it. */
export function submoduleTester(store: Store): (location: string) => boolean {
  const known = new Map<string, readonly SubmoduleList[]>();
  const listsFor = (folder: string | undefined): readonly SubmoduleList[] => {
    if (folder === undefined) return [];
    let lists = known.get(folder);
    if (!lists) {
      const listing = listIfOpen(store, folder);
      const outer = hasName(listing, '.git') ? [] : listsFor(store.above(folder));
      lists = hasName(listing, GITMODULES) ? [listIn(store, folder), ...outer] : outer;
      known.set(folder, lists);
    }
    return lists;
  };
  return (location) =>
    listsFor(store.above(location)).some(({ folder, paths }) => paths.has(store.between(folder, location)));
}
