import { UserError } from './errors';
import { byteSize, clip, count } from './wording';

const MiB = 2 ** 20;

/** Input past a limit. */
export class LimitError extends UserError {}

/** What one package may hold. Each is far above what real packages reach. */
export interface Limits {
  readonly entries: number;
  readonly unpackedBytes: number;
  readonly depth: number;
}

export const LIMITS: Limits = { entries: 250_000, unpackedBytes: 16 * 1024 * MiB, depth: 100 };

/** The largest config.json, hook or settings file. Other files past it are packed, but not read as text. */
export const PARSED_FILE_BYTES = 2 * MiB;

export function refuseIfTooLarge(name: string, size: number): void {
  if (size <= PARSED_FILE_BYTES) return;
  throw new LimitError(`${name} is past the limit of ${byteSize(PARSED_FILE_BYTES)} for a file that is parsed.`);
}

/** Returns a function to call for each entry as it is met, which refuses the package at the first one past a limit. */
export function limitEnforcer(limits: Limits): (path: string, size: number) => void {
  let entries = 0;
  let bytes = 0;
  return (path, size) => {
    if (++entries > limits.entries) {
      throw new LimitError(`The package is past the limit of ${count(limits.entries, 'entry', 'entries')}.`);
    }
    if ((bytes += size) > limits.unpackedBytes) {
      throw new LimitError(`The package is past the limit of ${byteSize(limits.unpackedBytes)} unpacked.`);
    }
    if (path.length > limits.depth && path.split('/').length > limits.depth) {
      throw new LimitError(`${clip(path, 60)} is past the depth limit of ${limits.depth} folders.`);
    }
  };
}
