// The entries of a folder on this machine.
import { closeSync, constants, fstatSync, lstatSync, openSync, readlinkSync, readSync } from 'node:fs';
import { slashed } from '../support/disk-paths';
import { attempt, cannot, UserError } from '../support/errors';
import type { Entry, FileReader } from './entry';

// A file that became a link or a pipe since it was listed must not be followed or waited for.
const OPEN_FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

export function changedWhileRead(location: string): UserError {
  return new UserError(`${location} changed while it was being read. Wait for whatever writes it, and try again.`);
}

/** `size` and `modified` are as they were listed. A read that reaches the file's end fails if either has changed. */
function openOnDisk(location: string, size: number, modified: number): FileReader {
  const descriptor = attempt(`read ${location}`, () => openSync(location, OPEN_FLAGS));
  const read = (target: Buffer, position: number): number => {
    let filled = 0;
    while (filled < target.length) {
      const got = readSync(descriptor, target, filled, target.length - filled, position + filled);
      if (got === 0) break;
      filled += got;
    }
    if (filled === target.length && position + filled < size) return filled;
    const now = fstatSync(descriptor);
    if (now.size !== size || now.mtimeMs !== modified) throw changedWhileRead(location);
    return filled;
  };
  return {
    read: (target, position) => attempt(`read ${location}`, () => read(target, position)),
    close: () => closeSync(descriptor),
  };
}

function entryAt(location: string, path: string): Entry {
  const stats = lstatSync(location);
  const mode = stats.mode & 0o7777;
  const { size, mtimeMs } = stats;
  if (stats.isFile()) return { kind: 'file', path, mode, size, open: () => openOnDisk(location, size, mtimeMs) };
  if (stats.isDirectory()) return { kind: 'folder', path, mode };
  if (stats.isSymbolicLink()) return { kind: 'link', path, mode, target: slashed(readlinkSync(location)) };
  const kind = stats.isSocket() ? 'socket' : stats.isFIFO() ? 'named pipe' : 'device';
  throw new UserError(
    `${location} is a ${kind}, which a package cannot hold. Remove it, or exclude it in the settings.`,
  );
}

export function entryOnDisk(location: string, path: string): Entry {
  try {
    return entryAt(location, path);
  } catch (error) {
    if (location.includes('\ufffd')) throw new UserError(`The name of ${location} is not UTF-8. Rename it.`);
    throw cannot(`read ${location}`, error);
  }
}

export function headOnDisk(location: string, length: number): Buffer {
  const [head, descriptor] = [Buffer.alloc(length), openSync(location, 'r')];
  try {
    return head.subarray(0, readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
  }
}
