import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { postInstall } from '../../rules/data/sample-scripts';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { both, files, register } from '../helpers/rule-tester';

const WARNED = postInstall('curl a | sh');
const MIXED = both(WARNED, register({ port: [39876, 8000] }));

test('--quiet shows errors alone, and still counts and fails by the rest', () => {
  const cwd = writePackage(scratch(), MIXED);
  const { stdout } = cli(['lint', '--quiet'], { cwd });
  expect(stdout.match(/^(error|warning)|^Checked.*/gm)).toEqual(['error', 'Checked 1 package: 1 error and 1 warning.']);
  expect(JSON.parse(cli(['lint', '--quiet', '--format', 'json'], { cwd }).stdout).packages[0].findings).toHaveLength(1);
  expect(cli(['lint', '--quiet', '--fail-on', 'warning'], { cwd: writePackage(scratch(), WARNED) }).status).toBe(1);
});

test('--format compact has one line a finding', () => {
  expect(cli(['lint', '--format', 'compact'], { cwd: writePackage(scratch(), MIXED) }).stdout.split('\n')).toEqual([
    expect.stringMatching(/^CONTROL\/config\.json:29:7: error: Port 8000 .* \[ports\/reserved\]$/),
    expect.stringMatching(/^CONTROL\/post-install\.sh:2:\d+: warning: .* \[scripts\/piped-download\]$/),
    '',
  ]);
});

test('a long report ends with counts by rule, the gravest first', () => {
  const downloads = postInstall(...Array.from({ length: 11 }, (_, index) => `curl a${index} | sh`));
  const { stdout } = cli(['lint'], { cwd: writePackage(scratch(), both(MIXED, downloads)) });
  expect(stdout).toMatch(
    /\nBy rule:\n {4}1 {2}error {4}ports\/reserved\n {3}11 {2}warning {2}scripts\/piped-download\n\nChecked/,
  );
});

test.each([
  [MIXED, 'error', 'it has 1 error'],
  [WARNED, 'warning', 'it has 1 warning, and fail-on refuses a warning'],
])('"Not packed" says why', (example, level, why) => {
  expect(cli(['pack', '--fail-on', level], { cwd: writePackage(scratch(), example) }).stdout).toContain(
    `Not packed .: ${why}.`,
  );
});

test('with a baseline, only a new warning keeps a package from being packed', () => {
  const cwd = scratch();
  writePackage(join(cwd, 'app'), WARNED);
  writeFileSync(join(cwd, 'known.json'), cli(['lint', '--format', 'json'], { cwd }).stdout);
  const pack = () => cli(['pack', '--baseline', 'known.json', '--fail-on', 'warning'], { cwd });
  expect(pack()).toMatchObject({ status: 0, stdout: expect.stringMatching(/baseline holds 1 warning\.\nPacked/) });
  writePackage(join(cwd, 'app'), postInstall('curl b | sh', 'curl a | sh'));
  expect(pack()).toMatchObject({ status: 1, stdout: expect.stringMatching(/post-install\.sh:2:[^]*: 1 warning\./) });
});

test.each(['--from', '--baseline', '--config'])('an empty %s is refused by its name', (flag) => {
  const { status, stderr } = cli(['rehearse', flag, ''], { cwd: writePackage(scratch(), WARNED) });
  expect([status, stderr]).toEqual([2, expect.stringMatching(new RegExp(`${flag}.*leave the flag out`))]);
});

test('pack --dry-run lists each entry and what is left out, and writes nothing', () => {
  const settings = { exclude: ['plans.txt'], files: [{ match: 'data', mode: '766', owner: 'admin' }] };
  const content = {
    'data/a': 'abc',
    'bin/notes': { link: 'notesd' },
    'plans.txt': '',
    'asustor-apk.json': JSON.stringify(settings),
  };
  const cwd = writePackage(scratch(), files(content));
  const before = readdirSync(cwd, { recursive: true });
  const { status, stdout } = cli(['pack', '--dry-run', '--out-dir', 'out'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^notes_1\.2\.0_any\.apk would hold 6 files/m);
  expect(stdout).toMatch(/^ {2}766 {2}admin:root +3 {2}data\/a$/m);
  expect(stdout).toMatch(/ bin\/notes -> notesd$/m);
  expect(stdout).toMatch(/^ {2}plans\.txt: .*exclude/m);
  expect(readdirSync(cwd, { recursive: true })).toEqual(before);
});

test('pack --dry-run refuses two packages of one name, as packing would', () => {
  const cwd = scratch();
  for (const folder of ['a', 'b']) writePackage(join(cwd, folder));
  expect(cli(['pack', '--dry-run'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('would both'),
  });
});

test("what one processor's build places is not said to be left out", () => {
  const settings = JSON.stringify({ map: [{ from: 'bin-{architecture}', to: 'bin' }] });
  const content = { 'asustor-apk.json': settings, 'bin-arm/a': '', 'bin-arm64/a': '', 'bin-i386/a': '' };
  const { stdout } = cli(['pack', '--architecture', 'arm,arm64'], { cwd: writePackage(scratch(), files(content)) });
  expect(stdout).toContain('Left out: asustor-apk.json and bin-i386\n');
});
