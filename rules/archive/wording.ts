// Words that the archive rules share. Each reports a kind of fault once, however many entries have it.
import { isHookPath } from '../../src/adm/layout';
import type { Place } from '../../src/package/place';
import { count, quote } from '../../src/support/wording';

export const THE_FILE: Place = { file: '.' };

export const PACK_AGAIN = 'Pack it with "asustor-apk pack"';

/** The first path, and how many share its fault. */
export function firstOf(paths: readonly string[]): string {
  const first = quote(paths[0] || './');
  return paths.length > 1 ? `${first} (and ${count(paths.length - 1, 'other')})` : first;
}

/** A hook runs as root, so it is the entry to name where many share a fault. */
export function hooksFirst<T extends { readonly path: string }>(entries: readonly T[]): T[] {
  return entries.toSorted((a, b) => Number(isHookPath(b.path)) - Number(isHookPath(a.path)));
}

export function placeOfFirst(paths: readonly string[]): Place {
  return paths[0] ? { file: paths[0] } : THE_FILE;
}
