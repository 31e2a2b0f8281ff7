import { LimitError } from '../support/errors';
import type { Limits } from '../support/limits';
import { byteSize, clip, count } from '../support/wording';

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
