// The lines of a script that differ.
import { structuredPatch } from 'diff';
import type { Hunk } from './package-diff';

const CONTEXT_LINES = 2;
/** The search for the shortest diff takes up to the product of the edits and the lines. */
const [MOST_EDITS, MOST_STEPS] = [2000, 5e7];

const linesOf = (text: string): string[] => (text === '' ? [] : text.replace(/\n$/, '').split('\n'));

/** Where the two have little in common, all the old lines go and all the new ones come. */
export function hunksOf(oldText: string, newText: string): Hunk[] {
  const [old, now] = [linesOf(oldText), linesOf(newText)];
  const ended = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('');
  const maxEditLength = Math.min(MOST_EDITS, MOST_STEPS / (old.length + now.length));
  const patch = structuredPatch('', '', ended(old), ended(now), '', '', { context: CONTEXT_LINES, maxEditLength });
  if (patch) return patch.hunks.map(({ oldStart, newStart, lines }) => ({ oldStart, newStart, lines }));
  return [{ oldStart: 1, newStart: 1, lines: [...old.map((line) => `-${line}`), ...now.map((line) => `+${line}`)] }];
}
