/** The first item of each key, so that a fault met many times is one finding. */
export function distinctBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] {
  const firsts = new Map<unknown, T>();
  for (const item of items) {
    const key = keyOf(item);
    if (!firsts.has(key)) firsts.set(key, item);
  }
  return [...firsts.values()];
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, [T, ...T[]]> {
  const groups = new Map<Key, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Those that pass the test, and the rest. */
export function partition<T>(items: Iterable<T>, passes: (item: T) => boolean): [T[], T[]] {
  const groups = groupBy(items, passes);
  return [groups.get(true) ?? [], groups.get(false) ?? []];
}
