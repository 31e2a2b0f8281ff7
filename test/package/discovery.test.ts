import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagesBeneath } from '../../src/package/source/discovery';
import { DISK } from '../../src/package/source/disk-store';
import type { Store } from '../../src/package/source/store';
import { findTargets } from '../../src/run/targets';
import { scratch } from '../helpers/disk';

function folderWith(paths: string[]) {
  const root = scratch();
  for (const path of paths) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), '');
  }
  return root;
}

const foundIn = (root: string) => packagesBeneath(DISK, root);

describe('packagesBeneath', () => {
  it.each([
    ['the folder itself', ['CONTROL/config.json'], ['']],
    ['packages at any depth, in order', ['b/CONTROL/config.json', 'a/x/CONTROL/config.json'], ['a/x', 'b']],
    ['a package that lacks its config', ['a/CONTROL/start-stop.sh'], ['a']],
    ['a misnamed CONTROL at the top', ['control/Config.json'], ['']],
    ['a misnamed CONTROL with two known files', ['a/Control/config.json', 'a/Control/icon.png'], ['a']],
    ['no package inside another', ['a/CONTROL/config.json', 'a/b/CONTROL/config.json'], ['a']],
    ["nothing in other software's control folders", ['src/control/config.json', 'ipk/CONTROL/postinst'], []],
    ['nothing in .git or node_modules', ['.git/CONTROL/config.json', 'node_modules/a/CONTROL/config.json'], []],
    [
      "nothing in a system's copies",
      ['__MACOSX', '@eaDir', '#Recycle', '.@__thumb'].map((name) => `${name}/a/CONTROL/config.json`),
      [],
    ],
    ['nothing where CONTROL is a file', ['a/CONTROL'], []],
  ])('finds %s', (_, paths, wanted) => expect(foundIn(folderWith(paths))).toEqual(wanted));

  it('passes over a folder that it cannot read, unless that is a CONTROL', () => {
    const root = folderWith(['a/CONTROL/config.json', 'closed/b']);
    const closing = (name: string): Store => ({
      ...DISK,
      list: (folder) => DISK.list(folder.endsWith(name) ? join(root, 'a/CONTROL/config.json') : folder),
    });
    expect(packagesBeneath(closing('closed'), root)).toEqual(['a']);
    expect(() => packagesBeneath(closing('CONTROL'), root)).toThrow(/Cannot read/);
  });

  it('follows no links', () => {
    const root = folderWith(['a/CONTROL/config.json']);
    symlinkSync('.', join(root, 'loop'), 'dir');
    symlinkSync('a', join(root, 'twin'), 'dir');
    expect(foundIn(root)).toEqual(['a']);
  });
});

describe('findTargets', () => {
  it('gives each package once, and tells files and bare folders apart', () => {
    const root = folderWith(['apps/a/CONTROL/config.json', 'a.apk', 'docs/index.md', 'new/CONTROL/notes']);
    const targets = findTargets(['apps', 'apps/a/', 'a.apk', 'docs', 'new'].map((path) => join(root, path)));
    expect(targets.map(({ path, kind }) => `${path.slice(root.length + 1)} ${kind}`)).toEqual([
      'apps/a folder',
      'a.apk apk',
      'docs nothing',
      'new folder',
    ]);
  });

  it('names a path that is not there', () => {
    expect(() => findTargets([join(scratch(), 'gone')])).toThrow(/Cannot read .*gone: no such file or folder/);
  });
});
