import { PARSED_FILE_BYTES } from '../../limits';
import { readBytes } from '../../package/entry';
import { decode } from '../../package/text';
import type { Tree } from '../../package/tree';
import { HEAD_BYTES, isVendored, mayBeReadWhole } from '../content';

export interface Source {
  readonly path: string;
  readonly text: string;
}

/** The author's own text files with such names, one at a time, so that a large payload is never held whole. */
export function* ownSources(tree: Tree, names: RegExp): Generator<Source> {
  for (const file of tree.files) {
    if (file.size > PARSED_FILE_BYTES || !names.test(file.path) || isVendored(file.path)) continue;
    const bytes = readBytes(file);
    if (mayBeReadWhole(file.path, file.size, bytes.subarray(0, HEAD_BYTES)))
      yield { path: file.path, text: decode(bytes).text };
  }
}
