// Opens a zip that may hold many thousands of small files. A worker may block, so it spares them the cost of a stream each.
import { closeSync, createReadStream, fstatSync, openSync, readSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { crc32, inflateRawSync } from 'node:zlib';
import { fromRandomAccessReaderPromise, RandomAccessReader, type Entry } from 'yauzl';
import { quote } from '../../support/wording';

export interface OpenZip {
  entries(): AsyncIterable<Entry>;
  /** Throws where the content has not the size and the checksum that the entry declares. */
  content(entry: Entry, name: string): AsyncIterable<Buffer>;
}

const SMALL_BYTES = 256 * 2 ** 10;
const STORED = 0;

class BlockingReader extends RandomAccessReader {
  constructor(
    private readonly path: string,
    private readonly descriptor: number,
  ) {
    super();
  }

  override read(
    into: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null) => void,
  ): void {
    try {
      if (readSync(this.descriptor, into, offset, length, position) < length) throw new Error('it ends too early');
      setImmediate(done, null);
    } catch (error) {
      setImmediate(done, error instanceof Error ? error : new Error(String(error)));
    }
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return createReadStream(this.path, { start, end: end - 1 });
  }
}

/** The file is open until `work` ends. */
export async function withZip<T>(path: string, work: (zip: OpenZip) => Promise<T>): Promise<T> {
  const descriptor = openSync(path, 'r');
  try {
    const [reader, { size }] = [new BlockingReader(path, descriptor), fstatSync(descriptor)];
    const zip = await fromRandomAccessReaderPromise(reader, size, { autoClose: false, decodeStrings: false });
    // A failed read also reaches the stream that asked for it.
    zip.on('error', () => undefined);

    const pieces = async (entry: Entry): Promise<AsyncIterable<Buffer> | Buffer[]> => {
      // yauzl fails as soon as an entry outgrows the size that it declares.
      if (Math.max(entry.compressedSize, entry.uncompressedSize) > SMALL_BYTES) return zip.openReadStreamPromise(entry);
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      const stored = Buffer.alloc(entry.compressedSize);
      readSync(descriptor, stored, 0, stored.length, fileDataStart);
      return [
        entry.compressionMethod !== STORED && stored.length > 0
          ? inflateRawSync(stored, { maxOutputLength: SMALL_BYTES })
          : stored,
      ];
    };
    return await work({
      entries: () => zip.eachEntry(),
      async *content(entry, name): AsyncGenerator<Buffer> {
        let [crc, length] = [0, 0];
        for await (const piece of await pieces(entry)) {
          [crc, length] = [crc32(piece, crc), length + piece.length];
          yield piece;
        }
        if (length !== entry.uncompressedSize) throw new Error(`${quote(name)} is not of the size that it declares`);
        if (crc !== entry.crc32) throw new Error(`${quote(name)} does not match its checksum`);
      },
    });
  } finally {
    closeSync(descriptor);
  }
}
