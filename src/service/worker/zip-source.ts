// Reads a zip of a source, as GitHub, Windows, macOS and Info-ZIP make them.
import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { getFileNameLowLevel, type Entry } from 'yauzl';
import { EntryPlacer, type Placement } from '../../apk/archive/entry-placer';
import { UnreadableError } from '../../apk/archive/unreadable';
import type { Tree } from '../../package/tree';
import { codeOf, reasonOf } from '../../support/errors';
import type { Limits } from '../../support/limits';
import { clip, quote } from '../../support/wording';
import { isFromParser } from '../refusal';
import { DEFAULT_MODES, SourceFiles } from './source-files';
import type { Spool } from './spool';
import { withZip, type OpenZip } from './zip-file';

/** Unix and macOS, as a zip numbers the systems. The others store no modes. */
const SYSTEMS_WITH_MODES = new Set([3, 19]);
const UTF8_FLAG = 1 << 11;
const TYPE = { mask: 0o170000, link: 0o120000, folder: 0o040000 };
const LONGEST_TARGET = 4096;
const MAKE_AGAIN = 'Make the zip again, or send a .tar.gz.';

const hasModes = (entry: Entry): boolean => SYSTEMS_WITH_MODES.has(entry.versionMadeBy >> 8);
const unixMode = (entry: Entry): number => (hasModes(entry) ? entry.externalFileAttributes >>> 16 : 0);

function nameIn(entry: Entry): string {
  // macOS writes UTF-8 without saying so.
  const flags = entry.generalPurposeBitFlag | (isUtf8(entry.fileNameRaw) ? UTF8_FLAG : 0);
  const name = getFileNameLowLevel(flags, entry.fileNameRaw, entry.extraFields, true);
  // Windows PowerShell divides paths with backslashes; on Unix one may be part of a name.
  const path = hasModes(entry) && name.includes('/') ? name : name.replaceAll('\\', '/');
  if (path.includes('\0')) throw new UnreadableError(`The name ${quote(path)} has a NUL in it.`, MAKE_AGAIN);
  return path.replace(/^[a-z]:\//i, '/');
}

function contentOf(zip: OpenZip, entry: Entry, name: string): AsyncIterable<Buffer> {
  if (!entry.canDecodeFileData()) {
    const cause = entry.isEncrypted() ? 'encrypted' : 'compressed by a method other than Deflate';
    throw new UnreadableError(`${quote(name)} is ${cause}.`, MAKE_AGAIN);
  }
  return zip.content(entry, name);
}

async function place(zip: OpenZip, entry: Entry, placer: EntryPlacer): Promise<Placement> {
  const [name, type, size] = [nameIn(entry), unixMode(entry) & TYPE.mask, entry.uncompressedSize];
  if (name.endsWith('/') || type === TYPE.folder) return placer.place({ name, kind: 'folder', size: 0, target: '' });
  if (type !== TYPE.link) return placer.place({ name, kind: 'file', size, target: '' });
  if (size > LONGEST_TARGET) throw new Error(`the soft link ${quote(name)} is too long`);
  return placer.place({ name, kind: 'link', size: 0, target: (await buffer(contentOf(zip, entry, name))).toString() });
}

async function unpack(zip: OpenZip, spool: Spool, limits: Limits): Promise<Tree> {
  const [files, placer] = [new SourceFiles(), new EntryPlacer(limits)];
  // All sizes are counted before any file is inflated, so that a bomb is refused at once.
  const listed: [Entry, Placement][] = [];
  for await (const entry of zip.entries()) listed.push([entry, await place(zip, entry, placer)]);
  for (const [entry, placed] of listed) {
    const mode = unixMode(entry) & 0o7777 || DEFAULT_MODES[placed.kind === 'folder' ? 'folder' : 'file'];
    await files.add(placed, mode, () => spool.add(contentOf(zip, entry, placed.name)));
  }
  return files.tree();
}

/** The libraries' words for the two commonest faults speak of their own workings. */
function causeOf(error: unknown): string {
  if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') return 'a file is not of the size that it declares';
  return reasonOf(error).startsWith('End of central') ? 'the directory at its end is missing' : reasonOf(error);
}

export async function zipSource(path: string, spool: Spool, limits: Limits): Promise<Tree> {
  try {
    return await withZip(path, (zip) => unpack(zip, spool, limits));
  } catch (error) {
    if (!isFromParser(error)) throw error;
    throw new UnreadableError(`The zip is cut short or corrupt: ${clip(causeOf(error))}.`, MAKE_AGAIN);
  }
}
