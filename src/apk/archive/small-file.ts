import { readFileSync, statSync } from 'node:fs';

const SMALL_BYTES = 2 ** 18;

/** A file's content, if it is so small that a stream would cost more than reading it whole. */
export function contentIfSmall(path: string): Buffer | undefined {
  return statSync(path).size <= SMALL_BYTES ? readFileSync(path) : undefined;
}
