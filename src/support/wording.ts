// Small helpers for messages.
import { distance } from 'fastest-levenshtein';

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  // toLocaleString would load ICU's data, which is a tenth of the time of a small lint.
  return `${String(amount).replace(/\B(?=(\d{3})+$)/g, ',')} ${amount === 1 ? noun : plural}`;
}

/** "a, b or c". Intl.ListFormat does this too, but loading it slows every start. */
export function list(items: readonly string[], joiner: 'and' | 'or'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${joiner} ${items.at(-1) ?? ''}`;
}

export function clip(text: string, most = 120): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

export function quote(text: string): string {
  return JSON.stringify(clip(text));
}

export function byteSize(bytes: number): string {
  const units = [bytes === 1 ? 'byte' : 'bytes', 'KiB', 'MiB', 'GiB', 'TiB'];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${units[power] ?? ''}`;
}

/** The choice that `word` spells in another case. */
export function caseTwin(word: string, choices: readonly string[]): string | undefined {
  if (choices.includes(word)) return undefined;
  const folded = word.toLowerCase();
  return choices.find((choice) => choice.toLowerCase() === folded);
}

/** The choice that `word` most likely misspells: at most a third of its letters differ. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  let best: string | undefined;
  let least = Infinity;
  for (const choice of choices) {
    const allowed = Math.ceil(choice.length / 3);
    if (Math.abs(word.length - choice.length) > allowed) continue;
    const edits = distance(word.toLowerCase(), choice.toLowerCase());
    if (edits <= allowed && edits < least) [best, least] = [choice, edits];
  }
  return best;
}

/** Makes control characters visible, so that a package's text cannot move the cursor or start a line. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** "a, b, c and 4 more": the cases of a fault that is told once. */
export function someOf(items: readonly string[], most = 5): string {
  const rest = items.length - most;
  return list(rest > 1 ? [...items.slice(0, most), count(rest, 'more', 'more')] : items, 'and');
}

/** A sentence to add to a fault that stands for these others too. Empty where there are none. */
export const sameGoesFor = (others: readonly string[], most?: number): string =>
  others.length > 0 ? ` The same goes for ${someOf(others, most)}.` : '';
