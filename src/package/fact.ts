import { memoiseWeakly } from '../support/memo';
import type { Package } from './package';
import type { Tree } from './tree';

/** A fact about a package, computed once and on demand. */
export const fact = <T>(compute: (pkg: Package) => T): ((pkg: Package) => T) => memoiseWeakly(compute);

/** A fact about the files alone, which the builds for several processors share. */
export const treeFact = <T>(compute: (tree: Tree) => T): ((tree: Tree) => T) => memoiseWeakly(compute);
