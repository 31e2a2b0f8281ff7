// The advice on keys in the wrong section, which two rules give.
import { configNode } from '../../src/analysis/config/document';
import type { MisplacedKeys } from '../../src/analysis/config/schema';
import type { Package } from '../../src/package/package';
import { list, quote } from '../../src/support/wording';

/** A key that its section has already is not to be moved: it would be there twice. */
export function adviceToMove(pkg: Package, { keys, sections }: MisplacedKeys): string {
  const has = (section: string, key: string): boolean =>
    configNode(pkg, ...section.split('.').filter(Boolean), key) !== undefined;
  const names = keys.map(({ key }) => key);
  const repeated = names.filter((key) => sections.some((section) => has(section, key)));
  const moved = names.filter((key) => !repeated.includes(key));
  const named = (some: readonly string[]): string => list(some.map(quote), 'and');
  const where = (some: readonly string[]): string =>
    list(
      some.map((section) => section || 'the top level'),
      'or',
    );
  const holders = sections.filter((section) => repeated.some((key) => has(section, key))).slice(0, 1);
  return [
    ...(moved.length > 0 ? [`Move ${named(moved)} to ${where(sections)}.`] : []),
    ...(repeated.length > 0
      ? [
          `Remove ${named(repeated)} here, and check the value${repeated.length > 1 ? 's' : ''} that ${where(holders)} has already.`,
        ]
      : []),
  ].join(' ');
}
