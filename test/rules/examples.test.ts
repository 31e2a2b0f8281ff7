import { describe, expect, test } from 'vitest';
import { RULES } from '../../rules';
import { brief, lint } from '../helpers/rule-tester';

test('the package that the examples change has no finding', async () => {
  expect(await lint({})).toEqual([]);
});

test('each rule has an id of its own', () => {
  const ids = RULES.map(({ id }) => id);
  expect(new Set(ids).size).toBe(ids.length);
  expect(ids.filter((id) => !/^[a-z]+\/[a-z\d]+(-[a-z\d]+)*$/.test(id))).toEqual([]);
});

test('a rule observes only a rule that exists', () => {
  const ids = RULES.map(({ id }) => id);
  expect(RULES.flatMap(({ observes }) => observes ?? []).filter((id) => !ids.includes(id))).toEqual([]);
});

describe.each(RULES)('$id', ({ id, examples }) => {
  test('its wrong example gives its finding, and no other fault', async () => {
    const findings = await lint(examples.wrong);
    expect(findings.filter(({ rule }) => rule === id)).toHaveLength(1);
    expect(findings.filter(({ rule, severity }) => rule !== id && severity !== 'notice').map(brief)).toEqual([]);
  });

  test('its right example gives no fault', async () => {
    const findings = await lint(examples.right);
    expect(findings.filter(({ rule, severity }) => rule === id || severity !== 'notice').map(brief)).toEqual([]);
  });
});
