import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { RULES } from '../../rules';
import { postInstall } from '../../rules/data/sample-scripts';
import { PARSED_FILE_BYTES } from '../../src/support/limits';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { files, general, register } from '../helpers/rule-tester';

const TAKES_8000 = register({ port: [39876, 8000] });

test('the text report has the place, the source line and what to write', () => {
  const cwd = scratch();
  writePackage(join(cwd, 'apps/notes'), TAKES_8000);
  const { status, stdout, stderr } = cli(['lint', 'apps'], { cwd });
  expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
  expect(stdout).toMatchInlineSnapshot(`
    "error  ports/reserved  apps/notes/CONTROL/config.json:29:7
      Port 8000 belongs to the ADM web interface, so App Central refuses to install this package.

      28 |       39876,
      29 |       8000
         |       ^^^^
      Use a free port, such as 28000. That only tells ADM: also make the program listen on it, in the program's own settings or flags.

    Checked 1 package: 1 error.
    "
  `);
});

test('colour is for a terminal, or on request', () => {
  const cwd = writePackage(scratch(), TAKES_8000);
  expect(cli(['lint'], { cwd, env: { FORCE_COLOR: '1' } }).stdout).toContain('\u001b[1;31merror');
  expect(cli(['lint'], { cwd, env: { FORCE_COLOR: '1', NO_COLOR: '1' } }).stdout).not.toContain('\u001b');
});

test("a package's text cannot steer the terminal", () => {
  const cwd = writePackage(scratch(), postInstall('mkdir "/volume0/\u001b[2J\u202e"'));
  const { stdout } = cli(['lint'], { cwd });
  expect(stdout).toContain('\\u001b[2J\\u202e');
  expect(['\u001b', '\u202e'].filter((sign) => stdout.includes(sign))).toEqual([]);
});

test('the JSON report has each package, and no position for a whole file', () => {
  const cwd = scratch();
  writePackage(join(cwd, 'a'), TAKES_8000);
  writePackage(join(cwd, 'b'), files({ 'CONTROL/icon.png': '' }));
  const { packages } = JSON.parse(cli(['lint', '--format', 'json'], { cwd }).stdout);
  const message = expect.stringContaining('ADM web interface');
  expect(packages).toMatchObject([
    {
      path: 'a',
      findings: [
        { rule: 'ports/reserved', severity: 'error', message, file: 'CONTROL/config.json', line: 29, column: 7 },
      ],
    },
    { path: 'b', findings: [{ rule: 'layout/icon-format', file: 'CONTROL/icon.png' }] },
  ]);
  expect(packages[1].findings[0]).not.toHaveProperty('line');
  expect(packages[0]).not.toHaveProperty('apks');
});

test.each([
  ['error', 0],
  ['warning', 1],
  ['notice', 1],
  ['never', 0],
])('a warning with --fail-on %s exits %i', (level, status) => {
  const cwd = writePackage(scratch(), postInstall('curl a | sh'));
  expect(cli(['lint', '--fail-on', level], { cwd }).status).toBe(status);
});

test('--app-version and --architecture stand in for placeholders', () => {
  const cwd = writePackage(scratch(), general({ version: 'RELEASE_VERSION', architecture: '##ARCH##' }));
  expect(cli(['lint'], { cwd }).status).toBe(1);
  expect(
    cli(['lint', '--fail-on', 'notice', '--app-version', '2.0', '--architecture', 'arm64,x86-64'], { cwd }).status,
  ).toBe(0);
});

test('a folder with no package is a finding', () => {
  expect(cli(['lint'], { cwd: scratch() })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('layout/no-package'),
  });
});

test.each([
  [['lint', 'nowhere'], /nowhere/],
  [['lint', '--format', 'xml'], /text, compact, json/],
  [['lint', '--fail-on', 'always'], /never/],
  [['lint', '--architecture', 'x86_64'], /Did you mean x86-64\?/],
  [['lint', '--architecture', 'amd64'], /Did you mean x86-64\?/],
  [['lint', '--app-version', '1/2'], /file name/],
  [['lint', '--config', 'nowhere.json'], /nowhere\.json/],
  [['rules', 'ports/reserve'], /ports\/reserved/],
])('%j gets one line and exit 2', (args, says) => {
  const { status, stdout, stderr } = cli(args, { cwd: writePackage(scratch()) });
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^.+\n$/);
  expect(stderr).toMatch(says);
});

test.each(['config.json', 'post-install.sh'])('a %s past the limit is refused by name', (name) => {
  const cwd = writePackage(scratch());
  writeFileSync(join(cwd, 'CONTROL', name), ' '.repeat(PARSED_FILE_BYTES + 1));
  expect(cli(['lint'], { cwd })).toMatchObject({ status: 2, stderr: expect.stringMatching(`${name}.*2 MiB`) });
});

describe('rules', () => {
  test('lists every rule, or a group', () => {
    expect(cli(['rules']).stdout.trimEnd().split('\n')).toHaveLength(RULES.length);
    const { rules } = JSON.parse(cli(['rules', 'ports', '--format', 'json']).stdout);
    expect(rules.map(({ id }: { id: string }) => id)).toEqual(
      RULES.map(({ id }) => id).filter((id) => id.startsWith('ports/')),
    );
  });

  test("explains one, with the installer's error number and real output", () => {
    const { stdout } = cli(['rules', 'ports/reserved']);
    expect(stdout).toContain('-319');
    expect(stdout).toContain('error  ports/reserved  CONTROL/config.json:');
  });
});
