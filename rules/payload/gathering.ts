// One cause, such as a checkout, marks many files. They are one finding.
import { CONTROL } from '../../src/adm/layout';
import { suppressorsOf } from '../../src/lint/suppression';
import type { Entry } from '../../src/package/entry';
import type { Package } from '../../src/package/package';
import { isWithin } from '../../src/support/paths';
import { someOf } from '../../src/support/some-of';
import { clip } from '../../src/support/wording';

const MOST_NAMED = 3;

interface Marked {
  readonly file: Entry;
}

/** `others` is empty, or a sentence on the files that this one speaks for. */
type Grouped<T> = T & { readonly others: string };

const alone = <T>(one: T): Grouped<T> => ({ ...one, others: '' });

/** The first speaks for the others. A file that the settings ignore stays apart, so that it hides no other. */
export function asOne<T extends Marked>(pkg: Package, rule: string, found: readonly T[]): Grouped<T>[] {
  const isIgnored = ({ file }: T): boolean => suppressorsOf(pkg, { rule, file: file.path }).length > 0;
  const [first, ...rest] = found.filter((one) => !isIgnored(one));
  const others =
    rest.length > 0
      ? ` The same goes for ${someOf(
          rest.map(({ file }) => clip(file.source ?? file.path)),
          MOST_NAMED,
        )}.`
      : '';
  return [...found.filter(isIgnored).map(alone), ...(first ? [{ ...first, others }] : [])];
}

/** A few stay apart, and so do those of CONTROL, since a finding stands for other rules' only in the file that it marks. */
export function asFew<T extends Marked>(pkg: Package, rule: string, found: readonly T[]): Grouped<T>[] {
  const isApart = ({ file }: T): boolean => found.length <= MOST_NAMED || isWithin(file.path, CONTROL);
  return [
    ...found.filter(isApart).map(alone),
    ...asOne(
      pkg,
      rule,
      found.filter((one) => !isApart(one)),
    ),
  ];
}
