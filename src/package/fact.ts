import type { Package } from './package';
import type { Tree } from './tree';

function memoised<Key extends object, T>(compute: (key: Key) => T): (key: Key) => T {
  const known = new WeakMap<Key, { value: T }>();
  return (key) => {
    const result = known.get(key) ?? { value: compute(key) };
    known.set(key, result);
    return result.value;
  };
}

/** A fact about a package, computed once and on demand. */
export const fact = <T>(compute: (pkg: Package) => T): ((pkg: Package) => T) => memoised(compute);

/** A fact about the files alone, which the builds for several processors share. */
export const treeFact = <T>(compute: (tree: Tree) => T): ((tree: Tree) => T) => memoised(compute);
