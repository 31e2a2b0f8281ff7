// include, map and extends, as the command and the action meet them on disk and as the service does in an upload.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { postInstall, sh } from '../../rules/data/sample-scripts';
import { fixPaths } from '../../src/fix/fix-paths';
import { exampleConfig, exampleEntries } from '../../src/lint/example';
import type { Example, ExampleFile } from '../../src/lint/rule';
import { readBytes } from '../../src/package/entry';
import type { Package, Stamp } from '../../src/package/package';
import { leftOutOfAll, whyLeftOut } from '../../src/package/staging';
import { Tree } from '../../src/package/tree';
import { checkPackage } from '../../src/run/check';
import { checkPaths } from '../../src/run/check-paths';
import { packagesIn } from '../../src/service/worker/source-packages';
import { LIMITS } from '../../src/support/limits';
import { onWindows } from '../helpers/apk';
import { scratch, writePackage } from '../helpers/disk';
import { brief, general } from '../helpers/rule-tester';

type Files = Record<string, ExampleFile>;

const CONTROL = exampleEntries({ files: { 'bin/notesd': null } });
const NO_PACKAGE = { 'bin/notesd': null, ...Object.fromEntries(CONTROL.map(({ path }) => [path, null])) };
const json = (value: object) => JSON.stringify(value, null, 2);
const named = (...paths: string[]): Files => Object.fromEntries(paths.map((path) => [path, `${path}\n`]));
const controlIn = (folder: string): Files =>
  Object.fromEntries(CONTROL.map((file) => [join(folder, file.path), file.kind === 'file' ? readBytes(file) : '']));
const repository = (files: Files): Example => ({ files: { ...NO_PACKAGE, '.git/HEAD': '', ...files } });
const atRoot = (settings: object, files: Files): Files => ({
  ...controlIn('.'),
  'asustor-apk.json': json(settings),
  ...files,
});

const payloadOf = ({ tree }: Package) =>
  tree.entries
    .filter(({ path }) => !path.startsWith('CONTROL'))
    .map(({ path, kind }) => (kind === 'folder' ? `${path}/` : path));
const textOf = ({ tree }: Package, path: string) => readBytes(tree.file(path)!).toString();
const reasonsOf = (build: Package) =>
  Object.fromEntries(
    build.leftOut
      .filter((path) => !/^(\.git|asustor-apk.json)$/.test(path))
      .map((path) => [path, whyLeftOut(build, path)]),
  );

const onDisk = (files: Files, stamps?: Stamp[]) => checkPaths([writePackage(scratch(), repository(files))], { stamps });
async function uploaded(files: Files, stamps?: Stamp[]) {
  const found = await packagesIn(new Tree(exampleEntries(repository(files))));
  return Promise.all(found.map(({ path, pkg }) => checkPackage(path, pkg, { stamps })));
}

