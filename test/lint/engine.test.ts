import { expect, test } from 'vitest';
import { RULES } from '../../rules';
import { postInstall, sh } from '../../rules/data/sample-scripts';
import { lintBuilds } from '../../src/lint/engine';
import { examplePackage } from '../../src/lint/example';
import { UserError } from '../../src/support/errors';
import { brief, files, lint, register } from '../helpers/rule-tester';

test('a rule that throws is named in an error that the command exits 2 on', async () => {
  const broken = {
    ...RULES[0],
    id: 'layout/broken',
    check: () => {
      throw new TypeError('no such fact');
    },
  };
  const run = lintBuilds([examplePackage({})], [broken]);
  await expect(run).rejects.toThrow(UserError);
  await expect(run).rejects.toThrow(/layout\/broken failed: no such fact/);
});

test('a fault that all builds share is reported once', async () => {
  const pkg = examplePackage(register({ port: [39876, 8000] }));
  const { findings } = await lintBuilds(
    ['arm64', 'x86-64'].map((architecture) => ({ ...pkg, stamp: { architecture } })),
    RULES,
  );
  expect(findings.map(({ rule }) => rule)).toEqual(['ports/reserved']);
});

const SAVINGS = {
  'a BOM': (text: string) => Buffer.from(`\ufeff${text}`),
  CRLF: (text: string) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'UTF-16LE': (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};

test.each(Object.entries(SAVINGS))('a hook saved with %s gives the findings of a clean one', async (_, save) => {
  const hook = sh('echo é; mkdir /volume0/notes');
  const places = async (content: string | Buffer) =>
    (await lint(files({ 'CONTROL/post-install.sh': content })))
      .filter(({ rule }) => rule !== 'scripts/line-endings')
      .map(({ rule, line, column }) => [rule, line, column]);
  expect(await places(hook)).toContainEqual(['paths/outside-home', 2, 15]);
  expect(await places(save(hook))).toEqual(await places(hook));
});

const doubling = (make: (level: number) => string) => Array.from({ length: 60 }, (_, level) => make(level));

test.each(
  Object.entries({
    'scripts that source each other': files({
      'CONTROL/post-install.sh': sh('. "$APKG_PKG_DIR/CONTROL/a.sh"', 'mkdir /volume0/notes'),
      'CONTROL/a.sh': sh('. "$APKG_PKG_DIR/CONTROL/b.sh"', '. "$APKG_PKG_DIR/CONTROL/b.sh"'),
      'CONTROL/b.sh': sh('. "$APKG_PKG_DIR/CONTROL/a.sh"', '. "$APKG_PKG_DIR/CONTROL/a.sh"'),
    }),
    'a recursive function': postInstall('f() { f; f; }', 'f', 'mkdir /volume0/notes'),
    'calls that double': postInstall(
      ...doubling((n) => `f${n}() { f${n + 1}; f${n + 1}; }`),
      'f0',
      'mkdir /volume0/notes',
    ),
    'a value that doubles': postInstall('a=b', ...doubling(() => 'a="$a$a"'), 'mkdir /volume0/notes'),
    'nested loops': postInstall(
      ...doubling(() => 'for a in 1 2 3; do'),
      ':',
      ...doubling(() => 'done'),
      'mkdir /volume0/notes',
    ),
    'an eval of itself': postInstall(`a='eval "$a"; eval "$a"'`, 'eval "$a"', 'mkdir /volume0/notes'),
  }),
)('lint gets past %s', async (_, example) => {
  const findings = await lint(example);
  expect(findings.map(({ rule }) => rule)).toContain('paths/outside-home');
  expect(findings.filter(({ severity }) => severity === 'error').map(brief)).toEqual([]);
});

test.each(['$(', '( ', '{ ', 'if ', '"${a:-', '$((', '[[ ( ', 'a && '])(
  '20,000 of %j do not overflow the stack',
  async (opener) => {
    const findings = await lint(postInstall(opener.repeat(20_000)));
    expect(findings.map(({ rule }) => rule)).toContain('scripts/syntax');
  },
);

test('20,000 brackets in config.json do not overflow the stack', async () => {
  const findings = await lint(files({ 'CONTROL/config.json': '['.repeat(20_000) }));
  expect(findings.map(({ rule }) => rule)).toEqual(['config/syntax']);
});
