// Lays entries out as a tar stream, straight into the blocks that are compressed.
import type { FileEntry } from '../../package/entry';
import { changedWhileRead } from '../../package/folder';
import { TAR_RECORD, tarPadding } from '../format';
import type { ShippedEntry } from './shipment';
import { headerWriter } from './tar-header';

/** A stream that is read by having it fill buffers. */
export interface Filler {
  /** Returns how many bytes it wrote, which is fewer than `block` holds only at the end. */
  fill(block: Buffer): number;
  close(): void;
}

const ZEROS = Buffer.alloc(2 * TAR_RECORD);

function* partsOf(entries: readonly ShippedEntry[], mtime: Date): Generator<Buffer | FileEntry> {
  const headerOf = headerWriter(mtime);
  for (const entry of entries) {
    yield headerOf(entry);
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
