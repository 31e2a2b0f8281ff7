// Reads a zip of a source, as GitHub, Windows, macOS and Info-ZIP make them.
import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { getFileNameLowLevel, type Entry } from 'yauzl';
import { EntryPlacer, type Placement } from '../../apk/archive/entry-placer';
import { UnreadableError } from '../../apk/archive/unreadable';
import type { Zip, ZipEntry } from '../../apk/archive/zip-reader';
import type { SniffedFile } from '../../apk/read/sniff';
import type { Tree } from '../../package/tree';
import type { Limits } from '../../support/limits';
import { quote } from '../../support/wording';
import { DEFAULT_MODES, SourceFiles } from './source-files';
import type { Spool } from './spool';

/** Unix and macOS, as a zip numbers the systems. The others store no modes. */
const SYSTEMS_WITH_MODES = new Set([3, 19]);
const UTF8_FLAG = 1 << 11;
const TYPE = { mask: 0o170000, link: 0o120000, folder: 0o040000 };
const LONGEST_TARGET = 4096;

const hasModes = (record: Entry): boolean => SYSTEMS_WITH_MODES.has(record.versionMadeBy >> 8);
const unixMode = (record: Entry): number => (hasModes(record) ? record.externalFileAttributes >>> 16 : 0);

function nameIn(record: Entry): string {
  // macOS writes UTF-8 without saying so.
  const flags = record.generalPurposeBitFlag | (isUtf8(record.fileNameRaw) ? UTF8_FLAG : 0);
  const name = getFileNameLowLevel(flags, record.fileNameRaw, record.extraFields, true);
  // Windows PowerShell divides paths with backslashes; on Unix one may be part of a name.
  const path = hasModes(record) && name.includes('/') ? name : name.replaceAll('\\', '/');
  if (path.includes('\0')) throw new UnreadableError(`The name ${quote(path)} has a NUL in it.`);
  return path.replace(/^[a-z]:\//i, '/');
}

function contentOf(entry: ZipEntry, name: string): AsyncIterable<Buffer> {
  if (entry.record.canDecodeFileData()) return entry.content();
  const cause = entry.record.isEncrypted() ? 'encrypted' : 'compressed by a method other than Deflate';
  throw new UnreadableError(`${quote(name)} is ${cause}.`);
}

async function place(entry: ZipEntry, placer: EntryPlacer): Promise<Placement> {
  const { record } = entry;
  const [name, type, size] = [nameIn(record), unixMode(record) & TYPE.mask, record.uncompressedSize];
  if (name.endsWith('/') || type === TYPE.folder) return placer.place({ name, kind: 'folder', size: 0, target: '' });
  if (type !== TYPE.link) return placer.place({ name, kind: 'file', size, target: '' });
  if (size > LONGEST_TARGET)
    throw new UnreadableError(`The file is corrupt: the soft link ${quote(name)} is too long.`);
  return placer.place({ name, kind: 'link', size: 0, target: (await buffer(contentOf(entry, name))).toString() });
}

async function unpack(zip: Zip, spool: Spool, limits: Limits): Promise<Tree> {
  const [files, placer] = [new SourceFiles(), new EntryPlacer(limits)];
  // All sizes are counted before any file is inflated, so that a bomb is refused at once.
  const listed: [ZipEntry, Placement][] = [];
  for (const entry of zip.entries) listed.push([entry, await place(entry, placer)]);
  for (const [entry, placed] of listed) {
    const mode = unixMode(entry.record) & 0o7777 || DEFAULT_MODES[placed.kind === 'folder' ? 'folder' : 'file'];
    await files.add(placed, mode, () => spool.add(contentOf(entry, placed.name)));
  }
  return files.tree();
}

export async function zipSource(file: SniffedFile, spool: Spool, limits: Limits): Promise<Tree> {
  try {
    return await unpack(file.zip(), spool, limits);
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
    throw new UnreadableError(error.problem, 'Make the zip again, or send a .tar.gz.');
  }
}
