import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { exampleEntries } from '../../src/lint/example';
import { readBytes } from '../../src/package/entry';
import type { Package } from '../../src/package/package';
import { stageEntries } from '../../src/package/staging';
import { stageFolder } from '../../src/run/stage';
import { NO_SETTINGS } from '../../src/settings/settings';
import { onWindows } from '../helpers/apk';
import { scratch, writePackage } from '../helpers/disk';

const empty = (paths: string[]) => Object.fromEntries(paths.map((path) => [path, '']));
const pathsOf = ({ tree }: Package) => tree.entries.map(({ path }) => path);
const stage = (folder: string, settings = NO_SETTINGS) => stageFolder(folder, settings, scratch());
const withoutDocs = { ...NO_SETTINGS, excludes: (path: string) => path === 'docs' };

describe('what is left out', () => {
  const kept = ['www/.gitignore', 'www/.github/logo.svg', '.env', 'docs.txt', 'other_1_any.apk'];
  const files = empty([...kept, '.git/a/b', '.gitignore', 'asustor-apk.json', 'www/.DS_Store', 'docs/a/b.md']);

  it('is listed by its topmost path, and is the same on disk and in an upload', () => {
    const onDisk = stage(writePackage(scratch(), { files }), withoutDocs);
    const uploaded = stageEntries(exampleEntries({ files }), withoutDocs);
    expect(onDisk.leftOut).toEqual(['.git', '.gitignore', 'asustor-apk.json', 'docs', 'www/.DS_Store']);
    expect(pathsOf(onDisk)).toEqual(expect.arrayContaining(kept));
    expect([uploaded.leftOut, pathsOf(uploaded)]).toEqual([onDisk.leftOut, pathsOf(onDisk)]);
  });

  it('is what macOS, Windows, a NAS and Git put among the files', () => {
    const folders = ['#Recycle', '__MACOSX', 'bin/.@__thumb', 'bin/@eaDir'];
    const plain = ['.gitmodules', 'bin/._notesd', 'bin/notesd\uf03aZone.Identifier', 'lib/a/.git'];
    const marked = onWindows ? [] : ['lib/a.zip:Zone.Identifier'];
    const finderData = { 'lib/._gone': Buffer.from('0005160700020000', 'hex') };
    const all = {
      ...empty([...folders.map((folder) => `${folder}/a`), ...plain, ...marked, 'lib/._mine']),
      ...finderData,
    };
    const { leftOut } = stage(writePackage(scratch(), { files: all }));
    expect(leftOut).toEqual([...folders, ...plain, ...marked, 'lib/._gone'].sort());
  });

  it("is this package's earlier output, in the output folder alone", () => {
    const others = ['out/other_1_any.apk', 'www/notes_1_android.apk'];
    const folder = writePackage(scratch(), { files: empty(['out/notes_1.1_arm64.apk', ...others]) });
    const staged = stageFolder(folder, NO_SETTINGS, join(folder, 'out'));
    expect(staged.leftOut).toEqual(['out/notes_1.1_arm64.apk']);
    expect(pathsOf(staged)).toEqual(expect.arrayContaining(others));
  });

  it.skipIf(onWindows)('is never looked into', () => {
    const folder = writePackage(scratch(), { files: empty(['docs/a']) });
    execFileSync('mkfifo', [join(folder, 'docs/pipe')]);
    expect(stage(folder, withoutDocs).leftOut).toEqual(['docs']);
  });
});

describe.skipIf(onWindows)('a folder', () => {
  it('keeps links as links, and no path leads through them out of the package or for ever', () => {
    const outside = writePackage(scratch());
    const files = { out: { link: outside }, up: { link: 'bin/../..' }, a: { link: 'b' }, b: { link: 'a' } };
    const { tree } = stage(writePackage(scratch(), { files: { ...files, sbin: { link: 'bin' } } }));
    expect(tree.get('out')).toMatchObject({ kind: 'link', target: outside });
    const statuses = ['out/bin/notesd', 'up', 'a', 'sbin/notesd', 'sbin/none'].map((path) => tree.resolve(path).status);
    expect(statuses).toEqual(['outside', 'outside', 'loop', 'found', 'missing']);
  });

  it('does not read through a file that has become a link', () => {
    const folder = writePackage(scratch());
    const file = stage(folder).tree.file('bin/notesd')!;
    rmSync(join(folder, file.path));
    symlinkSync('../CONTROL/config.json', join(folder, file.path));
    expect(() => readBytes(file)).toThrow(/Cannot read .*notesd: it is a soft link/);
  });

  it('is refused past the depth limit', () => {
    const folder = writePackage(scratch());
    mkdirSync(join(folder, 'a/'.repeat(100)), { recursive: true });
    expect(pathsOf(stage(folder))).toContain('a/'.repeat(100).slice(0, -1));
    mkdirSync(join(folder, 'a/'.repeat(101)));
    expect(() => stage(folder)).toThrow(/depth limit of 100/);
  });

  it.skipIf(process.platform !== 'linux')('is refused with a name that is not UTF-8', () => {
    const folder = writePackage(scratch());
    writeFileSync(Buffer.concat([Buffer.from(`${folder}/caf`), Buffer.of(0xe9)]), '');
    expect(() => stage(folder)).toThrow(/caf.* is not UTF-8/);
  });
});
