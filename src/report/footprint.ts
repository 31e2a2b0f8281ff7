// A footprint as lines of text.
import type { FootprintItem } from '../analysis/footprint/item';
import { printable } from '../support/wording';
import { placeInPackage } from './location';
import type { Paint } from './paint';

const [KIND_WIDTH, WIDEST_COLUMN] = [9, 64];

export const NOTHING = 'Nothing was found beyond its own folder.';

/** One line for each item, in columns. */
export function footprintLines(items: readonly FootprintItem[], paint: Paint): string[] {
  const texts = items.map(({ what, detail }) => printable(detail ? `${what} (${detail})` : what));
  const width = texts.reduce((most, { length }) => (length > WIDEST_COLUMN ? most : Math.max(most, length)), 0);
  return items.map((item, index) => {
    const where = printable(placeInPackage(item)) + (item.seen ? ', seen' : '');
    return `${item.kind.padEnd(KIND_WIDTH)}  ${(texts[index] ?? '').padEnd(width)}  ${paint('faint', where)}`;
  });
}

/** `subject` is the package's path, or "it". */
export function footprintText(subject: string, items: readonly FootprintItem[], paint: Paint): string {
  const lines = items.length > 0 ? footprintLines(items, paint) : [NOTHING];
  return [printable(`What ${subject} does to a NAS:`), ...lines.map((line) => `  ${line}`)].join('\n');
}
