// The advice on keys in the wrong section, which two rules give.
import { configNode } from '../../src/analysis/config/document';
import type { MisplacedKeys } from '../../src/analysis/config/schema';
import type { Package } from '../../src/package/package';
import { partition } from '../../src/support/collections';
import { list, quote } from '../../src/support/wording';

/** A key that its section has already is not to be moved: it would be there twice. */
export function adviceToMove(pkg: Package, { keys, sections }: MisplacedKeys): string {
  const has = (section: string, key: string): boolean =>
    configNode(pkg, ...section.split('.').filter(Boolean), key) !== undefined;
  const names = keys.map(({ key }) => key);
  const [repeated, moved] = partition(names, (key) => sections.some((section) => has(section, key)));
  const named = (some: readonly string[]): string => list(some.map(quote), 'and');
  const titleOf = (section: string): string => section || 'the top level';
  const holder = sections.find((section) => repeated.some((key) => has(section, key)));
  const move = moved.length > 0 ? [`Move ${named(moved)} to ${list(sections.map(titleOf), 'or')}.`] : [];
  if (holder === undefined) return move.join(' ');
  const values = repeated.length > 1 ? 'values' : 'value';
  return [...move, `Remove ${named(repeated)} here, and check the ${values} that ${titleOf(holder)} has already.`].join(
    ' ',
  );
}
