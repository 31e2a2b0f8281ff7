// A footprint as lines of text and as a table of Markdown.
import type { FootprintItem } from '../analysis/footprint/item';
import { groupBy } from '../support/collections';
import { count, printable } from '../support/wording';
import { placeInPackage } from './location';
import { code, link, prose, tableHead, tableRow } from './markdown-text';
import type { Paint } from './paint';

const [KIND_WIDTH, WIDEST_COLUMN] = [9, 64];

/** So that many lines of one kind cannot push the others out of a summary. */
const MOST_OF_A_KIND = 50;
const NOTHING = 'Nothing was found beyond its own folder.';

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

export const FOOTPRINT_TITLES = ['Kind', 'What', 'Where'];

export function footprintRow(item: FootprintItem, url?: string): string {
  const { kind, what, detail, seen } = item;
  const where = link(code(placeInPackage(item)), url) + (seen ? ', seen' : '');
  return tableRow([kind, code(what) + (detail ? ` ${prose(detail)}` : ''), where]);
}

export function footprintMarkdown(
  path: string,
  items: readonly FootprintItem[],
  urlOf: (item: FootprintItem) => string | undefined,
): string {
  const shown = [...groupBy(items, ({ kind }) => kind).values()].flatMap((ofKind) => ofKind.slice(0, MOST_OF_A_KIND));
  const rest = items.length - shown.length;
  const table = [tableHead(FOOTPRINT_TITLES), ...shown.map((item) => footprintRow(item, urlOf(item)))].join('\n');
  const closing = rest > 0 ? `\nAnd ${count(rest, 'more line')} in the log.\n` : '';
  return `\n### What ${code(path)} does to a NAS\n\n${items.length > 0 ? table : NOTHING}\n${closing}`;
}
