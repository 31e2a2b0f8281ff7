// What an analysis had to leave out, so that silence about a file means that it was checked.
import type { Place } from '../package/place';
import { treeFact, type Tree } from '../package/tree';

export interface Unchecked {
  readonly at: Place;
  /** What is past which limit, as a clause: "This script nests commands past the limit of 200 levels". */
  readonly cause: string;
  /** How to bring it within the limit. */
  readonly advice: string;
}

const byFile = treeFact(() => new Map<string, Unchecked>());

/** The first of each file counts, since the later ones mostly follow from it. */
export function noteUnchecked(tree: Tree, unchecked: Unchecked): void {
  if (!byFile(tree).has(unchecked.at.file)) byFile(tree).set(unchecked.at.file, unchecked);
}

/** Complete only once every other rule has run. */
export function uncheckedIn(tree: Tree): Unchecked[] {
  return [...byFile(tree).values()];
}
