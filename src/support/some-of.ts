import { count, list } from './wording';

/** "a, b, c and 4 more": the cases of a fault that is told once. */
export function someOf(items: readonly string[], most = 5): string {
  const rest = items.length - most;
  return list(rest > 1 ? [...items.slice(0, most), count(rest, 'more', 'more')] : items, 'and');
}
