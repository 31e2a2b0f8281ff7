import { readInto, withReader } from '../../package/entry';
import type { Tree } from '../../package/tree';
import { PARSED_FILE_BYTES } from '../../support/limits';
import { decode } from '../../support/text';
import { giveWay } from '../../support/turns';
import { HEAD_BYTES, isVendored, mayBeReadWhole } from '../readable-files';

export interface Source {
  readonly path: string;
  readonly text: string;
}

export interface Reference {
  /** As written, without a query or a fragment. */
  readonly path: string;
  readonly start: number;
}

/** Searches the author's own text files with such names, one at a time, so that a large payload is never held whole. */
export async function searchSources<T>(
  tree: Tree,
  names: RegExp,
  search: (source: Source) => readonly T[] | Promise<readonly T[]>,
): Promise<T[]> {
  const found: (readonly T[])[] = [];
  // One buffer for all: a new one for each file keeps the garbage collector busy.
  let room = Buffer.alloc(0);
  for (const file of tree.files.filter(
    ({ path, size }) => size <= PARSED_FILE_BYTES && names.test(path) && !isVendored(path),
  )) {
    if (room.length < file.size) room = Buffer.allocUnsafe(2 * file.size);
    const bytes = withReader(file, (reader) => readInto(room.subarray(0, file.size), reader));
    if (mayBeReadWhole(file.path, file.size, bytes.subarray(0, HEAD_BYTES)))
      found.push(await search({ path: file.path, text: decode(bytes).text }));
    await giveWay();
  }
  return found.flat();
}
