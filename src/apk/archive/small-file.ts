import { readFileSync, statSync } from 'node:fs';

/** Up to this size a stream costs more than reading the whole. */
export const SMALL_BYTES = 2 ** 18;

export function contentIfSmall(path: string): Buffer | undefined {
  return statSync(path).size <= SMALL_BYTES ? readFileSync(path) : undefined;
}
