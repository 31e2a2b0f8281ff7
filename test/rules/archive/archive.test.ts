// Each case is a real file, so that the reader's facts are tested with the rules that use them.
import { execFileSync } from 'node:child_process';
import { renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkPaths } from '../../../src/run/check-paths';
import { APK_NAME, craftApk, membersOf, packFolder, saved, zipOf, type Item } from '../../helpers/apk';
import { scratch, writePackage } from '../../helpers/disk';
import { lacks } from '../../helpers/tools';

async function found(apk: string | Promise<string>) {
  const [{ findings }] = await checkPaths([await apk]);
  return findings
    .filter(({ rule }) => rule.startsWith('archive/'))
    .map(({ severity, rule, file, line }) => `${severity} ${rule.slice(8)} ${file}${line ? `:${line}` : ''}`);
}

const hook = (content: string | Buffer, more = {}): Item => ({
  path: './post-install.sh',
  mode: 0o755,
  content,
  ...more,
});
const HOOK = 'CONTROL/post-install.sh';
const SCRIPT = '#!/bin/sh\nexit 0\n';

it('finds nothing in what we pack', async () => {
  const source = writePackage(scratch(), { files: { [HOOK]: '\ufeff#!/bin/sh\r\n', [`www/${'é'.repeat(80)}`]: '' } });
  expect(await found(packFolder(source))).toEqual([]);
});

describe('the zip', () => {
  const sound = Object.entries(membersOf());

  it.each<[string, Parameters<typeof zipOf>[0], string[]]>([
    ['another order', sound.toReversed(), ['warning members .']],
    ['more members', [...sound, ['README', ''], ['LICENSE', '']], ['warning members .']],
    ['a member twice', [...sound, sound[2]], ['warning members .']],
    ['deflated members', sound.map((member) => [...member, { compress: true }]), ['notice members .']],
    ['Zip64', sound.map((member) => [...member, { forceZip64Format: true }]), ['warning zip64 .']],
  ])('with %s', async (_, members, wanted) => expect(await found(saved(await zipOf(members)))).toEqual(wanted));

  it.skipIf(lacks('zip'))(
    'that Info-ZIP wrote to a pipe has descriptors, and one written to a file is sound',
    async () => {
      const cwd = scratch();
      for (const [name, content] of sound) writeFileSync(join(cwd, name), content);
      const names = sound.map(([name]) => name);
      const piped = saved(execFileSync('zip', ['-q0', '-', ...names], { cwd }));
      expect(await found(piped)).toEqual(['warning data-descriptor .']);
      execFileSync('zip', ['-q0', APK_NAME, ...names], { cwd });
      expect(await found(join(cwd, APK_NAME))).toEqual([]);
    },
  );

  it.each([
    ['2.0', []],
    ['2.1\n', []],
    ['2.0\r\n', ['warning format-version .']],
    ['\ufeff2.0\n', ['warning format-version .']],
    ['1.0\n', ['warning format-version .']],
    ['1.2.0\n', ['error format-version .']],
    ['', ['error format-version .']],
  ])('with the version %j', async (version, wanted) => {
    expect(await found(craftApk({}, { 'apkg-version': version }))).toEqual(wanted);
  });

  it.each([
    ['notes_1.2.0_any (2).apk', []],
    ['notes_1.2.0_arm64.apk', ['warning file-name .']],
  ])('called %s', async (name, wanted) => {
    const apk = await craftApk();
    renameSync(apk, join(dirname(apk), name));
    expect(await found(join(dirname(apk), name))).toEqual(wanted);
  });
});

