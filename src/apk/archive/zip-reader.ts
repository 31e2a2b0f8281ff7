// Lists and streams the members of a zip on disk, and checks each against its CRC.
import { crc32 } from 'node:zlib';
import { fromBufferPromise, openPromise, type Entry, type ZipFile } from 'yauzl';
import { cannot, codeOf, LimitError, reasonOf, UserError } from '../../support/errors';
import type { Limits } from '../../support/limits';
import { byteSize, clip, count } from '../../support/wording';
import { contentIfSmall } from './small-file';
import { UnreadableError } from './unreadable';

export interface ZipEntry {
  readonly name: string;
  readonly size: number;
  readonly isStored: boolean;
  readonly hasDescriptor: boolean;
  readonly usesZip64: boolean;
  content(): AsyncIterable<Buffer>;
}

export interface Zip {
  readonly size: number;
  /** In the order of their content in the file. */
  readonly entries: readonly ZipEntry[];
  close(): void;
}

const DESCRIPTOR_FLAG = 1 << 3;
const ZIP64_VERSION = 45;

/** yauzl's own errors have no code, and speak of the format's records. */
function explained(error: unknown, path: string, problem: string): UserError {
  const code = codeOf(error);
  const isSystemError = code !== undefined && /^E[A-Z]+$/.test(code);
  return isSystemError || error instanceof UserError ? cannot(`read ${path}`, error) : new UnreadableError(problem);
}

async function refuseOddHeader(zip: ZipFile, entry: Entry, name: string): Promise<void> {
  if (!entry.canDecodeFileData()) {
    const cause = entry.isEncrypted() ? 'encrypted' : 'compressed by a method that BusyBox unzip does not know';
    throw new UnreadableError(`${name} is ${cause}.`, 'Store it as it is, with "zip -0".');
  }
  // BusyBox goes by the header before each member, and other readers by the list at the end.
  const local = await zip.readLocalFileHeaderPromise(entry);
  const agrees =
    local.fileName.equals(entry.fileNameRaw) &&
    local.compressionMethod === entry.compressionMethod &&
    ((local.generalPurposeBitFlag & DESCRIPTOR_FLAG) !== 0 ||
      (local.crc32 === entry.crc32 && [entry.compressedSize, 0xffffffff].includes(local.compressedSize)));
  if (!agrees) throw new UnreadableError(`The file is corrupt: the zip's two headers for ${name} disagree.`);
}

function zipEntry(zip: ZipFile, entry: Entry, path: string, limits: Limits): ZipEntry {
  const name = entry.fileNameRaw.toString('utf8', 0, 1024);
  return {
    name,
    size: entry.uncompressedSize,
    isStored: entry.compressionMethod === 0,
    hasDescriptor: (entry.generalPurposeBitFlag & DESCRIPTOR_FLAG) !== 0,
    usesZip64: entry.versionNeededToExtract === ZIP64_VERSION || entry.extraFields.some(({ id }) => id === 1),
    async *content(): AsyncGenerator<Buffer> {
      let crc = 0;
      try {
        await refuseOddHeader(zip, entry, name);
        if (entry.uncompressedSize > limits.unpackedBytes) {
          throw new LimitError(`${name} is past the limit of ${byteSize(limits.unpackedBytes)} unpacked.`);
        }
        const stream: AsyncIterable<Buffer> = await zip.openReadStreamPromise(entry);
        for await (const chunk of stream) {
          crc = crc32(chunk, crc);
          yield chunk;
        }
      } catch (error) {
        throw explained(error, path, `The file is corrupt: ${name} cannot be read (${clip(reasonOf(error))}).`);
      }
      if (crc !== entry.crc32) throw new UnreadableError(`The file is corrupt: ${name} does not match its checksum.`);
    },
  };
}

async function zipAt(path: string): Promise<ZipFile> {
  const options = { autoClose: false, decodeStrings: false };
  const bytes = contentIfSmall(path);
  return bytes ? fromBufferPromise(bytes, options) : openPromise(path, options);
}

export async function openZip(path: string, limits: Limits): Promise<Zip> {
  const zip = await zipAt(path).catch((error: unknown) => {
    const problem = reasonOf(error).startsWith('Invalid comment length')
      ? 'The file is corrupt: it does not end where its zip directory says.'
      : 'The file is cut short (truncated) or corrupt: the directory at the end of its zip is missing.';
    throw explained(error, path, problem);
  });
  // A failed read also reaches the stream that asked for it.
  zip.on('error', () => undefined);
  try {
    if (zip.entryCount > limits.entries) {
      throw new LimitError(`The zip is past the limit of ${count(limits.entries, 'entry', 'entries')}.`);
    }
    const listed: Entry[] = [];
    for await (const entry of zip.eachEntry()) listed.push(entry);
    listed.sort((a, b) => a.relativeOffsetOfLocalHeader - b.relativeOffsetOfLocalHeader);
    const entries = listed.map((entry) => zipEntry(zip, entry, path, limits));
    return { size: zip.fileSize, entries, close: () => zip.close() };
  } catch (error) {
    zip.close();
    throw explained(error, path, `The file is corrupt: its zip directory is damaged (${clip(reasonOf(error))}).`);
  }
}
