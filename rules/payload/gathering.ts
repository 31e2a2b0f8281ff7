// One cause, such as a checkout, marks many files. They are one finding.
import { CONTROL } from '../../src/adm/layout';
import { suppressorsOf } from '../../src/lint/suppression';
import type { Entry } from '../../src/package/entry';
import type { Package } from '../../src/package/package';
import { partition } from '../../src/support/collections';
import { isWithin } from '../../src/support/paths';
import { clip, sameGoesFor } from '../../src/support/wording';

const MOST_NAMED = 3;

/** An entry of the package, or what a rule knows of one. */
type Marked = Pick<Entry, 'path' | 'source'>;

/** `others` is empty, or a sentence on the files that the first speaks for. */
type Gathered<T> = readonly [first: T, others: string];

const alone = <T>(one: T): Gathered<T> => [one, ''];

/** The first speaks for the others. A file that the settings ignore stays apart, so that it hides no other. */
export function asOne<T extends Marked>(pkg: Package, rule: string, found: readonly T[]): Gathered<T>[] {
  const [ignored, [first, ...rest]] = partition(
    found,
    ({ path }) => suppressorsOf(pkg, { rule, file: path }).length > 0,
  );
  const others = rest.map(({ path, source = path }) => clip(source));
  return first ? [...ignored.map(alone), [first, sameGoesFor(others, MOST_NAMED)]] : ignored.map(alone);
}

/** A few stay apart, and so do those of CONTROL, since a finding stands for other rules' only in the file that it marks. */
export function asFew<T extends Marked>(pkg: Package, rule: string, found: readonly T[]): Gathered<T>[] {
  const [apart, together] = partition(found, ({ path }) => found.length <= MOST_NAMED || isWithin(path, CONTROL));
  return [...apart.map(alone), ...asOne(pkg, rule, together)];
}
