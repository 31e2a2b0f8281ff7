// What kind of file each one is, from its first bytes. Each file is opened once for all rules.
import type { FileEntry } from '../package/entry';
import { treeFact } from '../package/fact';
import { isElf } from '../support/signatures';
import { readElf, type Elf } from './elf';
import { HEAD_BYTES } from './readable-files';

export interface FileKinds {
  readonly programs: readonly { readonly file: FileEntry; readonly elf: Elf }[];
  /** Files that start with #!, perhaps after a byte-order mark. */
  readonly scripts: readonly FileEntry[];
  readonly pemFiles: readonly FileEntry[];
}

/** Most files of a large payload are of these kinds, none of which is a program or a key. */
const PLAIN_DATA =
  /\.(png|jpe?g|gif|webp|svg|ico|woff2?|ttf|eot|css|s[ac]ss|less|html?|php|[cm]?js|[cm]?ts|json|map|md|xml|ya?ml|pyc|[mp]o|h|c|class|jar|gz|zip|dll|mp[34])$/i;

export const fileKindsOf = treeFact((tree): FileKinds => {
  const kinds = {
    programs: new Array<FileKinds['programs'][number]>(),
    scripts: new Array<FileEntry>(),
    pemFiles: new Array<FileEntry>(),
  };
  const buffer = Buffer.alloc(HEAD_BYTES);
  for (const file of tree.files) {
    if (file.size < 4 || PLAIN_DATA.test(file.path)) continue;
    const reader = file.open();
    try {
      const head = buffer.subarray(0, reader.read(buffer.subarray(0, file.size), 0));
      const start = head.toString('latin1', 0, 32);
      if (/^(\xef\xbb\xbf)?#!/.test(start)) kinds.scripts.push(file);
      if (/^\s*(-----BEGIN |Bag Attributes|PuTTY-User-Key)/.test(start)) kinds.pemFiles.push(file);
      if (!isElf(head)) continue;
      const elf = readElf((offset, length) => {
        const bytes = Buffer.alloc(Math.max(0, Math.min(length, file.size - offset)));
        return bytes.length === 0 ? bytes : bytes.subarray(0, reader.read(bytes, offset));
      });
      if (elf) kinds.programs.push({ file, elf });
    } finally {
      reader.close();
    }
  }
  return kinds;
});
