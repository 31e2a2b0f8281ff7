// Where config.json departs from its schema.
import schema from '../../../rules/data/config.schema.json';
import { fact } from '../../package/fact';
import type { Package } from '../../package/package';
import { member, type JsonNode } from '../../support/json/node';
import { violationsOf, type Violation } from '../../support/json/violations';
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

function keyPaths(node: object, path: readonly string[]): string[][] {
  if (!('properties' in node) || !(node.properties instanceof Object)) return [];
  return [...new Map<string, unknown>(Object.entries(node.properties))].flatMap(([key, child]) => [
    [...path, key],
    ...(child instanceof Object ? keyPaths(child, [...path, key]) : []),
  ]);
}

const KEY_PATHS = keyPaths(schema, []);

/** The sections in which a key is valid, the shallowest first; "" is the top level. */
export function sectionsWithKey(key: string): string[] {
  return KEY_PATHS.filter((path) => path.at(-1) === key)
    .sort((a, b) => a.length - b.length)
    .map((path) => path.slice(0, -1).join('.'));
}
