// Words that the archive rules share. Each reports a kind of fault once, however many entries have it.
import { isHookPath } from '../../src/adm/layout';
import type { Fault } from '../../src/lint/rule';
import type { EntryFacts } from '../../src/package/archive-facts';
import type { Place } from '../../src/package/place';
import { count, quote } from '../../src/support/wording';

type Explain = (named: string, first: EntryFacts) => Omit<Fault, 'at'>;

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

/** One fault for all these entries, at the first. `explain` is given the words that name them all, and that entry. */
export function* oneFaultFor(entries: readonly EntryFacts[], explain: Explain): Iterable<Fault> {
  const [first, named] = [entries[0], firstOf(entries.map(({ path }) => path))];
  if (first) yield { at: first.path ? { file: first.path } : THE_FILE, ...explain(named, first) };
}
