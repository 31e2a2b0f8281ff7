// The engine by itself, with rules that are made for the test.
import { describe, expect, test } from 'vitest';
import { lintBuilds } from '../../src/lint/engine';
import { examplePackage } from '../../src/lint/example';
import type { Example, Fault, LintSoFar, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { UserError } from '../../src/support/errors';

const FILE = 'CONTROL/description.txt';
const fault = (more: Partial<Fault> = {}): Fault => ({
  at: { file: FILE },
  problem: 'Wrong.',
  advice: 'Mend.',
  ...more,
});
const rule = (id: string, more: Partial<Rule> = {}) =>
  ({ id, severity: 'warning', check: () => [fault()], ...more }) as Rule;

const withSettings = (settings: object, rules: Rule[], example: Example = {}) =>
  examplePackage(
    { ...example, files: { 'asustor-apk.json': JSON.stringify(settings) } },
    rules.map(({ id }) => id),
  );

describe('a rule runs', () => {
  const rules = [
    rule('a/files'),
    ...(['config', 'archive', 'rehearsal', 'previous'] as const).map((needs) => rule(`a/${needs}`, { needs })),
    rule('a/release', { isForRelease: true }),
    rule('archive/unreadable', { needs: 'archive' }),
  ];
  const source = examplePackage({});
  const apk = examplePackage({ archive: {} });

  test.each([
    ['on a source', source, 'config files'],
    ['on a config alone', { ...source, origin: 'config' }, 'config'],
    ['on an .apk', apk, 'archive config files unreadable'],
    ['on an .apk that cannot be read', { ...apk, archive: { ...apk.archive, failure: 'cut' } }, 'unreadable'],
    ['after a rehearsal', examplePackage({ rehearsal: {} }), 'config files rehearsal'],
    ['beside the version before', examplePackage({ previous: {} }), 'config files previous'],
    ['for a release', examplePackage({ isRelease: true }), 'config files release'],
  ])('%s, if that is all it needs', async (_, pkg, expected) => {
    const { findings } = await lintBuilds([pkg as Package], rules);
    expect(findings.map((one) => one.rule.split('/')[1]).sort()).toEqual(expected.split(' '));
  });

  test('once, whatever it needs and whenever its turn is', async () => {
    const turns: string[] = [];
    const noting = (id: string, more: Partial<Rule>) => rule(id, { ...more, check: () => (turns.push(id), []) });
    await lintBuilds(
      [examplePackage({ rehearsal: {} })],
      [
        noting('a/last', { runsLast: true }),
        noting('a/seen-last', { runsLast: true, needs: 'rehearsal' }),
        noting('a/seen', { needs: 'rehearsal' }),
        noting('a/read', {}),
      ],
    );
    expect(turns).toEqual(['a/read', 'a/seen', 'a/last', 'a/seen-last']);
  });

  test('last, on the first build, with what the others found before any was suppressed', async () => {
    const told: LintSoFar[] = [];
    const tell = (_: Package, soFar: LintSoFar) => (told.push(soFar), [fault({ problem: `Turn ${told.length}.` })]);
    const rules = [rule('a/first', { check: tell }), rule('a/off'), rule('a/last', { runsLast: true, check: tell })];
    const pkg = withSettings({ rules: { 'a/off': 'off' }, ignore: [{ rule: 'a/first' }] }, rules);
    const { findings, suppressed } = await lintBuilds([pkg, pkg], rules);
    const ruleIds = ['a/first', 'a/off', 'a/last'];
    expect(told).toMatchObject([
      { ruleIds, ranIds: [], findings: [] },
      { ruleIds, ranIds: [], findings: [] },
      { ruleIds, ranIds: ['a/first', 'a/last'], findings: [{ rule: 'a/first' }, { rule: 'a/first' }] },
    ]);
    expect([findings.map(({ problem }) => problem), suppressed]).toEqual([['Turn 3.'], 2]);
  });

  test('last, and is reconciled with the first build alone', async () => {
    const onArm = rule('a/arm', { about: 'file', check: ({ stamp }) => (stamp.architecture ? [fault()] : []) });
    const builds = [source, { ...source, stamp: { architecture: 'arm64' } }];
    const rules = [onArm, rule('a/last', { about: 'file', runsLast: true, severity: 'error' })];
    expect((await lintBuilds(builds, rules)).findings).toHaveLength(2);
  });

  test('on no build, not at all', async () => {
    expect((await lintBuilds([], [rule('a/last', { runsLast: true })])).findings).toEqual([]);
  });
});

test.each([
  ["the fault's own", {}, 'notice'],
  ["the group's", { seen: 'warning' }, 'warning'],
  ['that of the rule that it observes, before the group', { seen: 'warning', 'read/a': 'error' }, 'error'],
  ['its own, before that', { 'read/a': 'error', 'seen/b': 'warning' }, 'warning'],
  ['off', { 'read/a': 'off' }, undefined],
])("a finding's level is %s", async (_, levels, expected) => {
  const seen = rule('seen/b', { observes: 'read/a', check: () => [fault({ severity: 'notice' })] });
  const pkg = withSettings({ rules: levels }, [seen, rule('read/a')]);
  expect((await lintBuilds([pkg], [seen])).findings[0]?.severity).toBe(expected);
});

test('a finding has a line where its fault has an offset, and a fix only in a source', async () => {
  const fix = { kind: 'replace', text: 'Holds' } as const;
  const rules = [
    rule('a/file'),
    rule('a/word', {
      async *check() {
        yield await Promise.resolve(fault({ at: { file: FILE, start: 6, end: 11 }, fix }));
      },
    }),
  ];
  const [whole, word] = (await lintBuilds([examplePackage({})], rules)).findings;
  expect([whole.line, word.line, word.column, word.fix]).toMatchObject([undefined, 1, 7, fix]);
  const inApk = (await lintBuilds([examplePackage({ archive: {} })], rules)).findings[1];
  expect([inApk.problem, inApk.fix]).toEqual(['Wrong.', undefined]);
});

test("a rule's own error for the user passes unchanged, and any other is the cause of one", async () => {
  const throwing = (error: Error) =>
    lintBuilds(
      [examplePackage({})],
      [
        rule('a/broken', {
          check: () => {
            throw error;
          },
        }),
      ],
    );
  const [refusal, bug] = [new UserError('Too large.'), new TypeError('no such fact')];
  await expect(throwing(refusal)).rejects.toBe(refusal);
  await expect(throwing(bug)).rejects.toMatchObject({
    message: expect.stringContaining('a/broken failed') as string,
    cause: bug,
  });
});
