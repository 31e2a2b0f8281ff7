// A footprint as a table of Markdown.
import type { FootprintItem } from '../analysis/footprint/item';
import { groupBy } from '../support/collections';
import { count } from '../support/wording';
import { NOTHING } from './footprint';
import { placeInPackage } from './location';
import { code, link, prose, tableHead, tableRow } from './markdown-text';

/** So that many lines of one kind cannot push the others out of a summary. */
const MOST_OF_A_KIND = 50;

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
