// Checkouts that real Git makes.
import { execFileSync } from 'node:child_process';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { elfHeader } from '../../rules/data/sample-files';
import { SAMPLE_POINTER } from '../../rules/data/checkout';
import type { Example } from '../../src/lint/rule';
import { checkPaths } from '../../src/run/check-paths';
import { checkAndPack } from '../../src/run/pack';
import { onWindows } from '../helpers/apk';
import { scratch, writePackage } from '../helpers/disk';
import { both, brief, files, general } from '../helpers/rule-tester';
import { lacks } from '../helpers/tools';

const CONFIG = ['user.name=Test', 'user.email=test@example.org', 'protocol.file.allow=always'];
const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: '1' };

function git(cwd: string, ...args: string[]) {
  execFileSync('git', [...CONFIG.flatMap((one) => ['-c', one]), ...args], { cwd, env, stdio: 'pipe' });
}

/** A repository with a package in app, and these submodules. */
function committed(example: Example, submodules: Record<string, string> = {}) {
  const root = scratch();
  writePackage(join(root, 'app'), example);
  git(root, 'init');
  for (const [path, url] of Object.entries(submodules)) git(root, 'submodule', 'add', url, path);
  git(root, 'add', '.');
  git(root, 'commit', '-m', 'Start');
  return root;
}

function cloned(origin: string, ...flags: string[]) {
  const root = scratch();
  git(root, 'clone', ...flags, origin, '.');
  return root;
}

const findingsIn = async (path: string) => (await checkPaths([path]))[0].findings.map(brief);

describe.skipIf(onWindows || lacks('git'))('a clone', () => {
  test('fails until its submodule, and the one in that, are fetched', async () => {
    const library = committed(files({}), { inner: committed({}) });
    const exclude = ['lib/editor/**/CONTROL'];
    const settings = files({ 'asustor-apk.json': JSON.stringify({ exclude }) });
    const origin = committed(settings, { 'app/lib/editor': library, 'outside the package': library });
    const clone = cloned(origin);
    expect(await findingsIn(clone)).toEqual(['error payload/submodule lib/editor']);
    git(clone, 'submodule', 'update', '--init', 'app');
    expect(await findingsIn(clone)).toEqual(['error payload/submodule lib/editor/inner']);
    git(clone, 'submodule', 'update', '--init', '--recursive', 'app');
    const [{ findings, builds }] = await checkPaths([clone]);
    expect(findings).toEqual([]);
    expect(builds[0].leftOut.filter((path) => path.includes('.git'))).toEqual([
      'lib/editor/.git',
      'lib/editor/.gitmodules',
      'lib/editor/inner/.git',
    ]);
  });

  test('fails where Git wrote its links as text', async () => {
    const library = files({ 'lib/liba.so.1': elfHeader('arm64'), 'lib/liba.so': { link: 'liba.so.1' } });
    const origin = committed(both(general({ architecture: 'arm64' }), library, files({ 'bin/a': { link: 'notesd' } })));
    expect(await findingsIn(cloned(origin))).toEqual([]);
    expect(await findingsIn(cloned(origin, '-c', 'core.symlinks=false'))).toEqual([
      'error payload/link-as-text bin/a',
      'error payload/link-as-text lib/liba.so',
    ]);
  });
});

test('an LFS pointer is found in a built .apk', async () => {
  const source = writePackage(scratch(), files({ 'vendor/a.jar': SAMPLE_POINTER }));
  const [{ apks }] = await checkAndPack(() => checkPaths([source]), { outDir: scratch(), failOn: 'never' });
  expect(await findingsIn(apks![0].path)).toEqual(['error payload/lfs-pointer vendor/a.jar']);
});
