// Lists and streams the members of a zip on disk, and checks each against its size and its CRC.
import { crc32, inflateRawSync } from 'node:zlib';
import { fromRandomAccessReaderPromise, type Entry, type LocalFileHeader, type ZipFile } from 'yauzl';
import { attempt, cannot, codeOf, reasonOf, UserError } from '../../support/errors';
import { LimitError, type Limits } from '../../support/limits';
import { clip, count } from '../../support/wording';
import { SMALL_BYTES } from './small-file';
import { UnreadableError } from './unreadable';
import { ZipBytes } from './zip-bytes';

export interface ZipEntry {
  /** As its bytes read in UTF-8. */
  readonly name: string;
  /** What the directory at the end of the zip says of it. */
  readonly record: Entry;
  /** What the header before its content says of it. */
  localHeader(): Promise<LocalFileHeader>;
  /** Only for a record that `canDecodeFileData`. */
  content(): AsyncIterable<Buffer>;
}

export interface Zip {
  readonly size: number;
  /** In the order of their content in the file. */
  readonly entries: readonly ZipEntry[];
  close(): void;
}

interface Source {
  readonly path: string;
  readonly bytes: ZipBytes;
  readonly zip: ZipFile;
}

export const STORED = 0;
const WRONG_SIZE = 'it is not of the size that it declares';

/** yauzl's own errors have no code, and speak of the format's records. */
function explained(error: unknown, path: string, problem: string): UserError {
  const isSystemError = error instanceof Error && 'syscall' in error;
  return isSystemError || error instanceof UserError ? cannot(`read ${path}`, error) : new UnreadableError(problem);
}

async function piecesOf(record: Entry, { bytes, zip }: Source): Promise<AsyncIterable<Buffer> | Buffer[]> {
  // yauzl fails as soon as an entry outgrows the size that it declares.
  if (Math.max(record.compressedSize, record.uncompressedSize) > SMALL_BYTES) return zip.openReadStreamPromise(record);
  const { fileDataStart } = await zip.readLocalFileHeaderPromise(record, { minimal: true });
  const stored = bytes.fill(Buffer.alloc(record.compressedSize), fileDataStart);
  const isDeflated = record.compressionMethod !== STORED && stored.length > 0;
  const content = isDeflated ? inflateRawSync(stored, { maxOutputLength: SMALL_BYTES }) : stored;
  if (content.length !== record.uncompressedSize) throw new Error(WRONG_SIZE);
  return [content];
}

function zipEntry(record: Entry, source: Source): ZipEntry {
  const name = record.fileNameRaw.toString('utf8', 0, 1024);
  const fail = (error: unknown): never => {
    const reason = codeOf(error) === 'ERR_BUFFER_TOO_LARGE' ? WRONG_SIZE : clip(reasonOf(error));
    throw explained(error, source.path, `The file is corrupt: ${name} cannot be read (${reason}).`);
  };
  return {
    name,
    record,
    localHeader: () => source.zip.readLocalFileHeaderPromise(record).catch(fail),
    async *content(): AsyncGenerator<Buffer> {
      let crc = 0;
      try {
        for await (const piece of await piecesOf(record, source)) {
          crc = crc32(piece, crc);
          yield piece;
        }
      } catch (error) {
        fail(error);
      }
      if (crc !== record.crc32) throw new UnreadableError(`The file is corrupt: ${name} does not match its checksum.`);
    },
  };
}

async function entriesIn(bytes: ZipBytes, path: string, limits: Limits): Promise<ZipEntry[]> {
  const options = { autoClose: false, decodeStrings: false };
  const zip = await fromRandomAccessReaderPromise(bytes, bytes.size, options).catch((error: unknown) => {
    const problem = reasonOf(error).startsWith('Invalid comment length')
      ? 'The file is corrupt: it does not end where its zip directory says.'
      : 'The file is cut short (truncated) or corrupt: the zip directory at its end is missing.';
    throw explained(error, path, problem);
  });
  // A failed read also reaches the stream that asked for it.
  zip.on('error', () => undefined);
  if (zip.entryCount > limits.entries) {
    throw new LimitError(`The zip is past the limit of ${count(limits.entries, 'entry', 'entries')}.`);
  }
  const records: Entry[] = [];
  for await (const record of zip.eachEntry()) records.push(record);
  records.sort((a, b) => a.relativeOffsetOfLocalHeader - b.relativeOffsetOfLocalHeader);
  const source = { path, bytes, zip };
  return records.map((record) => zipEntry(record, source));
}

/** Throws an UnreadableError for a damaged file, as do the entries when they are read. */
export async function openZip(path: string, limits: Limits): Promise<Zip> {
  const bytes = attempt(`read ${path}`, () => new ZipBytes(path));
  try {
    return { size: bytes.size, entries: await entriesIn(bytes, path, limits), close: () => bytes.release() };
  } catch (error) {
    bytes.release();
    throw explained(error, path, `The file is corrupt: its zip directory is damaged (${clip(reasonOf(error))}).`);
  }
}
