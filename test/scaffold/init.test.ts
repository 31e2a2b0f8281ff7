import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { appNamed } from '../../src/scaffold/app';
import { APP_TYPES } from '../../src/scaffold/app-types';
import { writeNewFiles } from '../../src/scaffold/write';
import { cli, PROJECT } from '../helpers/cli';
import { scratch } from '../helpers/disk';

const findingsIn = (folder) =>
  JSON.parse(cli(['lint', folder, '--format', 'json']).stdout).packages.map(({ findings }) => findings);

test.each(APP_TYPES)('a new %s package has no finding', (type) => {
  const folder = join(scratch(), 'My Notes');
  expect(cli(['init', folder, '--type', type]).status).toBe(0);
  const { general } = JSON.parse(readFileSync(join(folder, 'CONTROL/config.json'), 'utf8'));
  expect(general).toMatchObject({ package: 'my-notes', name: 'My Notes' });
  expect(findingsIn(folder)).toEqual([[]]);
});

test.each(['hello-web', 'hello-daemon', 'hello-docker'])('examples/%s has no finding', (name) => {
  expect(findingsIn(join(PROJECT, 'examples', name))).toEqual([[]]);
});

test.each([
  ['Café_crème', 'cafe-creme', 'Café Crème'],
  ['.hidden', 'hidden', 'Hidden'],
  ['--$(reboot) <b>', 'reboot-b', 'Reboot B'],
  ['写真', 'my-app', '写真'],
  ['...', 'my-app', 'My App'],
  ['', 'my-app', 'My App'],
  ['a'.repeat(255), 'a'.repeat(60), `A${'a'.repeat(254)}`],
])('the folder %j gives a valid name', (folder, id, title) => {
  expect(appNamed(folder)).toMatchObject({ id, title });
});

describe('the workflow', () => {
  test("stays where it is in a repository's root", () => {
    const cwd = scratch();
    mkdirSync(join(cwd, '.git'));
    expect(cli(['init', '.'], { cwd }).stdout).not.toMatch(/move/i);
    const { jobs } = parse(readFileSync(join(cwd, '.github/workflows/asustor-apk.yml'), 'utf8'));
    expect(jobs.package.steps.at(-1)).toEqual({
      uses: 'OWNER/asustor-apk@v1',
      with: { rehearse: true, previous: 'release' },
    });
  });

  test('comes with the place to move it to, deeper in a repository', () => {
    const cwd = scratch();
    mkdirSync(join(cwd, '.git'));
    const workflow = join('.github', 'workflows', 'asustor-apk.yml');
    expect(cli(['init', 'apps/notes'], { cwd }).stdout).toContain(`${join('apps/notes', workflow)} to ${workflow}`);
  });
});

describe('nothing is written', () => {
  test.each(['site/index.html', 'site/INDEX.html', 'bin', 'control/notes.txt'])('where %s is in the way', (path) => {
    const folder = scratch();
    mkdirSync(join(folder, path, '..'), { recursive: true });
    writeFileSync(join(folder, path), 'mine');
    const before = readdirSync(folder, { recursive: true });
    const { status, stderr } = cli(['init', folder]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^.*already exists, so nothing was written.*\n$/)]);
    expect(readdirSync(folder, { recursive: true })).toEqual(before);
    expect(readFileSync(join(folder, path), 'utf8')).toBe('mine');
  });

  test.skipIf(process.platform === 'win32')('through a soft link', () => {
    const [folder, elsewhere] = [scratch(), scratch()];
    symlinkSync(elsewhere, join(folder, 'CONTROL'));
    expect(cli(['init', folder]).status).toBe(2);
    expect(readdirSync(elsewhere)).toEqual([]);
  });

  test('where a later file cannot be', () => {
    const folder = scratch();
    const files = ['CONTROL/first', 'x'.repeat(300)].map((path) => ({ path, content: '', mode: 0o644 }));
    expect(() => writeNewFiles(join(folder, 'new'), files)).toThrow('Cannot write');
    expect(readdirSync(folder)).toEqual([]);
  });
});
