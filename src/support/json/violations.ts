// Puts what ajv finds on the nodes of the document, in terms that a message for people can use.
import type { ErrorObject, ValidateFunction } from 'ajv';
import { field } from '../field';
import { member, plainValue, type JsonNode } from './node';

interface Located {
  /** The keys and indexes that lead to `node`. */
  readonly path: readonly string[];
  readonly node: JsonNode;
}

export type Violation = Located &
  (
    | { readonly kind: 'missing'; readonly key: string }
    | { readonly kind: 'unknown-key'; readonly key: string; readonly choices: readonly string[] }
    | { readonly kind: 'choice'; readonly choices: readonly string[] }
    /** `expected` is the title in the schema: a phrase such as "a number from 0 to 99". */
    | { readonly kind: 'type' | 'form'; readonly expected: string }
  );

function toViolation(error: ErrorObject, root: JsonNode): Violation | undefined {
  const path = error.instancePath
    .split('/')
    .slice(1)
    .map((name) => name.replaceAll('~1', '/').replaceAll('~0', '~'));
  const node = member(root, ...path) ?? root;
  const expected = String(field(error.parentSchema, 'title'));
  switch (error.keyword) {
    case 'if':
      return undefined;
    case 'required':
      return { kind: 'missing', path, node, key: String(field(error.params, 'missingProperty')) };
    case 'additionalProperties': {
      const key = String(field(error.params, 'additionalProperty'));
      const choices = Object.keys(field(error.parentSchema, 'properties') ?? {});
      return { kind: 'unknown-key', path: [...path, key], node: member(node, key) ?? node, key, choices };
    }
    case 'enum': {
      const choices = Array.isArray(error.schema) ? error.schema.map(String) : [];
      return { kind: 'choice', path, node, choices: [...new Set(choices)].filter(Boolean) };
    }
    default:
      return { kind: error.keyword === 'type' ? 'type' : 'form', path, node, expected };
  }
}

/** One violation for each value, however many keywords it breaks. */
export function violationsOf(validate: ValidateFunction, root: JsonNode): Violation[] {
  validate(plainValue(root));
  const judged = new Set<JsonNode>();
  return (validate.errors ?? [])
    .flatMap((error) => toViolation(error, root) ?? [])
    .filter(({ kind, node }) => kind === 'missing' || (!judged.has(node) && judged.add(node)));
}

/** A path as a message shows it: register.port, with no array indexes. */
export function dotted(path: readonly string[]): string {
  return path.filter((name) => !/^\d+$/.test(name)).join('.');
}
