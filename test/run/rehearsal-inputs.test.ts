// What a rehearsal is given beside its package. No sandbox is needed here.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { examplePackage } from '../../src/lint/example';
import type { ExampleFile } from '../../src/lint/rule';
import { readBytes } from '../../src/package/entry';
import { checkPaths } from '../../src/run/check-paths';
import { appsBefore } from '../../src/run/other-apps';
import { downloadsOf, scriptsOf } from '../../src/run/rehearsal-files';
import { scratch, writePackage } from '../helpers/disk';
import { general } from '../helpers/rule-tester';

async function staged(rehearsal: unknown, files: Record<string, ExampleFile> = {}, more = {}) {
  const settings = JSON.stringify({ ...more, rehearsal }, null, 2);
  const folder = writePackage(scratch(), { files: { 'asustor-apk.json': settings, ...files } });
  return (await checkPaths([folder]))[0].builds[0];
}

const ADDRESS = 'https://example.org/*/notes';

describe('the files of "rehearsal"', () => {
  const files = { 'test/seed.sh': 'seed', 'test/check.sh': 'check', 'build/any/notes': 'notes', 'build/README': '' };
  const rehearsal = {
    seed: 'test/seed.sh',
    check: './test/check.sh',
    downloads: { [ADDRESS]: 'build/{architecture}/notes' },
  };
  const outside = (paths: { path: string }[]) =>
    paths.map(({ path }) => path).filter((path) => !/^(CONTROL|bin)/.test(path));

  test('are found, and do not ship, nor does a folder that holds nothing else', async () => {
    const pkg = await staged(rehearsal, files);
    const found = [
      scriptsOf(pkg)?.seed?.text,
      scriptsOf(pkg)?.check?.text,
      readBytes(downloadsOf(pkg)[0].file).toString(),
    ];
    expect(found).toEqual(['seed', 'check', 'notes']);
    expect(outside([...pkg.tree.entries])).toEqual(['build', 'build/README']);
  });

  test('ship where "map" places them', async () => {
    const map = [
      { from: 'build', to: 'lib' },
      { from: 'test/check.sh', to: 'selftest.sh' },
    ];
    const { tree } = await staged(rehearsal, files, { map });
    expect(outside([...tree.files])).toEqual(['lib/README', 'lib/any/notes', 'selftest.sh']);
  });

  test('are taken from the folder of the file that names them, and the later file wins', async () => {
    const base = {
      rehearsal: {
        seed: 'seed.sh',
        check: 'check.sh',
        downloads: { [ADDRESS]: 'gone', 'http://a.example/b': 'seed.sh' },
      },
    };
    const own = { check: 'mine.sh', downloads: { [ADDRESS]: 'mine.sh' } };
    const pkg = await staged(
      own,
      { ...files, 'test/base.json': JSON.stringify(base), 'mine.sh': '' },
      { extends: 'test/base.json' },
    );
    expect([scriptsOf(pkg)?.seed?.path, scriptsOf(pkg)?.check?.path]).toEqual(['test/seed.sh', 'mine.sh']);
    expect(downloadsOf(pkg).map(({ file }) => file.path)).toEqual(['mine.sh', 'test/seed.sh']);
    expect(pkg.tree.get('test')).toBeUndefined();
  });

  test.each([
    [{ check: '../check.sh' }, /:3:14: .*must stay inside/],
    [{ seed: '/etc/passwd' }, /relative path/],
    [{ seed: '.' }, /must name a file/],
    [{ seed: ['a.sh'] }, /must be a path such as/],
    [{ downloads: { [ADDRESS]: '.git/config' } }, /\.git/],
    [{ downloads: { 'example.org/a': 'a' } }, /:4:7: .*HTTP or HTTPS address/],
    [{ downloads: { 'ftp://example.org/a': 'a' } }, /HTTP or HTTPS address/],
    [{ chek: 'a.sh' }, /Did you mean "check"/],
    [{ hosts: ['example.org'] }, /"hosts" is not a setting/],
  ])('%j is refused', (bad, message) => expect(staged(bad)).rejects.toThrow(message));

  test.each([
    ['test/chek.sh', /asustor-apk.json:3:14: rehearsal.check names "test\/chek.sh".*Did you mean "test\/check.sh"/],
    ['test', /not a plain file/],
    ['link.sh', /soft link/],
    ['linked/check.sh', /soft link/],
    ['big.sh', /1 MiB at most/],
  ])('a check at %s stops a rehearsal, and no lint', async (check, message) => {
    const links = { 'link.sh': { link: join('test', 'check.sh') }, linked: { link: 'test' } };
    const pkg = await staged({ check }, { ...files, ...links, 'big.sh': '#'.repeat(2 ** 20 + 1) });
    expect(() => scriptsOf(pkg)).toThrow(message);
  });
});

describe('other apps', () => {
  const app = (name: string, ...depends: string[]) => ({
    path: name,
    pkg: examplePackage(general({ package: name, depends })),
  });
  const order = (...args: Parameters<typeof appsBefore>) => appsBefore(...args).map(({ path }) => path);

  test('of the same run come first where "depends" names them, each after its own', () => {
    const run = [
      app('web', 'DB (>= 1.0)', 'mail', 'web', 'docker-ce'),
      app('db', 'base'),
      app('base'),
      app('idle'),
      app('docker-ce'),
    ];
    expect(run.map((one) => order(one, [], run))).toEqual([['base', 'db'], ['base'], [], [], []]);
  });

  test('that are given always come, and stand for their namesakes', () => {
    const given = [{ ...app('db'), path: 'db.apk' }, app('tool', 'lib'), app('lib'), app('web')];
    expect(order(app('web', 'db'), given, [app('db', 'base'), app('base')])).toEqual(['db.apk', 'lib', 'tool']);
  });

  test('are refused in a circle, or where they need the app under test', () => {
    const run = [app('a', 'b'), app('b', 'c'), app('c', 'b')];
    expect(() => order(run[0], [], run)).toThrow('b → c → b');
    expect(() => order(app('a'), [app('plugin', 'a')], [])).toThrow('Cannot install plugin first');
  });
});
