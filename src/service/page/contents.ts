// What a source would ship, and what is left out and why.
import type { Contents, ListedEntry } from '../../run/result';
import { byteSize, count } from '../../support/wording';
import { element, type Child } from './dom';

/** Tens of thousands of rows would freeze the page. */
const MOST_ROWS = 1000;

function table(titles: readonly string[], rows: readonly (readonly string[])[]): Child[] {
  if (rows.length === 0) return [];
  const row = (tag: 'th' | 'td', cells: readonly string[]): HTMLElement =>
    element('tr', '', ...cells.map((cell) => element(tag, '', cell)));
  const rest = rows.length - MOST_ROWS;
  return [
    element('table', '', row('th', titles), ...rows.slice(0, MOST_ROWS).map((cells) => row('td', cells))),
    rest > 0 && element('p', 'quiet', `And ${count(rest, 'more row')}, which "pack --dry-run" lists.`),
  ];
}

function entryRow({ path, kind, mode, owner, group, size, target, source }: ListedEntry): string[] {
  const name = kind === 'folder' ? `${path}/` : target === undefined ? path : `${path} -> ${target}`;
  const from = source === undefined ? '' : ` (from ${source})`;
  return [name + from, mode, `${owner}:${group}`, kind === 'file' ? byteSize(size) : ''];
}

export function contentsView({ entries, leftOut }: Contents): HTMLElement {
  return element(
    'div',
    'contents',
    ...table(['Entry', 'Mode', 'Owner', 'Size'], entries.map(entryRow)),
    ...table(
      ['Left out', 'Why'],
      leftOut.map(({ path, reason }) => [path, reason]),
    ),
  );
}
