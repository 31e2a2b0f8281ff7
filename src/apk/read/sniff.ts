// Tells what a file is by its content.
import { statSync } from 'node:fs';
import { constants, gunzipSync } from 'node:zlib';
import { CONTROL } from '../../adm/layout';
import { headOnDisk } from '../../package/folder';
import { attempt, unlessItFails, UserError } from '../../support/errors';
import type { Limits } from '../../support/limits';
import { UnreadableError } from '../archive/unreadable';
import { openZip, type Zip } from '../archive/zip-reader';
import { CONTROL_MEMBER, DATA_MEMBER, MEMBERS, TAR_RECORD, VERSION_MEMBER } from '../format';

/** The first three are all called .apk. "zip" and "gzip" are any other file of those formats. */
export type FileKind = 'asustor' | 'android' | 'alpine' | 'zip' | 'gzip' | 'other';

export interface SniffedFile {
  readonly kind: FileKind;
  readonly head: Buffer;
  /** For the kinds that are zips. Throws an UnreadableError where its directory is damaged. */
  zip(): Zip;
}

const HEAD_BYTES = 2048;

function headOf(path: string): Buffer {
  return attempt(`read ${path}`, () => {
    // Opening a pipe would wait for its writer.
    if (!statSync(path).isFile()) throw new UserError(`${path} is not a file. Give an .apk file.`);
    return headOnDisk(path, HEAD_BYTES);
  });
}

function isAlpineGzip(head: Buffer): boolean {
  const tar = unlessItFails(() => gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH })) ?? Buffer.alloc(0);
  // A PAX header and its record may come first.
  return [0, 2 * TAR_RECORD].some((at) => /^\.(SIGN\.|PKGINFO\0)/.test(tar.toString('latin1', at, at + 16)));
}

/** Undefined for a file that is no zip. A zip with its first bytes damaged is not one. */
function kindByHead(head: Buffer): Exclude<FileKind, 'asustor' | 'android' | 'zip'> | undefined {
  const start = head.toString('latin1', 0, 4);
  if (start === 'PK\x03\x04' || start === 'PK\x05\x06') return undefined;
  if (start.startsWith('\x1f\x8b')) return isAlpineGzip(head) ? 'alpine' : 'gzip';
  return /^ADB[.dc]/.test(start) ? 'alpine' : 'other';
}

function kindOfZip(names: readonly string[]): 'asustor' | 'android' | 'zip' {
  // A source may hold files of these names too, but then it has a CONTROL folder.
  const isSource = names.some((name) => name.toUpperCase().split('/').slice(0, -1).includes(CONTROL));
  const hasMember = names.includes(CONTROL_MEMBER) || names.includes(DATA_MEMBER) || names[0] === VERSION_MEMBER;
  if (MEMBERS.every((name) => names.includes(name)) || (hasMember && !isSource)) return 'asustor';
  return names.includes('AndroidManifest.xml') || names.includes('classes.dex') ? 'android' : 'zip';
}

/** All that a zip whose directory is lost still shows. */
function firstZipName(head: Buffer): string {
  return head.length < 30 ? '' : head.toString('utf8', 30, 30 + head.readUInt16LE(26));
}

const sniffed = (kind: FileKind, head: Buffer, zip: Zip | UnreadableError): SniffedFile => ({
  kind,
  head,
  zip(): Zip {
    if (zip instanceof UnreadableError) throw zip;
    return zip;
  },
});

/**
 * The file is open until `work` ends. A damaged one is of the kind that its start shows,
 * so that the reader of that kind can name the damage.
 */
export async function withSniffed<T>(
  path: string,
  limits: Limits,
  work: (file: SniffedFile) => Promise<T>,
): Promise<T> {
  const head = headOf(path);
  const kind = kindByHead(head);
  if (kind) return work(sniffed(kind, head, new UnreadableError('The file is not a zip.')));
  const zip = await openZip(path, limits).catch((error: unknown) => {
    if (error instanceof UnreadableError) return error;
    throw error;
  });
  if (zip instanceof UnreadableError) return work(sniffed(kindOfZip([firstZipName(head)]), head, zip));
  try {
    return await work(sniffed(kindOfZip(zip.entries.map(({ name }) => name)), head, zip));
  } finally {
    zip.close();
  }
}