describe.each([
  ['on disk', onDisk],
  ['in an upload', uploaded],
])('%s', (_, check) => {
  const built = async (files: Files) => (await check(files))[0].builds[0];

  test('include ships what it matches, and exclude applies after it', async () => {
    const settings = { include: ['bin', 'etc/*.conf', '**/*.php'], exclude: ['bin/debug'] };
    const paths = ['bin/a', 'bin/debug', 'etc/a.conf', 'etc/b.txt', 'www/x/a.php', 'docs/a/b.md', 'README.md'];
    const build = await built(atRoot(settings, named(...paths)));
    expect(payloadOf(build)).toEqual(['bin/', 'bin/a', 'etc/', 'etc/a.conf', 'www/', 'www/x/', 'www/x/a.php']);
    expect(build.tree.children('CONTROL')).toHaveLength(CONTROL.length);
    const notIncluded = 'not matched by "include"';
    expect(reasonsOf(build)).toEqual({
      'README.md': notIncluded,
      'bin/debug': 'matched by "exclude"',
      docs: notIncluded,
      'etc/b.txt': notIncluded,
    });
  });

  test("map gives each processor its own files, and none ships under the source's name", async () => {
    const map = [
      { from: 'bin-{architecture}', to: 'bin' },
      { from: 'build/aarch64/b', to: 'bin/b', architecture: ['arm64'] },
    ];
    const files = atRoot({ map }, named('bin-arm64/a', 'bin-x86-64/a', 'bin-arm/a', 'bin/b', 'build/aarch64/b'));
    const [{ builds, findings }] = await check(files, [{ architecture: 'arm64' }, { architecture: 'x86-64' }]);
    expect(findings).toEqual([]);
    expect(builds.map(payloadOf)).toEqual(Array(2).fill(['bin/', 'bin/a', 'bin/b']));
    expect(builds.map((build) => textOf(build, 'bin/a') + textOf(build, 'bin/b'))).toEqual([
      'bin-arm64/a\nbuild/aarch64/b\n',
      'bin-x86-64/a\nbin/b\n',
    ]);
    expect(Object.keys(reasonsOf(builds[0]))).toEqual(['bin-arm', 'bin-x86-64', 'bin/b']);
    expect(reasonsOf(builds[0])['bin/b']).toMatch(/^replaced/);
    // What is replaced ships, so the summary does not call it left out.
    expect(leftOutOfAll(builds.slice(0, 1))).toEqual(['.git', 'asustor-apk.json', 'bin-arm', 'bin-x86-64']);
  });

  test('map takes the architecture from a config.json that it places itself', async () => {
    const map = [
      { from: 'out/config.json', to: 'CONTROL/' },
      { from: 'out/{architecture}', to: '.' },
    ];
    const config = exampleConfig(general({ architecture: 'arm' }).config);
    const files = atRoot(
      { map },
      { 'CONTROL/config.json': null, 'out/config.json': config, ...named('out/arm/bin/a') },
    );
    const build = await built(files);
    expect([payloadOf(build), textOf(build, 'CONTROL/config.json')]).toEqual([['bin/', 'bin/a'], config]);
  });

  test('exclude reaches into a mapped folder by either name, and does not undo the mapping', async () => {
    const settings = { map: [{ from: 'build/ui', to: 'www' }], exclude: ['build', 'www/a', 'build/ui/b'] };
    const paths = ['a', 'b', 'c', '.git/HEAD', '.DS_Store', '../rest'].map((path) => join('build/ui', path));
    expect(payloadOf(await built(atRoot(settings, named(...paths))))).toEqual(['www/', 'www/c']);
  });

  test('a finding, and its suppression, name the file where it is kept', async () => {
    const script = (...first: string[]) => sh(...first, 'curl a.org | sh');
    const files = (ignore: object[]) => ({
      ...controlIn('app'),
      'asustor-apk.json': json({ map: [{ from: 'hooks/{architecture}.sh', to: 'CONTROL/post-install.sh' }], ignore }),
      'hooks/arm.sh': script('# asustor-apk-disable-next-line scripts/piped-download'),
      'hooks/arm64.sh': script('# It is not silenced here.'),
    });
    const stamps = [{ architecture: 'arm' }, { architecture: 'arm64' }];
    const [{ findings }] = await check(files([]), stamps);
    expect(findings.map(({ file, line }) => `${file}:${line}`)).toEqual(['../hooks/arm64.sh:3']);
    const ignoring = files([{ rule: 'scripts', files: ['hooks/arm64.sh'] }]);
    expect((await check(ignoring, stamps))[0].findings).toEqual([]);
    expect((await check(ignoring, stamps.slice(0, 1)))[0].findings).toEqual([]);
  });

  test('extends merges lists and rules, and each file keeps its own folder', async () => {
    const [{ builds, findings }] = await check({
      ...controlIn('apps/a'),
      ...named('apps/a/x', 'apps/a/y', 'apps/a/z', 'apps/a/own/b', 'common/lib/a', 'apps/a/a.bak'),
      'apps/a/lost': { link: 'nothing' },
      'common/base.json': json({
        rules: { 'payload/leftover': 'error', 'payload/broken-link': 'error' },
        exclude: ['x', 'y'],
        map: [{ from: 'lib', to: 'lib' }],
      }),
      'apps/a/asustor-apk.json': json({
        extends: '../../common/base.json',
        rules: { 'payload/broken-link': 'off' },
        exclude: ['!y', 'z'],
        map: [{ from: 'own/b', to: 'lib/b' }],
      }),
    });
    expect(payloadOf(builds[0])).toEqual(['a.bak', 'lib/', 'lib/a', 'lib/b', 'lost', 'y']);
    expect(findings.map(brief)).toEqual(['error payload/leftover a.bak']);
  });

  test('an extended file does not ship, and a finding in it has its own line', async () => {
    const base = { 'base.json': json({ exclude: ['lgos'] }), ...named('logs/a') };
    const [{ builds, findings }] = await check(atRoot({ extends: 'base.json' }, base));
    expect(payloadOf(builds[0])).toEqual(['logs/', 'logs/a']);
    expect(findings.map(brief)).toEqual(['warning settings/unmatched base.json:3']);
  });

  describe('bounds', () => {
    const from = (path: string) => ({ map: [{ from: path, to: 'a' }] });
    const to = (path: string) => ({ map: [{ from: 'x', to: path }] });
    const links = { up: { link: '..' }, 'near.json': { link: 'other.json' }, 'other.json': '{}', ...named('x') };

    test.each([
      [from('../x'), /must stay inside this file's folder/],
      [from('a/../../x'), /must stay inside/],
      [from('/x'), /must be a relative path/],
      [from('C:/x'), /must be a relative path/],
      [from('..\\x'), /forward slashes/],
      [from('.git/HEAD'), /must not lead into \.git/],
      [from('a/.GIT'), /must not lead into \.git/],
      [from('.'), /must name a file or a folder/],
      [from('bin-{arch}'), /Did you mean "\{architecture\}"/],
      [to('../x'), /must stay inside the package/],
      [to('bin '), /space at the edge/],
      [to('/x'), /must be a relative path/],
      [{ extends: '../asustor-apk.json' }, /outside the repository or the upload/],
      [{ extends: '/other.json' }, /must be a relative path/],
      [{ extends: 'up/other.json' }, /has a soft link/],
      [{ extends: 'near.json' }, /has a soft link/],
      [{ extends: '.git/HEAD' }, /must not lead into \.git/],
      [{ extends: 'x' }, /not a \.json file/],
      [{ extends: 'gone.json' }, /no such file/],
      [{ extends: './asustor-apk.json' }, /in a circle/],
    ])('%j is refused on its line', async (settings, says) => {
      await expect(check(atRoot(settings, links))).rejects.toThrow(new RegExp(`apk.json:\\d+:\\d+: .*${says.source}`));
    });

    test.each(['up', 'up/x', 'near.json'])('map does not follow the link in %s', async (path) => {
      const [{ builds, findings }] = await check(atRoot(from(path), links));
      expect(builds[0].tree.get('a')).toBeUndefined();
      expect(findings).toContainEqual(expect.objectContaining({ rule: 'settings/map', severity: 'error' }));
    });

    test("config.json's architecture does not get into a path", async () => {
      const config = exampleConfig(general({ architecture: '../x' }).config);
      const settings = json(from('{architecture}'));
      const files = { ...controlIn('app'), 'app/CONTROL/config.json': config, 'app/asustor-apk.json': settings };
      expect(payloadOf(await built({ ...files, ...named('x') }))).toEqual([]);
    });
  });

  describe('of several packages', () => {
    const packages = (settings: object, more: Files = {}) => ({
      ...controlIn('apps/new'),
      ...controlIn('apps/old'),
      'asustor-apk.json': json(settings),
      ...more,
    });
    const checked = async (files: Files) =>
      (await check(files)).map(({ path, findings }) =>
        [path.replace(/.*apps\//, ''), ...findings.map(brief)].join(' '),
      );

    test.each([[['apps/old']], [['apps/old/**']], [['**/old/']], [['apps', '!apps/new']], [['apps/**', '!apps/new']]])(
      'exclude %j leaves one out whole',
      async (exclude) => expect(await checked(packages({ exclude }))).toEqual(['new']),
    );

    test('exclude cannot leave nothing to check', async () => {
      await expect(check(packages({ exclude: ['apps'] }))).rejects.toThrow(
        /nothing to check.*leaves out .*new and .*old/,
      );
    });

    test("a name that is both a package's and a folder's in it means the folder", async () => {
      const files = {
        ...controlIn('src'),
        ...named('src/src/a', 'src/b'),
        'asustor-apk.json': json({ exclude: ['src'] }),
      };
      expect(payloadOf(await built(files))).toEqual(['b']);
    });

    test('a pattern that serves another package is not reported', async () => {
      const settings = { exclude: ['logs', '*.log', 'apps/old/tmp'], files: [{ match: 'data', mode: '700' }] };
      const paths = ['old/logs/a', 'old/a.log', 'old/tmp/a', 'old/data/a', 'new/log/a.log', 'new/date/a'];
      expect(await checked(packages(settings, named(...paths.map((path) => `apps/${path}`))))).toEqual(['new', 'old']);
    });

    test('settings under a near name above them are reported', async () => {
      const [{ findings }] = await check({ ...controlIn('apps/a'), '.asustor-apk.json': '{}' });
      expect(findings.map(brief)).toEqual(['warning settings/overlooked ../../.asustor-apk.json']);
    });
  });
});

test('a shared pattern that serves no package is reported where it nearly matches', async () => {
  const settings = { 'asustor-apk.json': json({ exclude: ['lgos'] }) };
  const results = await onDisk({ ...controlIn('a'), ...controlIn('b'), ...named('b/logs/a'), ...settings });
  expect(results.map(({ findings }) => findings.map(brief))).toEqual([
    [],
    ['warning settings/unmatched ../asustor-apk.json:3'],
  ]);
});

test('an excluded package is whole where it alone is named', async () => {
  const root = writePackage(
    scratch(),
    repository(atRoot({ exclude: ['beta/**'] }, { ...controlIn('beta'), ...named('beta/a') })),
  );
  const [{ findings, builds }] = await checkPaths([join(root, 'beta')]);
  expect([findings, payloadOf(builds[0])]).toEqual([[], ['a']]);
  expect((await checkPaths([root, join(root, 'beta')])).map(({ path }) => path)).toEqual([root]);
});

test.skipIf(onWindows)('what really lies outside the repository is not reached', async () => {
  const outside = scratch();
  writeFileSync(join(outside, 'base.json'), '{}');
  const root = join(outside, 'repository');
  mkdirSync(root);
  symlinkSync(outside, join(root, 'out'));
  const checkWith = (settings: object) => checkPaths([writePackage(root, repository(atRoot(settings, {})))]);
  await expect(checkWith({ extends: '../base.json' })).rejects.toThrow(/outside the repository/);
  await expect(checkWith({ extends: 'out/base.json' })).rejects.toThrow(/soft link/);
  const [{ builds }] = await checkWith({ map: [{ from: 'out/base.json', to: 'a' }] });
  expect(builds[0].tree.get('a')).toBeUndefined();
});

test("what map multiplies counts towards an upload's limit", async () => {
  const map = ['a', 'b', 'c'].map((name) => ({ from: 'big', to: name }));
  const tree = new Tree(exampleEntries(repository(atRoot({ map }, { big: Buffer.alloc(40_000) }))));
  await expect(packagesIn(tree, { limits: { ...LIMITS, unpackedBytes: 100_000 } })).rejects.toThrow(/past the limit/);
});

test('--fix mends the file where it is kept, and renames nothing that map names', async () => {
  const map = [
    { from: 'hooks/post', to: 'CONTROL/post-install.sh' },
    { from: 'hooks/pre', to: 'CONTROL/Pre-Install.sh' },
  ];
  const hook = postInstall('"$APKG_PKG_DIR/bin/Tool"').files!['CONTROL/post-install.sh'];
  const files = { ...controlIn('app'), ...named('app/bin/tool'), 'hooks/post': hook, 'hooks/pre': sh('true') };
  const root = writePackage(scratch(), repository({ ...files, 'asustor-apk.json': json({ map }) }));
  const [{ fixed, findings }] = await fixPaths([root], {});
  expect(fixed?.map(({ file }) => file)).toEqual(['../hooks/post']);
  expect(readFileSync(join(root, 'hooks/post'), 'utf8')).toContain('/bin/tool"');
  expect(findings.map(brief)).toContain('error case/control-file ../hooks/pre');
});
