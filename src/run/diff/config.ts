// The keys of config.json that differ.
import { isDeepStrictEqual } from 'node:util';
import { member, plainValue, type JsonNode } from '../../support/json/node';
import type { ConfigChange } from './package-diff';

type Conceal = (text: string) => string;

/** A value is concealed beside its key, which may be what shows it to be a secret. Concealing keeps the length. */
function shownValue(node: JsonNode, conceal: Conceal): unknown {
  const { type, scalar, key, children } = node;
  if (type === 'array') return children.map((child) => shownValue(child, conceal));
  if (type === 'object') return Object.fromEntries(children.map((one) => [one.key?.name, shownValue(one, conceal)]));
  const label = `${key?.name ?? ''}: `;
  return typeof scalar === 'string' ? conceal(label + scalar).slice(label.length) : plainValue(node);
}

function* changesAt(
  path: readonly string[],
  sides: (JsonNode | undefined)[],
  conceal: Conceal,
): Generator<ConfigChange> {
  const [old, now] = sides;
  if (sides.every((node) => !node || node.type === 'object')) {
    const names = new Set([now, old].flatMap((node) => node?.children.flatMap(({ key }) => key?.name ?? []) ?? []));
    for (const name of names) yield* changesAt([...path, name], [member(old, name), member(now, name)], conceal);
  } else if (!isDeepStrictEqual(old && plainValue(old), now && plainValue(now))) {
    yield { key: path.join('.'), old: old && shownValue(old, conceal), new: now && shownValue(now, conceal) };
  }
}

/** Empty where a side cannot be read, which the footprint then says. */
export function configChanges(old: JsonNode | undefined, now: JsonNode | undefined, conceal: Conceal): ConfigChange[] {
  return old && now ? [...changesAt([], [old, now], conceal)] : [];
}
