// Where config.json departs from its schema.
import { distance } from 'fastest-levenshtein';
import schema from '../../../rules/data/config.schema.json';
import { fact, type Package } from '../../package/package';
import { groupBy } from '../../support/collections';
import { member, type JsonNode } from '../../support/json/node';
import { violationsOf, type Violation } from '../../support/json/violations';
import { isTypoOf } from '../../support/typos';
import { configOf } from './document';
import { validateConfig } from './validator';

export type ViolationOf<Kind extends Violation['kind']> = Violation & { readonly kind: Kind };

const allViolations = fact((pkg): Violation[] => {
  const root = configOf(pkg)?.root;
  return root ? violationsOf(validateConfig, root) : [];
});

export function configViolations<Kind extends Violation['kind']>(
  pkg: Package,
  ...kinds: readonly Kind[]
): ViolationOf<Kind>[] {
  const wanted: readonly string[] = kinds;
  return allViolations(pkg).filter((one): one is ViolationOf<Kind> => wanted.includes(one.kind));
}

/** The valid keys of an unknown key's object that the object does not have yet. */
export function absentKeys(pkg: Package, { path, choices }: ViolationOf<'unknown-key'>): string[] {
  const parent: JsonNode | undefined = member(configOf(pkg)?.root, ...path.slice(0, -1));
  return choices.filter((choice) => !member(parent, choice));
}

/** JSON has no comments, so people write them as keys. */
export const isCommentKey = (key: string): boolean => /^(x-|_|\/\/|#|\$?comment)/i.test(key);

/** Closer than what is worth suggesting: one slip of the fingers, or a quarter of the letters wrong. */
function isTypoOfKey(key: string, choice: string): boolean {
  if (Math.abs(key.length - choice.length) > 3) return false;
  return (
    (choice.length > 2 && isTypoOf(key, choice)) ||
    distance(key.toLowerCase(), choice.toLowerCase()) <= Math.floor(choice.length / 4)
  );
}

const unknownKeysByParent = fact((pkg) =>
  groupBy(configViolations(pkg, 'unknown-key'), ({ path }) => JSON.stringify(path.slice(0, -1))),
);

/** The one absent key that an unknown key misspells, where no other key of the object does. */
export function keyMeantBy(pkg: Package, violation: ViolationOf<'unknown-key'>): string | undefined {
  const { key, path } = violation;
  const [meant, another] = absentKeys(pkg, violation).filter((choice) => isTypoOfKey(key, choice));
  if (!meant || another || sectionsWithKey(key).length > 0) return undefined;
  const beside = unknownKeysByParent(pkg).get(JSON.stringify(path.slice(0, -1))) ?? [];
  return beside.some((one) => one !== violation && isTypoOfKey(one.key, meant)) ? undefined : meant;
}

function keyPaths(node: object, path: readonly string[]): string[][] {
  if (!('properties' in node) || !(node.properties instanceof Object)) return [];
  return [...new Map<string, unknown>(Object.entries(node.properties))].flatMap(([key, child]) => [
    [...path, key],
    ...(child instanceof Object ? keyPaths(child, [...path, key]) : []),
  ]);
}

const KEY_PATHS = keyPaths(schema, []);

/** The sections in which a key is valid, the shallowest first; "" is the top level. */
function sectionsWithKey(key: string): string[] {
  return KEY_PATHS.filter((path) => path.at(-1) === key)
    .sort((a, b) => a.length - b.length)
    .map((path) => path.slice(0, -1).join('.'));
}

/** Keys of one object that all belong in another. */
export interface MisplacedKeys {
  /** More than one where each fits as well. */
  readonly sections: readonly string[];
  readonly keys: readonly [ViolationOf<'unknown-key'>, ...ViolationOf<'unknown-key'>[]];
}

/** A key that is valid in several sections, as "port" is, goes where most of its neighbours do. */
export const misplacedKeys = fact((pkg): MisplacedKeys[] =>
  [...unknownKeysByParent(pkg).values()].flatMap((unknown) => {
    const misplaced = unknown.filter(({ key }) => sectionsWithKey(key).length > 0 && !isCommentKey(key));
    const candidates = misplaced.flatMap(({ key }) => sectionsWithKey(key));
    const votes = groupBy(candidates, (section) => section);
    const bestFor = ({ key }: ViolationOf<'unknown-key'>): string[] => {
      const most = Math.max(...sectionsWithKey(key).map((section) => votes.get(section)?.length ?? 0));
      return sectionsWithKey(key).filter((section) => votes.get(section)?.length === most);
    };
    return [...groupBy(misplaced, (one) => bestFor(one).join()).values()].map((keys) => ({
      keys,
      sections: bestFor(keys[0]),
    }));
  }),
);
