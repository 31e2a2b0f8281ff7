// Lays entries out as a tar stream, straight into the blocks that are compressed.
import { Header } from 'tar/header';
import type { FileEntry } from '../package/entry';
import { changedWhileRead } from '../package/folder';
import type { ShippedEntry } from '../package/shipping';
import { TAR_RECORD, tarPadding } from './format';

/** A stream that is read by having it fill buffers. */
export interface Filler {
  /** Returns how many bytes it wrote, which is fewer than `block` holds only at the end. */
  fill(block: Buffer): number;
  close(): void;
}

/** The room for a name in a header, less the NUL that old readers need after it. */
const LONGEST_NAME = 99;
const TYPES = { file: 'File', folder: 'Directory', link: 'SymbolicLink' } as const;
const ZEROS = Buffer.alloc(2 * TAR_RECORD);

function encoded(header: Header): Buffer {
  const record = Buffer.alloc(TAR_RECORD);
  header.encode(record);
  return record;
}

/** BusyBox 1.19.3 ignores PAX records, so a long name goes in a GNU record before its entry. */
function longName(type: 'NextFileHasLongPath' | 'NextFileHasLongLinkpath', name: string): Buffer[] {
  if (Buffer.byteLength(name) <= LONGEST_NAME) return [];
  const body = Buffer.from(`${name}\0`);
  const header = new Header({ type, path: '././@LongLink', size: body.length, mode: 0o644, uid: 0, gid: 0 });
  header.mtime = new Date(0);
  return [encoded(header), body, ZEROS.subarray(0, tarPadding(body.length))];
}

/** What stands in the header for a name that has its own record. A final slash would make a folder of it. */
function shortened(name: string): string {
  if (Buffer.byteLength(name) <= LONGEST_NAME) return name;
  return `${name.slice(0, LONGEST_NAME - 1).replace(/[^ -~]/g, '_')}~`;
}

function headersOf({ name, content, mode, owner, group }: ShippedEntry, mtime: Date): Buffer[] {
  const path = content.kind === 'folder' && name !== '' ? `./${name}/` : `./${name}`;
  const target = content.kind === 'link' ? content.target : '';
  const header = new Header({
    type: TYPES[content.kind],
    path: shortened(path),
    linkpath: shortened(target),
    size: content.kind === 'file' ? content.size : 0,
    mode,
    mtime,
    uid: owner.id,
    uname: owner.name,
    gid: group.id,
    gname: group.name,
  });
  return [...longName('NextFileHasLongLinkpath', target), ...longName('NextFileHasLongPath', path), encoded(header)];
}

function* partsOf(entries: readonly ShippedEntry[], mtime: Date): Generator<Buffer | FileEntry> {
  for (const entry of entries) {
    yield* headersOf(entry, mtime);
    if (entry.content.kind !== 'file' || entry.content.size === 0) continue;
    yield entry.content;
    yield ZEROS.subarray(0, tarPadding(entry.content.size));
  }
  yield ZEROS;
}

/** Yields each time that the block is full, to be given the next. Returns how much of the last one it filled. */
function* pour(parts: Iterable<Buffer | FileEntry>): Generator<number, number, Buffer> {
  let block = yield 0;
  let filled = 0;
  for (const part of parts) {
    const [size, reader] = Buffer.isBuffer(part) ? [part.length] : [part.size, part.open()];
    try {
      for (let done = 0; done < size;) {
        const length = Math.min(size - done, block.length - filled);
        if (Buffer.isBuffer(part)) part.copy(block, filled, done, done + length);
        else if (reader?.read(block.subarray(filled, filled + length), done) !== length) {
          throw changedWhileRead(part.path);
        }
        done += length;
        filled += length;
        if (filled === block.length) [block, filled] = [yield filled, 0];
      }
    } finally {
      reader?.close();
    }
  }
  return filled;
}

export function tarStream(entries: readonly ShippedEntry[], mtime: Date): Filler {
  const pouring = pour(partsOf(entries, mtime));
  pouring.next();
  return { fill: (block) => pouring.next(block).value, close: () => void pouring.return(0) };
}

/** The length of the stream, but for the records of long names. */
export function tarSize(entries: readonly ShippedEntry[]): number {
  const sizes = entries.map(({ content }) => (content.kind === 'file' ? content.size : 0));
  return sizes.reduce((total, size) => total + TAR_RECORD + size + tarPadding(size), ZEROS.length);
}
