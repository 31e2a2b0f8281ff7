// A JSON value with the positions of its parts.
import type { Node } from 'jsonc-parser';
import { memoiseWeakly } from '../memo';

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface JsonNode extends Span {
  readonly type: 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null';
  /** Set for a string, a number and a boolean. */
  readonly scalar?: string | number | boolean;
  /** Set for a member of an object. */
  readonly key?: Span & { readonly name: string };
  readonly children: readonly JsonNode[];
}

export function toJsonNode(node: Node, key?: JsonNode['key']): JsonNode | undefined {
  const { type, offset, length, children = [] } = node;
  if (type === 'property') {
    const [name, value] = children;
    return (
      name &&
      value &&
      toJsonNode(value, { start: name.offset, end: name.offset + name.length, name: String(name.value) })
    );
  }
  const value: unknown = node.value;
  const isScalar = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  const parts = children.map((child) => toJsonNode(child)).filter((child) => child !== undefined);
  return { start: offset, end: offset + length, type, scalar: isScalar ? value : undefined, key, children: parts };
}

const membersOf = memoiseWeakly(({ children }: JsonNode) => new Map(children.map((child) => [child.key?.name, child])));

/** Follows keys and array indexes. Of two members with one key the later counts, as in most JSON readers. */
export function member(node: JsonNode | undefined, ...path: readonly string[]): JsonNode | undefined {
  return path.reduce((parent, name) => {
    if (parent?.type !== 'object') return /^\d+$/.test(name) ? parent?.children[Number(name)] : undefined;
    return membersOf(parent).get(name);
  }, node);
}

/** The elements of an array; a lone value counts as a list of one. */
export function items(node: JsonNode | undefined): readonly JsonNode[] {
  if (!node || node.type === 'null') return [];
  return node.type === 'array' ? node.children : [node];
}

/** A string, number or boolean as text, since real packages write each for the others. */
export function scalarText(node: JsonNode | undefined): string | undefined {
  return node?.scalar === undefined ? undefined : String(node.scalar);
}

export function plainValue(node: JsonNode): unknown {
  if (node.type === 'array') return node.children.map(plainValue);
  if (node.type !== 'object') return node.scalar ?? null;
  return Object.fromEntries(node.children.map((child) => [child.key?.name, plainValue(child)]));
}

export function* descendants(node: JsonNode): Generator<JsonNode> {
  yield node;
  for (const child of node.children) yield* descendants(child);
}
