import { chmodSync, mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Example } from '../../src/lint/rule';
import { craftApk, noise, onWindows, packFolder, saved, type Item } from '../helpers/apk';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { rendered } from '../helpers/markdown';

const HOOK = 'CONTROL/post-install.sh';
const source = (example: Example = {}) => writePackage(join(scratch(), 'notes'), example);
const hooked = (...lines: string[]) => source({ files: { [HOOK]: ['#!/bin/sh', ...lines, ''].join('\n') } });
const built = (...data: Item[]) => craftApk({ data });

function shown(old: string, now: string, format = 'text') {
  const { status, stdout, stderr } = cli(['diff', old, now, '--format', format]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}
const diff = (old: string, now: string) => JSON.parse(shown(old, now, 'json'));

describe('what ships', () => {
  it('is the same in a source and in the .apk packed from it', async () => {
    const folder = source({
      files: { [HOOK]: '\ufeff#!/bin/sh\r\ntouch /etc/notes\r\n', '.git/HEAD': '', 'lib/a/b': '' },
    });
    const apk = await packFolder(folder);
    const nothing = { config: [], footprint: { added: [], removed: [] }, hooks: [], files: [] };
    expect(diff(apk, folder)).toMatchObject(nothing);
    expect(shown(folder, apk)).toBe('From notes 1.2.0 to 1.2.0\n\nThe two ship the same files.\n');
  });

  it('follows the settings of each source', () => {
    const settings = JSON.stringify({ exclude: ['docs'] });
    const files = { 'docs/plans.txt': 'a' };
    expect(diff(source({ files }), source({ files: { ...files, 'asustor-apk.json': settings } })).files).toMatchObject([
      { path: 'docs/plans.txt', change: 'removed' },
    ]);
  });

  it('changes with a mode, an owner, a target, a kind, or one byte far into a file', async () => {
    const [large, other] = [noise(3 * 2 ** 20), noise(3 * 2 ** 20)];
    other[2_500_000] ^= 1;
    const link = (path: string, linkpath: string): Item => ({ path, type: 'SymbolicLink', linkpath });
    const old = await built({ path: 'a' }, { path: 'b' }, link('c', 'a'), { path: 'd' }, { path: 'e', content: large });
    const now = await built(
      { path: 'a', mode: 0o4755 },
      { path: 'b', uid: 999, gid: 1234 },
      link('c', 'b'),
      link('d', 'a'),
      { path: 'e', content: other },
      { path: 'f/', type: 'Directory', mode: 0o777 },
    );
    expect(shown(old, now).split('Files, ')[1]).toBe(
      [
        '1 added and 5 changed:',
        '  ~ a (mode 644 → 4755)',
        '  ~ b (owner root:root → admin:1234)',
        '  ~ c (link to a → b)',
        '  ~ d (file → link, link to a)',
        '  ~ e (content, same size)',
        '  + f/ (mode 777)\n',
      ].join('\n'),
    );
  });

  it('does not change with a time, or with how a packer writes the same entries', async () => {
    const old = await built({ path: 'lib/a', content: 'x' }, { path: 'lib/b', content: 'x' });
    const now = await built(
      { path: './lib/', type: 'Directory', mode: 0o755 },
      { path: './lib/a', content: 'x', mtime: new Date(2001, 0), uname: 'root', gname: 'root' },
      { path: './lib/b', type: 'Link', linkpath: './lib/a' },
    );
    expect(diff(old, now).files).toEqual([]);
    const touched = source();
    utimesSync(join(touched, 'bin/notesd'), 0, 0);
    expect(diff(source(), touched).files).toEqual([]);
  });

  it.skipIf(onWindows)("changes with a folder's mode", () => {
    const [old, now] = [source({ files: { 'data/a': '' } }), source({ files: { 'data/a': '' } })];
    chmodSync(join(now, 'data'), 0o700);
    expect(diff(old, now).files).toMatchObject([{ path: 'data', change: 'changed', mode: { old: '755', new: '700' } }]);
  });

  it('has the entries that lead out of the package, and a second CONTROL in the payload', async () => {
    const now = await built({ path: '../evil' }, { path: 'CONTROL/post-install.sh' });
    expect(diff(await built(), now).files).toMatchObject([
      { path: '../evil', change: 'added' },
      { path: 'data.tar.gz/CONTROL/post-install.sh', change: 'added' },
    ]);
  });
});

describe('the config', () => {
  it('is compared key by key', () => {
    const old = source({ config: { general: { version: '1.1.0', 'memory-limit': 512 } } });
    const now = source({ config: { register: { port: [39876, 'U1901'], prerequisites: { 'restart-service': [] } } } });
    const { config, footprint } = diff(old, now);
    expect(config.toSorted((a, b) => a.key.localeCompare(b.key))).toEqual([
      { key: 'general.memory-limit', old: 512 },
      { key: 'general.version', old: '1.1.0', new: '1.2.0' },
      { key: 'register.port', old: [39876], new: [39876, 'U1901'] },
      { key: 'register.prerequisites.restart-service', new: [] },
    ]);
    expect(footprint).toMatchObject({ added: [{ kind: 'port', what: '1901/udp' }], removed: [] });
  });

  it('is said to be unknown where it cannot be read', () => {
    const { config, footprint } = diff(source(), source({ files: { 'CONTROL/config.json': 'name: notes' } }));
    expect(config).toEqual([]);
    expect(footprint.added).toContainEqual(expect.objectContaining({ kind: 'unknown', what: 'config.json' }));
  });
});

describe("the hooks' lines", () => {
  it('are numbered, with two lines around each change', async () => {
    const lines = Array.from({ length: 12 }, (_, index) => `echo ${index + 2}`);
    const now = hooked(...lines.with(0, 'echo two'), 'echo 14');
    expect(shown(await packFolder(hooked(...lines)), now)).toContain(
      [
        `  ~ ${HOOK} (+2 -1)`,
        '        1 | #!/bin/sh',
        '    -   2 | echo 2',
        '    +   2 | echo two',
        '        3 | echo 3',
        '        4 | echo 4',
        '       ...',
        '       12 | echo 12',
        '       13 | echo 13',
        '    +  14 | echo 14\n',
      ].join('\n'),
    );
  });

  it('include those of a script that a hook runs on either side, and of no other', async () => {
    const files = (word: string) => ({ 'lib/common': `A=1\nB=${word}\n`, 'lib/other.sh': `echo ${word}\n` });
    const old = await packFolder(source({ files: files('old') }));
    const now = source({ files: { ...files('new'), [HOOK]: '. "$APKG_PKG_DIR/lib/common"\n' } });
    expect(diff(old, now).hooks).toMatchObject([
      { path: HOOK, change: 'added' },
      { path: 'lib/common', change: 'changed', hunks: [{ oldStart: 1, lines: [' A=1', '-B=old', '+B=new'] }] },
    ]);
  });

  it('are found in an .apk behind more text than is kept of it', async () => {
    const filler = Array.from({ length: 5 }, (_, index) => ({ path: `a/${index}`, content: 'text\n'.repeat(2e5) }));
    const comment = `# ${'long '.repeat(40)}\n`;
    const version = (word: string) =>
      craftApk({
        control: [{ path: 'post-install.sh', content: '. "$APKG_PKG_DIR/lib/first"\n' }],
        data: [
          ...filler,
          { path: 'lib/second', content: `${comment}echo ${word}\n` },
          { path: 'lib/first', content: `${comment}. "$APKG_PKG_DIR/lib/second"\n` },
        ],
      });
    expect(diff(await version('old'), await version('new')).hooks).toMatchObject([
      { path: 'lib/second', hunks: [{ lines: [expect.any(String), '-echo old', '+echo new'] }] },
    ]);
  });

  it('are all given where a long script has little left of its old self', () => {
    const script = (word: string) => hooked(...Array.from({ length: 2500 }, (_, index) => `# ${word} ${index}`));
    const [old, now] = [script('old'), script('new')];
    expect(shown(old, now)).toContain(`${HOOK} (+2501 -2501)`);
    const markdown = shown(old, now, 'markdown');
    expect(Buffer.byteLength(markdown)).toBeLessThan(65_536);
    expect(markdown).toMatch(/```\n\n<\/details>\n\nCut at GitHub's size limit: [\d,]+ more lines/);
  });
});

it('sums a long list up by folder, and still names the few changes beside it', () => {
  const many = (folder: string, content: string) =>
    Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`${folder}/${index}.js`, content]));
  const old = source({ files: { ...many('www/app/js', 'a'), ...many('old', 'a') } });
  const now = source({
    files: { ...many('www/app/js', 'bb'), 'www/app/js/new.js': '', 'www/a.html': '', 'etc/a': '' },
  });
  expect(shown(old, now).split('Files, ')[1]).toBe(
    [
      '3 added, 40 changed and 40 removed:',
      '  + etc/a (0 bytes)',
      '  - old/ (40 removed, -40 bytes)',
      '  + www/a.html (0 bytes)',
      '  ~ www/app/js/ (1 added and 40 changed, +40 bytes)\n',
    ].join('\n'),
  );
  expect(diff(old, now).files).toHaveLength(83);
});

it.each(['text', 'markdown', 'json'])('conceals the secrets of both sides in %s', (format) => {
  const [before, after] = ['k3Jx9QvT7mZp2LwR', 'Zt6Hq1NcV8yBd4Ks'];
  const version = (secret: string) =>
    source({
      config: { general: { 'api-token': secret.toLowerCase() } },
      files: {
        [HOOK]: `API_TOKEN=${secret}\nlogin ${secret}\ncurl https://example.org/${secret}\nDB_PASSWORD=hunter${secret[1]}\n`,
      },
    });
  const output = shown(version(before), version(after), format);
  expect(output).toContain('API_TOKEN=***');
  expect(output).not.toMatch(new RegExp(`${before}|${after}|hunter`, 'i'));
});

it.skipIf(onWindows)("keeps a package's text as text", () => {
  const hostile = '<img src=x> [a](https://example.org) @octocat | `';
  const now = source({
    config: { general: { version: '<b>2</b>', name: hostile, [hostile]: 1 } },
    files: { [HOOK]: `\`\`\`\n::error::x\n</details>\u001b[2J\n`, 'a<i>|\n::warning::b': '' },
  });
  const [text, markdown] = [shown(source(), now), shown(source(), now, 'markdown')];
  for (const output of [text, markdown]) expect(output.replaceAll('\u001b', '\n::')).not.toMatch(/^\s*::/m);
  const { tags, links, tables, textOutsideCode } = rendered(markdown);
  expect([...tags].sort().join(' ')).toBe('code h3 p pre strong table tbody td th thead tr');
  expect(links).toEqual([]);
  expect(textOutsideCode).not.toContain('@octocat');
  expect(tables.flat()).toContainEqual(['general.name', '"Notes"', JSON.stringify(hostile)]);
});

it('gives one line and the status 2 where it cannot run', () => {
  const [cwd, good] = [scratch(), source()];
  for (const name of ['a', 'b']) writePackage(join(cwd, 'apps', name));
  mkdirSync(join(cwd, 'empty'));
  writeFileSync(join(writePackage(join(cwd, 'bad')), 'asustor-apk.json'), '{');
  for (const [path, says] of [
    ['missing.apk', 'no such file'],
    [saved('PK\u0003\u0004'), 'any.apk: '],
    ['apps', 'apps holds 2 packages. Name one of them, such as apps/a'],
    ['empty', 'empty holds no package'],
    ['bad', 'asustor-apk.json'],
  ]) {
    const stderr = expect.stringMatching(`^asustor-apk: .*${says}.*\n$`);
    expect(cli(['diff', good, path], { cwd })).toEqual({ status: 2, stdout: '', stderr });
  }
});
