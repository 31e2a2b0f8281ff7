// What the rules about a checkout share.
import { CONTROL } from '../../src/adm/layout';
import type { Entry } from '../../src/package/entry';
import { isWithin } from '../../src/support/paths';
import { clip, count, list } from '../../src/support/wording';

export const CHECKOUT = 'What Git and actions/checkout leave in a working tree';

const MOST_NAMED = 3;

/** "a, b, c and 4 more files" */
export function someOf(entries: readonly Entry[]): string {
  const named = entries.slice(0, MOST_NAMED).map(({ path, source = path }) => clip(source));
  const rest = entries.length - named.length;
  return list(rest > 0 ? [...named, count(rest, 'more file')] : named, 'and');
}

/**
 * One checkout does the same to many files, so past a few the first speaks for the others.
 * Those of CONTROL stay apart, since other rules keep silent only about a file that is marked.
 */
export function withOthers<T extends { readonly file: Entry }>(found: readonly T[]): (T & { others: string })[] {
  const isApart = ({ file }: T): boolean => found.length <= MOST_NAMED || isWithin(file.path, CONTROL);
  const [first, ...rest] = found.filter((one) => !isApart(one));
  const others = rest.length > 0 ? ` The same goes for ${someOf(rest.map(({ file }) => file))}.` : '';
  return [...found.filter(isApart).map((one) => ({ ...one, others: '' })), ...(first ? [{ ...first, others }] : [])];
}
