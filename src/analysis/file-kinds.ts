// What kind of file each one is, from its first bytes. Each file is opened once for all rules, or not at all.
import { readInto, withReader, type FileEntry, type FileReader } from '../package/entry';
import { treeFact } from '../package/tree';
import { isElf } from '../support/signatures';
import { readElf, type Elf } from './elf';
import { HEAD_BYTES } from './readable-files';

export interface FileKinds {
  readonly programs: { readonly file: FileEntry; readonly elf: Elf }[];
  /** Files that start with #!, perhaps after a byte-order mark. */
  readonly scripts: FileEntry[];
  readonly pemFiles: FileEntry[];
  readonly lfsPointers: FileEntry[];
  /** Files that hold a few characters and no line end, as Git writes a soft link where it can make none. */
  readonly oneLiners: { readonly file: FileEntry; readonly text: string }[];
}

/** Most files of a large payload are of these kinds, none of which is a program or a key. */
const PLAIN_DATA =
  /\.(png|jpe?g|gif|webp|svg|ico|woff2?|ttf|eot|css|s[ac]ss|less|html?|php|[cm]?js|[cm]?ts|json|map|md|xml|ya?ml|pyc|[mp]o|h|c|class|jar|gz|zip|dll|mp[34])$/i;

const LFS_POINTER =
  /^version https:\/\/(git-lfs|hawser)\.github\.com\/spec\/v1\r?\n(oid|ext-\d-\w+) sha256:[\da-f]{32}/;
/** The usual three lines come to this at most. With extensions, the format allows the second size. */
const [PLAIN_POINTER_BYTES, POINTER_BYTES] = [140, 1024];

export const isTestData = (path: string): boolean => /(^|\/)(tests?|fixtures|testdata)\//.test(path);

function elfOf(reader: FileReader, size: number): Elf | undefined {
  return readElf((offset, length) => {
    const bytes = Buffer.alloc(Math.max(0, Math.min(length, size - offset)));
    return bytes.length === 0 ? bytes : readInto(bytes, reader, offset);
  });
}

export const fileKindsOf = treeFact((tree): FileKinds => {
  const kinds: FileKinds = { programs: [], scripts: [], pemFiles: [], lfsPointers: [], oneLiners: [] };
  const buffer = Buffer.alloc(HEAD_BYTES);
  for (const file of tree.files) {
    const { path, size } = file;
    const isPlain = PLAIN_DATA.test(path);
    if (size === 0 || (isPlain && size > PLAIN_POINTER_BYTES)) continue;
    withReader(file, (reader) => {
      const head = readInto(buffer.subarray(0, size), reader);
      const start = head.toString('latin1');
      if (size < POINTER_BYTES && LFS_POINTER.test(start)) kinds.lfsPointers.push(file);
      if (size <= HEAD_BYTES && !/[^ -~\x80-\xff]/.test(start)) kinds.oneLiners.push({ file, text: head.toString() });
      if (isPlain) return;
      if (/^(\xef\xbb\xbf)?#!/.test(start)) kinds.scripts.push(file);
      if (/^\s*(-----BEGIN |Bag Attributes|PuTTY-User-Key)/.test(start)) kinds.pemFiles.push(file);
      const elf = isElf(head) ? elfOf(reader, size) : undefined;
      if (elf) kinds.programs.push({ file, elf });
    });
  }
  return kinds;
});
