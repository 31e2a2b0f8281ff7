import { distance } from 'fastest-levenshtein';

const sorted = (word: string): string => Array.from(word).sort().join('');

/** Whether one slip of the fingers turns `meant` into `word`: a letter more, less, wrong or out of place, or its case. */
export function isTypoOf(word: string, meant: string): boolean {
  if (word === meant || Math.abs(word.length - meant.length) > 1) return false;
  const [a, b] = [word.toLowerCase(), meant.toLowerCase()];
  const edits = distance(a, b);
  return edits <= 1 || (edits === 2 && sorted(a) === sorted(b));
}
