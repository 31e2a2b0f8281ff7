// Writes one staged package as an .apk, through a temporary file.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { open, rename, rm, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Package } from '../../package/package';
import { partialName } from '../../package/partial-names';
import { cannot } from '../../support/errors';
import { CONTROL_MEMBER, DATA_MEMBER, FORMAT_VERSION, VERSION_MEMBER } from '../format';
import { buildTime } from './build-time';
import { BLOCK_BYTES, parallelGzip } from './parallel-gzip';
import { shipmentOf, type ShippedEntry } from './shipment';
import { tarSize, tarStream } from './tar-writer';
import { writeZip, type ZipMember } from './zip-writer';

export interface Progress {
  /** Of the .apk that is being written. */
  readonly path: string;
  /** Both count bytes before compression. */
  readonly done: number;
  readonly total: number;
}

export interface BuiltApk {
  readonly path: string;
  readonly size: number;
  readonly sha256: string;
}

export interface WriteOptions {
  /** Stops the work, which then rejects with the signal's reason and leaves no file. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

function membersOf(pkg: Package, path: string, time: Date, { signal, onProgress }: WriteOptions): ZipMember[] {
  const { control, payload } = shipmentOf(pkg);
  const total = tarSize(control) + tarSize(payload);
  let done = 0;
  const packed = (entries: readonly ShippedEntry[]): AsyncIterable<Buffer> =>
    parallelGzip(tarStream(entries, time), (bytes) => {
      signal?.throwIfAborted();
      done = Math.min(done + bytes, total);
      onProgress?.({ path, done, total });
    });
  return [
    { name: VERSION_MEMBER, content: [Buffer.from(`${FORMAT_VERSION}\n`)] },
    { name: CONTROL_MEMBER, content: packed(control) },
    { name: DATA_MEMBER, content: packed(payload) },
  ];
}

/** A member's header comes before its content and is written after it, so the hash needs a pass of its own. */
async function sha256Of(file: FileHandle, signal: AbortSignal | undefined): Promise<string> {
  const hash = createHash('sha256');
  const block = Buffer.allocUnsafeSlow(4 * BLOCK_BYTES);
  for (let position = 0; ;) {
    const { bytesRead } = await file.read(block, 0, block.length, position);
    signal?.throwIfAborted();
    if (bytesRead === 0) return hash.digest('hex');
    hash.update(block.subarray(0, bytesRead));
    position += bytesRead;
  }
}

/** A finished .apk under a temporary name. Call one of the two. */
export interface Draft {
  /** Gives it its name. The folder must exist by now. */
  keep(): Promise<BuiltApk>;
  discard(): Promise<void>;
}

/** The folder of `path` may be made only once the draft is kept. The one that will hold it is on the same disk. */
function nearestFolder(path: string): string {
  const folder = dirname(path);
  return folder === path || existsSync(folder) ? folder : nearestFolder(folder);
}

/** Whatever goes wrong, no partial file is left, and an earlier file at `path` stays whole. */
export async function draftApk(pkg: Package, path: string, options: WriteOptions = {}): Promise<Draft> {
  const { signal } = options;
  signal?.throwIfAborted();
  const time = buildTime();
  const members = membersOf(pkg, path, time, options);
  const partial = join(nearestFolder(path), partialName());
  // Where the file could not be made, it cannot be removed either, and the first error says why.
  const discard = (): Promise<void> => rm(partial, { force: true }).catch(() => undefined);
  const fail = async (error: unknown): Promise<never> => {
    await discard();
    throw signal?.aborted ? signal.reason : cannot(`write ${path}`, error);
  };
  const file = await open(partial, 'wx+').catch(fail);
  const write = async (): Promise<BuiltApk> => ({
    path,
    size: await writeZip(file.fd, members, { time }),
    sha256: await sha256Of(file, signal),
  });
  const built = await write()
    .finally(() => file.close())
    .catch(fail);
  return { keep: () => rename(partial, path).then(() => built, fail), discard };
}

export async function writeApk(pkg: Package, path: string, options: WriteOptions = {}): Promise<BuiltApk> {
  return (await draftApk(pkg, path, options)).keep();
}
