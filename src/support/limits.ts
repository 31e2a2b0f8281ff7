import { LimitError } from './errors';
import { byteSize } from './wording';

const MiB = 2 ** 20;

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
