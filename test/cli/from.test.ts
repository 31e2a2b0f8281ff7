import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';

const OLD = 'old/notes_2.0.0_any.apk';

/** notes 1.2.0 and another package, beside the .apk of notes 2.0.0. */
function workspace() {
  const cwd = scratch();
  writePackage(join(cwd, 'notes'));
  writePackage(join(cwd, 'other'), { config: { general: { package: 'other' } } });
  cli(['pack', 'notes', '--app-version', '2.0.0', '--out-dir', 'old'], { cwd });
  const run = (...words) => cli([...words, '--format', 'json'], { cwd });
  const rules = (...words) =>
    JSON.parse(run(...words).stdout).packages.map((one) => one.findings.map(({ rule }) => rule));
  return { cwd, run, rules };
}

test('lint and pack check the package that --from names against it, and no other', () => {
  const { rules, run, cwd } = workspace();
  expect(rules('lint', '--from', OLD)).toEqual([['version/lower'], []]);
  expect(run('pack', 'notes', '--from', OLD, '--fail-on', 'warning').status).toBe(1);
  expect(readdirSync(cwd).sort()).toEqual(['notes', 'old', 'other']);
});

test('--release adds what matters only then', () => {
  const { rules, cwd } = workspace();
  expect(rules('lint', OLD, '--from', OLD)).toEqual([[]]);
  expect(rules('lint', OLD, '--from', OLD, '--release')).toEqual([['version/same-changelog', 'version/unchanged']]);
  cli(['init', 'new'], { cwd });
  expect(rules('lint', 'new', '--release')).toEqual([['version/sample-contact', 'version/sample-contact']]);
});

test.each([
  ['another package', OLD, /another package/],
  ['no file', 'gone.apk', /gone\.apk/],
  ['a file that is cut off', 'cut.apk', /cut\.apk.*cut short/],
])('a --from that is %s is refused, and nothing is packed', (_, from, words) => {
  const { run, cwd } = workspace();
  writeFileSync(join(cwd, 'cut.apk'), 'PK');
  const { status, stderr } = run('pack', 'other', '--from', from, '--out-dir', 'out');
  expect([status, stderr]).toEqual([2, expect.stringMatching(words)]);
  expect(readdirSync(cwd)).not.toContain('out');
});
