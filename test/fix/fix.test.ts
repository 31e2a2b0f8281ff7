import { chmodSync, lstatSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { postInstall, sh } from '../../rules/data/sample-scripts';
import { changeCase } from '../../src/fix/disk';
import { exampleConfig } from '../../src/lint/example';
import type { Example } from '../../src/lint/rule';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { both, files, general, register } from '../helpers/rule-tester';

// As on a disk that ignores case and takes a rename to another case for no change.
vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  const renameSync = (from: string, to: string) => {
    if (from.toLowerCase() !== to.toLowerCase()) fs.renameSync(from, to);
  };
  return { ...fs, renameSync };
});

function snapshot(folder: string) {
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => {
      const stats = lstatSync(join(folder, path));
      return [path, [stats.mode, stats.isFile() ? readFileSync(join(folder, path), 'latin1') : '']];
    }),
  );
}

function fix(cwd: string) {
  const { status, stdout } = cli(['lint', '--fix', '--format', 'json'], { cwd });
  return { status, ...JSON.parse(stdout).packages[0] };
}

const config = (text: string | Buffer) => files({ 'CONTROL/config.json': text });
const ODDLY_LAID_OUT = exampleConfig({ general: { architecture: 'x86-64', name: 'Nötes 😀' } })
  .replaceAll('  ', '\t ')
  .replaceAll('\n', '\r\n');
const HOOK = sh('echo  "$APKG_PKG_DIR" # é', '"$APKG_PKG_DIR/bin/notesd" --check');

test.each(
  Object.entries<[Example, Example]>({
    'the case of keys and values, x86_64 and a trailing comma': [
      config(
        ODDLY_LAID_OUT.replace('"general"', '"General"')
          .replace('"version"', '"VERSION"')
          .replace('"custom"', '"Custom"')
          .replace('x86-64', 'x86_64')
          .replace('"4.0.0"', '"4.0.0",'),
      ),
      config(ODDLY_LAID_OUT),
    ],
    'misspelt keys': [
      config(
        ODDLY_LAID_OUT.replace('"firmware"', '"frimware"').replace('"register"', '"regster"').replace('"url"', '"ulr"'),
      ),
      config(ODDLY_LAID_OUT),
    ],
    'a BOM in the config': [config(`\ufeff${ODDLY_LAID_OUT}`), config(ODDLY_LAID_OUT)],
    'UTF-16 in the config': [
      config(Buffer.from(`\ufeff${ODDLY_LAID_OUT.replace('x86-64', 'X86-64')}`, 'utf16le')),
      config(ODDLY_LAID_OUT),
    ],
    'a hook': [
      files({
        'CONTROL/Post-Install.sh': `\ufeff${HOOK.replace('APKG_PKG_DIR', 'apkg_pkg_dir').replace('bin/notesd', 'Bin/NotesD').replaceAll('\n', '\r\n')}`,
      }),
      files({ 'CONTROL/post-install.sh': HOOK }),
    ],
    'CONTROL and a name in it': [
      files({
        ...Object.fromEntries(
          ['config.json', 'icon.png', 'description.txt', 'changelog.txt'].map((name) => [`CONTROL/${name}`, null]),
        ),
        'control/Config.json': exampleConfig({ general: { firmware: '3.5' } }),
      }),
      both(
        general({ firmware: '3.5' }),
        files({ 'CONTROL/icon.png': null, 'CONTROL/description.txt': null, 'CONTROL/changelog.txt': null }),
      ),
    ],
  }),
)('mends %s, keeps every other byte, and changes nothing on a second run', (_, [wrong, right]) => {
  const cwd = writePackage(scratch(), wrong);
  const first = fix(cwd);
  expect(first.status).toBe(0);
  expect(first.fixed).not.toEqual([]);
  const expected = snapshot(writePackage(scratch(), right));
  expect(snapshot(cwd)).toEqual(expected);
  expect(fix(cwd).fixed).toEqual([]);
  expect(snapshot(cwd)).toEqual(expected);
});

test('never picks a port, loosens a permission or overwrites a twin', () => {
  const cwd = writePackage(
    scratch(),
    both(
      register({ port: [8000] }),
      postInstall('mkdir /share/Notes/db', 'chmod 755 /share/Notes/db'),
      files({ 'CONTROL/Icon.png': 'another' }),
    ),
  );
  const before = snapshot(cwd);
  expect(fix(cwd)).toMatchObject({ status: 1, fixed: [] });
  expect(snapshot(cwd)).toEqual(before);
});

test('without --fix, the report marks what is fixable and the source stays', () => {
  const cwd = writePackage(scratch(), general({ architecture: 'x86_64' }));
  chmodSync(join(cwd, 'CONTROL/config.json'), 0o600);
  const before = snapshot(cwd);
  expect(cli(['lint'], { cwd }).stdout).toContain('(fixable)');
  expect(JSON.parse(cli(['lint', '--format', 'json'], { cwd }).stdout).packages[0].findings[0].fixable).toBe(true);
  expect(snapshot(cwd)).toEqual(before);
  expect(cli(['lint', '--fix'], { cwd }).stdout).toContain(
    'Fixed CONTROL/config.json:11: changed "x86_64" to "x86-64"',
  );
  expect(lstatSync(join(cwd, 'CONTROL/config.json')).mode & 0o777).toBe(0o600);
});

test('changes the case of a name on a disk that ignores case', () => {
  const folder = scratch();
  writeFileSync(join(folder, 'Config.json'), '{}');
  expect(changeCase(join(folder, 'Config.json'), 'config.json')).toBe(true);
  expect(readdirSync(folder)).toEqual(['config.json']);
});
