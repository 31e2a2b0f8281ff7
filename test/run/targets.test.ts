import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagesAt, type TargetOptions } from '../../src/run/targets';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';

function repository() {
  const root = scratch();
  const files = { 'old.apk': 'PK', 'out.zip': 'PK\x03\x04apkg-version', lost: { link: 'nothing' } };
  for (const name of ['a', 'b', 'old']) writePackage(join(root, 'apps', name), { files });
  for (const folder of ['.git', 'docs', 'common']) mkdirSync(join(root, folder));
  for (const file of ['README.md', 'common/lib.sh']) writeFileSync(join(root, file), '');
  const settings = { exclude: ['apps/old'], map: [{ from: 'common', to: 'lib' }] };
  writeFileSync(join(root, 'asustor-apk.json'), JSON.stringify(settings));
  return root;
}

async function targetsOf(paths: string[], options?: TargetOptions) {
  const root = repository();
  const targets = await packagesAt(
    paths.map((path) => join(root, path)),
    options,
  );
  return targets.map(({ path, kind }) => `${path.slice(root.length + 1)} ${kind}`);
}

describe('packagesAt', () => {
  test.each([
    [
      'files, each package once',
      ['apps/b/bin/notesd', 'apps/a/CONTROL/config.json', 'apps/b'],
      ['apps/b folder', 'apps/a folder'],
    ],
    ['a folder in a package', ['apps/a/CONTROL'], ['apps/a folder']],
    ['a link that leads nowhere', ['apps/a/lost'], ['apps/a folder']],
    ['built packages in a source', ['apps/a/old.apk', 'apps/a/out.zip'], ['apps/a/old.apk apk', 'apps/a/out.zip apk']],
    ['the settings that packages share', ['asustor-apk.json'], ['apps/a folder', 'apps/b folder']],
    ['a file that map places', ['common/lib.sh'], ['apps/a folder', 'apps/b folder']],
    ['what is in no package, for its check to refuse', ['README.md', 'docs'], ['README.md apk', 'docs nothing']],
  ])('takes %s', async (_, paths, wanted) => expect(await targetsOf(paths)).toEqual(wanted));

  test('passes over what belongs to no package where it is told to', async () => {
    const unknown = ['README.md', 'docs', 'apps/old/bin/notesd'];
    expect(await targetsOf(unknown, { ignoreUnknown: true })).toEqual([]);
    expect(await targetsOf([...unknown, 'apps/a/bin/notesd'], { ignoreUnknown: true })).toEqual(['apps/a folder']);
  });

  test('does not look for a package above the repository', async () => {
    const inner = join(writePackage(scratch()), 'inner');
    mkdirSync(join(inner, '.git'), { recursive: true });
    expect(await packagesAt([inner])).toEqual([{ path: inner, kind: 'nothing' }]);
  });
});

test('the command runs from inside a package', () => {
  const root = writePackage(scratch(), { config: { register: { port: [39876, 8000] } } });
  const { status, stdout } = cli(['lint'], { cwd: join(root, 'bin') });
  expect(status).toBe(1);
  expect(stdout).toContain('ports/reserved  ../CONTROL/config.json');
});
