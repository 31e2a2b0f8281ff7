import { expect, test, vi } from 'vitest';
import { memoise, memoisePer } from '../../src/support/memo';

test('a result is computed once, even where it is undefined', () => {
  const compute = vi.fn((key: string) => (key === 'a' ? 1 : undefined));
  expect(['a', 'b', 'a', 'b'].map(memoise(compute))).toEqual([1, undefined, 1, undefined]);
  expect(compute).toHaveBeenCalledTimes(2);
});

test('each owner has results of its own', () => {
  const labelOf = memoisePer((owner: { name: string }, key: string) => [owner.name, key]);
  const [one, other] = [{ name: 'one' }, { name: 'other' }];
  expect(labelOf(one, 'a')).toBe(labelOf(one, 'a'));
  expect(labelOf(other, 'a')).toEqual(['other', 'a']);
});
