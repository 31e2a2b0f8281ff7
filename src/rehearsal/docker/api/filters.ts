// The `filters` parameter of the lists and the prunes.
import { setFlagsFromString } from 'node:v8';
import { nameAndValue } from '../../../support/text';
import { parseJson } from '../json';
import { DOCKER_LIMITS, Edge, limitItems, limitName } from '../refusals';
import type { Query } from './route';

/** For each filter that a route knows, the test that one of its values makes. */
export type Filters<Item> = Readonly<Record<string, (value: string) => (item: Item) => boolean>>;

export function filtersOf(query: Query): Map<string, string[]> {
  const filters = parseJson(query.text('filters')).entries.map(([name, values]): [string, string[]] => [
    name,
    // Clients write either {"label": ["a"]} or {"label": {"a": true}}.
    [...values.texts, ...Object.keys(values.fields)],
  ]);
  limitItems(filters.flatMap(([, values]) => values).length, 'filters', DOCKER_LIMITS.filters);
  return new Map(filters);
}

/** Whether a request gives this filter one of these values. */
export const asksFor = (query: Query, name: string, ...values: readonly string[]): boolean =>
  (filtersOf(query).get(name) ?? []).some((value) => values.includes(value));

/** An item must pass every filter: with all of its values for a label, else with any. */
export function filtered<Item>(items: readonly Item[], query: Query, known: Filters<Item>): Item[] {
  const tests = Array.from(filtersOf(query), ([name, values]) => {
    const testOf = Object.hasOwn(known, name) ? known[name] : undefined;
    if (testOf === undefined) throw new Edge(`The rehearsal's Docker cannot filter by "${name}"`);
    const each = values.map(testOf);
    const needsAll = name.startsWith('label') || values.length === 0;
    return (item: Item): boolean => (needsAll ? each.every((test) => test(item)) : each.some((test) => test(item)));
  });
  return items.filter((item) => tests.every((test) => test(item)));
}

export function labelFilters<Item>(labelsOf: (item: Item) => Readonly<Record<string, string>>): Filters<Item> {
  const has = (item: Item, wanted: string): boolean => {
    const [name, value] = nameAndValue(wanted);
    return Object.hasOwn(labelsOf(item), name) && (name === wanted || labelsOf(item)[name] === value);
  };
  return { label: (value) => (item) => has(item, value), 'label!': (value) => (item) => !has(item, value) };
}

export function patternFilter<Item>(textsOf: (item: Item) => readonly string[]): Filters<Item>[string] {
  return (pattern) => {
    const expression = linearPattern(pattern);
    return (item) => textsOf(item).some((text) => expression.test(text));
  };
}

export function flagFilter<Item>(holds: (item: Item) => boolean): Filters<Item>[string] {
  return (value) => (item) => holds(item) === ['true', '1'].includes(value.toLowerCase());
}

/** For a filter that widens a prune, which the route reads by itself. */
export function passesAll(): () => boolean {
  return () => true;
}

/** The pattern is the package's, so it goes to V8's engine that never backtracks, as Go's never does. */
function linearPattern(pattern: string): RegExp {
  limitName(pattern);
  setFlagsFromString('--enable-experimental-regexp-engine');
  try {
    // eslint-disable-next-line no-invalid-regexp -- "l" is the flag of that engine
    return new RegExp(pattern, 'l');
  } catch {
    throw new Edge(`The rehearsal's Docker cannot filter by the pattern "${pattern}"`);
  }
}
