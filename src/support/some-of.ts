import { count, list } from './wording';

/** "a, b, c and 4 more": the cases of a fault that is told once. */
export function someOf(items: readonly string[], most = 5): string {
  const rest = items.length - most;
  return list(rest > 1 ? [...items.slice(0, most), count(rest, 'more', 'more')] : items, 'and');
}

/** A sentence to add to a fault that stands for these others too. Empty where there are none. */
export const sameGoesFor = (others: readonly string[], most?: number): string =>
  others.length > 0 ? ` The same goes for ${someOf(others, most)}.` : '';