describe('control.tar.gz', () => {
  it.each<[string, Item, string[]]>([
    ['CRLF', hook('#!/bin/sh\r\nexit 0\r\n'), [`error hook-encoding ${HOOK}:1`]],
    ['CRLF on one line', hook('#!/bin/sh\n# note\r\nexit 0\r\n'), [`warning hook-encoding ${HOOK}:3`]],
    ['CRLF and no #! line', hook('# note\r\nexit 0\r\n'), [`error hook-encoding ${HOOK}:2`]],
    ['a BOM and CRLF', hook('\ufeff#!/bin/sh\r\n'), [`error hook-encoding ${HOOK}:1`]],
    ['CRLF in a comment alone', hook('#!/bin/sh\n# note\r\nexit 0\n'), []],
    ['CRLF in a binary tail', hook('#!/bin/sh\nexit 0\nPK\r\n\0'), []],
    ['a BOM', hook(`\ufeff${SCRIPT}`), [`warning hook-encoding ${HOOK}:1`]],
    ['UTF-16', hook(Buffer.from(SCRIPT, 'utf16le')), [`error hook-encoding ${HOOK}:1`]],
    ['CRLF in another script', hook('A=1\r\n', { path: 'lib.sh' }), ['warning hook-encoding CONTROL/lib.sh:1']],
    ['a hook with no run bit', hook(SCRIPT, { mode: 0o644 }), [`warning modes ${HOOK}`]],
    ['a hook that anyone can change', hook(SCRIPT, { mode: 0o766 }), [`warning modes ${HOOK}`]],
    ["the builder's hook", hook(SCRIPT, { uid: 1000 }), [`warning owners ${HOOK}`]],
  ])('with %s', async (_, item, wanted) => expect(await found(craftApk({ control: [item] }))).toEqual(wanted));

  it('from a Windows drive has its findings on a hook', async () => {
    const odd = { mode: 0o777, uid: 1000 };
    const control = [{ path: './a.txt', ...odd }, hook(SCRIPT, odd)];
    expect(await found(craftApk({ control }))).toEqual([`warning modes ${HOOK}`, `warning owners ${HOOK}`]);
  });
});

describe('data.tar.gz', () => {
  const both = (more: object): Item[] => ['a', 'b'].map((path) => ({ path, ...more }));

  it.each<[string, Item[], string[]]>([
    ['a name in PAX alone', [{ path: '?', pax: { path: 'ä' } }], ['warning pax-names ä']],
    [
      'a target in PAX alone',
      [{ path: 'a', type: 'SymbolicLink', linkpath: '?', pax: { linkpath: 'ä' } }],
      ['warning pax-names a'],
    ],
    ['PAX that adds nothing to the name', [{ path: 'ä', pax: { path: 'ä', mtime: new Date(1500) } }], []],
    ['setuid programs', both({ mode: 0o4755 }), ['warning modes a']],
    ['777', both({ mode: 0o777 }), ['warning modes a']],
    ["the guidelines' mode and owner", both({ mode: 0o766, uid: 999, gid: 999 }), []],
    ['links, which are always 777', both({ type: 'SymbolicLink', linkpath: '/usr/bin/env', mode: 0o777 }), []],
    ["the builder's files", both({ uid: 501, gid: 20 }), ['notice owners a']],
    ['devices', both({ type: 'CharacterDevice' }), ['warning special-files a']],
    ['paths that escape', [{ path: '../a' }, { path: '/etc/a' }], ['error escape .', 'error escape .']],
    ['a copy of CONTROL', [{ path: './CONTROL/config.json' }], ['warning members .']],
    ['an empty CONTROL', [{ path: './CONTROL/', type: 'Directory' }], []],
  ])('with %s', async (_, data, wanted) => expect(await found(craftApk({ data }))).toEqual(wanted));

  it('may have the modes and owners that the settings ask for', async () => {
    const apk = await craftApk({ data: both({ mode: 0o777, uid: 1000 }) });
    const files = [{ match: '*', mode: '777', owner: 1000 }];
    writeFileSync(join(dirname(apk), 'asustor-apk.json'), JSON.stringify({ files }));
    expect(await found(apk)).toEqual([]);
  });
});
