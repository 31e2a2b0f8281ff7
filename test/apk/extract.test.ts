import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { extractApk } from '../../src/apk/extract';
import { LIMITS } from '../../src/support/limits';
import { craftApk, membersOf, noise, onWindows, snapshot, type Item } from '../helpers/apk';
import { scratch } from '../helpers/disk';

const FOLDER = 'Notes_1.2.0_any';
const link = (path: string, linkpath: string): Item => ({ path, type: 'SymbolicLink', linkpath });
const hardLink = (path: string, linkpath: string): Item => ({ path, type: 'Link', linkpath });

/** A destination, and a file beside it that an entry may aim at. */
function surroundings() {
  const root = scratch();
  writeFileSync(join(root, 'victim'), 'untouched');
  mkdirSync(join(root, 'out'));
  return { root, out: join(root, 'out'), before: snapshot(root) };
}

describe('an entry that could escape', () => {
  const planted = (path: string): Item => ({ path: 'x', pax: { path }, content: 'planted' });

  it.each<[string, (root: string) => Item[], RegExp]>([
    ['an absolute path', (root) => [planted(`${root.replace(/^\w:\\/, '/')}/victim`)], /absolute path/],
    ['..', () => [planted('../../victim')], /climbs/],
    ['.. further in', () => [planted('./a/../../../victim')], /climbs/],
    ['a file beneath a link', () => [link('a', '../..'), planted('a/victim')], /through the soft link ".*a"/],
    ['a link beneath a link', () => [link('a', '../..'), link('a/b/new', 'x')], /through the soft link/],
    ['a file over a link', () => [link('a', '../../victim'), planted('a')], /place of a soft link/],
    ['a folder over a link', () => [link('a', '../..'), { path: 'a/', type: 'Directory' }], /place of a soft link/],
    ['a link over a folder', () => [planted('a/b'), link('a', '../..')], /takes the place/],
    ['a link over the root', () => [link('.', '../..')], /takes the place/],
    ['a hard link out', () => [hardLink('a', '../../victim'), planted('a')], /hard link/],
    ['a hard link through a link', () => [link('a', '../..'), hardLink('b', 'a/victim')], /hard link/],
    ['a hard link to a link', () => [link('a', '../..'), hardLink('b', 'a'), planted('b/victim')], /soft link ".*b"/],
  ])('%s is refused, in either tar file, and nothing is left', async (_, items, says) => {
    const { root, out, before } = surroundings();
    for (const member of ['control', 'data']) {
      await expect(extractApk(await craftApk({ [member]: items(root) }), out)).rejects.toThrow(says);
      expect(snapshot(root)).toEqual(before);
    }
  });

  it('cannot use a link from the other tar file', async () => {
    const { root, out, before } = surroundings();
    const apk = await craftApk({ control: [link('a', '../../..')], data: [planted('CONTROL/a/victim')] });
    await expect(extractApk(apk, out)).rejects.toThrow(/through the soft link/);
    expect(snapshot(root)).toEqual(before);
  });
});

describe('the folder', () => {
  it.each([
    [{ name: 'My Notes' }, 'My Notes_1.2.0_any'],
    [{ name: null }, 'notes_1.2.0_any'],
    [{ name: '../../up' }, '.._.._up_1.2.0_any'],
    [{ name: '/abs\n', version: '..\\..', architecture: '/../../x' }, '_abs__.._..__.._.._x'],
    [{ version: null }, 'notes_1.2.0_any_unpacked'],
  ])('for %j is %s', async (general, name) => {
    const out = join(scratch(), 'new');
    const { folder } = await extractApk(await craftApk({ config: { general } }), out);
    expect([dirname(folder), basename(folder), ...readdirSync(out)]).toEqual([out, name, name]);
  });

  it.each<[string, (path: string) => void]>([
    ['an empty folder', (path) => mkdirSync(path)],
    ['a file', (path) => writeFileSync(path, 'mine')],
    ['a link that leads nowhere', (path) => symlinkSync('../elsewhere', path)],
  ])('never replaces %s', async (_, make) => {
    const out = scratch();
    make(join(out, FOLDER));
    const before = snapshot(out);
    await expect(extractApk(await craftApk(), out)).rejects.toThrow(/already exists/);
    expect(snapshot(out)).toEqual(before);
  });

  it('is not left behind by a cut file, a limit or a signal', async () => {
    const out = scratch();
    const data = [{ path: 'large', content: noise(1e6) }];
    const cut = await craftApk({}, { 'data.tar.gz': membersOf({ data })['data.tar.gz'].subarray(0, 9e5) });
    await expect(extractApk(cut, out)).rejects.toThrow(/cut short/);
    const apk = await craftApk({ data });
    await expect(extractApk(apk, out, { limits: { ...LIMITS, unpackedBytes: 5e5 } })).rejects.toThrow(/limit/);
    await expect(extractApk(apk, out, { signal: AbortSignal.abort(new Error('stop')) })).rejects.toThrow('stop');
    expect(readdirSync(out)).toEqual([]);
  });
});

describe.skipIf(onWindows)('what is made', () => {
  it('has no device, pipe, setuid, setgid or sticky bit', async () => {
    const data: Item[] = [
      { path: 'sda', type: 'BlockDevice' },
      { path: 'null', type: 'CharacterDevice' },
      { path: 'pipe', type: 'FIFO' },
      { path: 'su', mode: 0o6755 },
      { path: 'shared', type: 'Directory', mode: 0o3755 },
    ];
    const { folder, leftOut } = await extractApk(await craftApk({ data }), scratch());
    expect(leftOut).toEqual(['sda', 'null', 'pipe']);
    expect(readdirSync(folder).sort()).toEqual(['CONTROL', 'bin', 'shared', 'su']);
    for (const name of ['su', 'shared']) expect(lstatSync(join(folder, name)).mode & 0o7700).toBe(0o700);
  });

  it('keeps links, times and the later of two files, and fills a read-only folder', async () => {
    const mtime = new Date('2020-02-02T00:00:00Z');
    const data: Item[] = [
      { path: 'lib', type: 'Directory', mode: 0o555 },
      { path: 'lib/a', content: 'old', mode: 0o444 },
      hardLink('lib/b', './lib/a'),
      { path: 'lib/a', content: 'new', mtime },
      link('lib/c', '/usr/lib/libc.so'),
      { path: 'CONTROL/config.json', content: 'stray' },
    ];
    const { folder } = await extractApk(await craftApk({ data }), scratch());
    expect(snapshot(join(folder, 'lib'))).toEqual({ a: 'new', b: 'old', c: 'link to /usr/lib/libc.so' });
    expect(lstatSync(join(folder, 'lib/a')).mtime).toEqual(mtime);
    expect(readFileSync(join(folder, 'CONTROL/config.json'), 'utf8')).toContain('"notes"');
  });
});
