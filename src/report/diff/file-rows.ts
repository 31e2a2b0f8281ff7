// The changed files as a short list: where they are many, a folder stands for all that changed in it.
import type { Change, FileChange, Pair } from '../../run/diff/package-diff';
import { groupBy } from '../../support/collections';
import { byteSize, count, list } from '../../support/wording';

export interface FileRow {
  readonly change: Change;
  /** A folder's ends with a slash. */
  readonly path: string;
  readonly detail: string;
}

type Changes = readonly [FileChange, ...FileChange[]];

/** Changes whose paths all start with `prefix`. */
interface Group {
  readonly prefix: string;
  readonly changes: Changes;
}

const MOST_ROWS = 25;
const CHANGES = ['added', 'changed', 'removed'] as const;
/** What most new entries have, and so is not worth a word. */
const USUAL = ['644', '755', 'root:root', 'file', 'link', 'folder'];

function pairText(label: string, { old, new: now }: Pair<string> = {}): string[] {
  if (old !== undefined && now !== undefined) return old === now ? [] : [`${label}${old} → ${now}`];
  return now === undefined || USUAL.includes(now) ? [] : [label + now];
}

function sizeText({ old, new: now }: Pair<number>): string {
  if (old === undefined || now === undefined) return byteSize(old ?? now ?? 0);
  return old === now ? 'content, same size' : `${now > old ? '+' : '-'}${byteSize(Math.abs(now - old))}`;
}

const attributesOf = ({ kind, mode, owner }: FileChange): string[] => [
  ...pairText('', kind),
  ...pairText('mode ', mode),
  ...pairText('owner ', owner),
];

function fileRow(file: FileChange): FileRow {
  const { path, change, kind, size, target } = file;
  const hasSize = size && (change !== 'changed' || kind === undefined);
  const details = [...(hasSize ? [sizeText(size)] : []), ...attributesOf(file), ...pairText('link to ', target)];
  return { change, path: (kind?.new ?? kind?.old) === 'folder' ? `${path}/` : path, detail: details.join(', ') };
}

/** "3 added and 1 changed". */
export function changeCounts(files: readonly FileChange[]): string {
  const byChange = groupBy(files, ({ change }) => change);
  const counted = (change: Change): string => count(byChange.get(change)?.length ?? 0, change, change);
  return list(CHANGES.filter((change) => byChange.has(change)).map(counted), 'and');
}

function folderRow({ prefix, changes }: Group): FileRow {
  const [{ change }] = changes;
  const growth = changes.reduce((sum, { size }) => sum + (size?.new ?? 0) - (size?.old ?? 0), 0);
  const attributes = [...groupBy(changes.flatMap(attributesOf), (text) => text)];
  const details = [
    changeCounts(changes),
    ...(growth === 0 ? [] : [sizeText({ old: 0, new: growth })]),
    ...attributes.slice(0, 3).map(([text, { length }]) => `${length} with ${text}`),
    ...(attributes.length > 3 ? ['and other modes or owners'] : []),
  ];
  const isUniform = changes.every((one) => one.change === change);
  return { change: isUniform ? change : 'changed', path: prefix || './', detail: details.join(', ') };
}

/** One group for each name in the folder. */
function partsOf({ prefix, changes }: Group): Group[] {
  const folderOf = ({ path }: FileChange): string => path.slice(0, path.indexOf('/', prefix.length) + 1);
  const parts = groupBy(changes, (file) => folderOf(file) || file.path);
  return [...parts].map(([part, within]) => ({ prefix: part, changes: within }));
}

/** The smallest folders are opened first, since a few changes beside a large update are what a reader looks for. */
export function fileRows([first, ...others]: readonly FileChange[]): FileRow[] {
  if (!first) return [];
  let groups = partsOf({ prefix: '', changes: [first, ...others] });
  const closed = new Set<Group>();
  for (;;) {
    const open = groups.filter((group) => group.changes.length > 1 && !closed.has(group));
    const [next] = open.sort((a, b) => a.changes.length - b.changes.length);
    if (!next || groups.length > MOST_ROWS) break;
    const parts = partsOf(next);
    if (groups.length - 1 + parts.length > MOST_ROWS) closed.add(next);
    else groups = groups.flatMap((group) => (group === next ? parts : [group]));
  }
  const rows = groups.map((group) => (group.changes.length > 1 ? folderRow(group) : fileRow(group.changes[0])));
  const [next, ...rest] = groups.slice(MOST_ROWS).flatMap(({ changes }) => changes);
  if (!next) return rows;
  return [...rows.slice(0, MOST_ROWS), { ...folderRow({ prefix: '', changes: [next, ...rest] }), path: '…' }];
}
