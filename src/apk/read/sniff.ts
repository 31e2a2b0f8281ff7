// Tells what a file is by its content.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { constants, gunzipSync } from 'node:zlib';
import { CONTROL } from '../../adm/layout';
import { attempt, UserError } from '../../support/errors';
import { LIMITS, type Limits } from '../../support/limits';
import { UnreadableError } from '../archive/unreadable';
import { openZip } from '../archive/zip-reader';
import { CONTROL_MEMBER, DATA_MEMBER, MEMBERS, TAR_RECORD, VERSION_MEMBER } from '../format';

/** The first three are all called .apk. "zip" and "gzip" are any other file of those formats. */
export type FileKind = 'asustor' | 'android' | 'alpine' | 'zip' | 'gzip' | 'other';

const HEAD_BYTES = 2048;

export function headOf(path: string): Buffer {
  return attempt(`read ${path}`, () => {
    // Opening a pipe would wait for its writer.
    if (!statSync(path).isFile()) throw new UserError(`${path} is not a file. Give an .apk file.`);
    const head = Buffer.alloc(HEAD_BYTES);
    const descriptor = openSync(path, 'r');
    try {
      return head.subarray(0, readSync(descriptor, head));
    } finally {
      closeSync(descriptor);
    }
  });
}

function isAlpineGzip(head: Buffer): boolean {
  try {
    const tar = gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH });
    // A PAX header and its record may come first.
    return [0, 2 * TAR_RECORD].some((at) => /^\.(SIGN\.|PKGINFO\0)/.test(tar.toString('latin1', at, at + 16)));
  } catch {
    return false;
  }
}

/** Undefined for a file that is no zip. A zip with its first bytes damaged is not one. */
export function kindByHead(head: Buffer): Exclude<FileKind, 'asustor' | 'android' | 'zip'> | undefined {
  const start = head.toString('latin1', 0, 4);
  if (start === 'PK\x03\x04' || start === 'PK\x05\x06') return undefined;
  if (start.startsWith('\x1f\x8b')) return isAlpineGzip(head) ? 'alpine' : 'gzip';
  return /^ADB[.dc]/.test(start) ? 'alpine' : 'other';
}

export function kindOfZip(names: readonly string[]): 'asustor' | 'android' | 'zip' {
  // A source may hold files of these names too, but then it has a CONTROL folder.
  const isSource = names.some((name) => name.toUpperCase().split('/').slice(0, -1).includes(CONTROL));
  const hasMember = names.includes(CONTROL_MEMBER) || names.includes(DATA_MEMBER) || names[0] === VERSION_MEMBER;
  if (MEMBERS.every((name) => names.includes(name)) || (hasMember && !isSource)) return 'asustor';
  return names.includes('AndroidManifest.xml') || names.includes('classes.dex') ? 'android' : 'zip';
}

/** All that a zip whose directory is lost still shows. */
export function firstZipName(head: Buffer): string {
  return head.length < 30 ? '' : head.toString('utf8', 30, 30 + head.readUInt16LE(26));
}

/** A damaged file is of the kind that its start shows, so that the reader of that kind can name the damage. */
export async function sniff(path: string, limits: Limits = LIMITS): Promise<FileKind> {
  const head = headOf(path);
  const kind = kindByHead(head);
  if (kind) return kind;
  try {
    const zip = await openZip(path, limits);
    zip.close();
    return kindOfZip(zip.entries.map(({ name }) => name));
  } catch (error) {
    if (error instanceof UnreadableError) return kindOfZip([firstZipName(head)]);
    throw error;
  }
}
