// Finds the few globs of a long list that may match a path, so that the time does not grow with paths times globs.
import { posix } from 'node:path';
import { memoiseWeakly } from '../support/memo';
import { ancestorsOf, childOf } from '../support/paths';
import type { Glob } from './settings';

interface TrieNode {
  readonly next: Map<number, TrieNode>;
  /** The positions in the list of the globs whose key ends here. */
  readonly positions: number[];
}

const newNode = (): TrieNode => ({ next: new Map(), positions: [] });

/** Pieces of plain text that every match of the pattern contains. */
function literalsOf(pattern: string): string[] {
  if (/[|!\\"]|\*{3}/.test(pattern)) return [];
  return pattern
    .replace(/[{[(](.*[}\])]|.*)/s, '*')
    .split(/[^\w./\u0080-\uffff-]+|(?<=^|\/)\.\/|\/\/+/)
    .map((piece) => piece.replace(/^\/|\/$/g, ''))
    .filter(Boolean);
}

/** Each glob is filed under the piece that the fewest others have. One with no piece stays at the root. */
function trieOf(globs: readonly Glob[]): TrieNode {
  const pieces = globs.map(({ pattern, namesPackage }) => (namesPackage ? [] : literalsOf(pattern)));
  const uses = new Map<string, number>();
  for (const piece of pieces.flat()) uses.set(piece, (uses.get(piece) ?? 0) + 1);
  const root = newNode();
  for (const [position, own] of pieces.entries()) {
    const [key = ''] = own.sort((a, b) => (uses.get(a) ?? 0) - (uses.get(b) ?? 0) || b.length - a.length);
    let node = root;
    for (let at = 0; at < key.length; at++) {
      const next = node.next.get(key.charCodeAt(at)) ?? newNode();
      node.next.set(key.charCodeAt(at), next);
      node = next;
    }
    node.positions.push(position);
  }
  return root;
}

const indexOf = memoiseWeakly((globs: readonly Glob[]): ((paths: readonly string[]) => Glob[]) => {
  const root = trieOf(globs);
  const packagePaths = [...new Set(globs.flatMap(({ file }) => file.packagePath || []))];
  const spellings = (path: string): string[] =>
    packagePaths.flatMap((one) => [childOf(one, path), ...(path.startsWith('..') ? [posix.join(one, path)] : [])]);
  return (paths) => {
    const found = new Set(root.positions);
    for (const text of packagePaths.length > 0 ? paths.flatMap(spellings) : paths) {
      for (let start = 0; start < text.length; start++) {
        let node = root.next.get(text.charCodeAt(start));
        for (let at = start + 1; node; node = node.next.get(text.charCodeAt(at++))) {
          for (const position of node.positions) found.add(position);
        }
      }
    }
    return found.size === 0 ? [] : [...found].sort((a, b) => a - b).flatMap((position) => globs[position] ?? []);
  };
});

/** In the list's order, the globs that name the package or may match any part of these paths. No other glob does. */
export function candidateGlobs(globs: readonly Glob[], ...paths: readonly string[]): readonly Glob[] {
  return globs.length === 0 ? globs : indexOf(globs)(paths);
}

/** Whether a list of globs holds a path. The last that matches decides, and one that starts with "!" takes it back. */
export function holds(globs: readonly Glob[], path: string): boolean {
  return candidateGlobs(globs, path).findLast((glob) => glob.namesPackage || glob.matches(path))?.takesBack === false;
}

/** For each glob, the first path that it matches. `fits` may also hold the glob against a part of the path. */
export function firstMatches(
  globs: readonly Glob[],
  paths: readonly string[],
  fits = (glob: Glob, path: string): boolean => glob.matches(path),
): Map<Glob, string> {
  const firsts = new Map<Glob, string>();
  for (const path of paths) {
    if (firsts.size === globs.length) break;
    for (const glob of candidateGlobs(globs, path)) if (!firsts.has(glob) && fits(glob, path)) firsts.set(glob, path);
  }
  return firsts;
}

/** Returns a test of whether a glob may match beneath one of these folders. */
export function reachInto(folders: readonly string[]): (glob: Glob) => boolean {
  // Of the folders at or beneath a path, a glob reaches the one nearest the root if it reaches any.
  const topmost = new Map<string, string>();
  for (const folder of folders.toSorted((a, b) => a.split('/').length - b.split('/').length)) {
    for (const path of [folder, ...ancestorsOf(folder), '']) if (!topmost.has(path)) topmost.set(path, folder);
  }
  return (glob) =>
    [glob.base, glob.file.locate(glob.base)]
      .flatMap((base) => [base, ...ancestorsOf(base), ''])
      .some((path) => [topmost.get(path) ?? []].flat().some((folder) => glob.mayMatchBeneath(folder)));
}
