// Writes one staged package as an .apk, through a temporary file.
import { createHash } from 'node:crypto';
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

/** Whatever goes wrong, no partial file is left, and an earlier file at `path` stays whole. */
export async function writeApk(pkg: Package, path: string, options: WriteOptions = {}): Promise<BuiltApk> {
  const { signal } = options;
  const time = buildTime();
  const members = membersOf(pkg, path, time, options);
  const partial = join(dirname(path), partialName());
  try {
    const file = await open(partial, 'wx+');
    const write = async (): Promise<BuiltApk> => ({
      path,
      size: await writeZip(file.fd, members, { time }),
      sha256: await sha256Of(file, signal),
    });
    const built = await write().finally(() => file.close());
    await rename(partial, path);
    return built;
  } catch (error) {
    // Where the file could not be made, it cannot be removed either, and the first error says why.
    await rm(partial, { force: true }).catch(() => undefined);
    throw signal?.aborted ? signal.reason : cannot(`write ${path}`, error);
  }
}
