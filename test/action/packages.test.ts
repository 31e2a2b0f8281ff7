import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { exampleConfig } from '../../src/lint/example';
import { cli } from '../helpers/cli';
import { scratch } from '../helpers/disk';
import { sha256 } from './support/artifact-service';
import { APK, BROKEN, job, named, RUN_URL } from './support/runner';

const pathsOf = ({ outputs }) => JSON.parse(outputs.packages).map(({ path }) => path);
const LINT = { pack: 'false' };

describe('with no inputs', () => {
  it('packs, uploads the .apk itself, and sets its outputs', async () => {
    const { run, read, service, api } = await job();
    const { status, outputs, summary, errors, warnings } = await run({ token: undefined });
    expect({ status, errors, warnings }).toEqual({ status: 0, errors: [], warnings: [] });
    expect(service.names).toEqual([APK]);
    expect(service.artifacts[0].bytes).toEqual(read(APK));
    const [hash, url] = [sha256(read(APK)), `${RUN_URL}/artifacts/101`];
    expect(outputs).toMatchObject({ 'apk-path': APK, 'apk-name': APK, sha256: hash, errors: '0', warnings: '0' });
    expect(outputs).toMatchObject({ 'artifact-id': '101', 'artifact-url': url });
    const apk = { path: APK, name: APK, architecture: 'any', size: read(APK).length, sha256: hash };
    expect(JSON.parse(outputs.packages)).toMatchObject([
      {
        path: 'package',
        package: 'notes',
        version: '1.2.0',
        errors: 0,
        apks: [{ ...apk, artifactId: 101, artifactUrl: url }],
      },
    ]);
    expect(summary).toContain(`[\`${APK}\`](${url})`);
    expect(api.requests).toEqual([]);
  });

  it('takes only the folder "package" if that is one, else every package', async () => {
    expect(pathsOf(await (await job({ package: {}, other: named('other') })).run(LINT))).toEqual(['package']);
    expect(pathsOf(await (await job({ 'package/a': named('a'), b: named('b') })).run(LINT))).toEqual([
      'b',
      'package/a',
    ]);
  });

  it('fails in a workspace with no package', async () => {
    const { status, annotations } = await (await job({})).run();
    expect(status).toBe(1);
    expect(annotations.map(({ title }) => title)).toEqual([expect.stringMatching(/^layout\//)]);
  });

  it('gives the same file again when the workspace is the package', async () => {
    const { run } = await job({ '.': {} });
    const [first, second] = [await run(), await run({ overwrite: 'true' })];
    expect([first.status, second.status]).toEqual([0, 0]);
    expect(second.outputs.sha256).toBe(first.outputs.sha256);
  });
});

it('stands in for asustor-contrib/ga-package-asustor-app', async () => {
  const { run, apks } = await job({ src: {} });
  const { status, outputs } = await run({ 'apkg-dir': 'src', 'out-dir': './build//dist/' });
  expect(status).toBe(0);
  expect(apks('build/dist')).toEqual([APK]);
  expect(Object.fromEntries(Object.entries(outputs).filter(([name]) => name.startsWith('apkg-')))).toEqual({
    'apkg-file-name': APK,
    'apkg-file-path': `build/dist/${APK}`,
    'apkg-app-info-general-package': 'notes',
    'apkg-app-info-general-name': 'Notes',
    'apkg-app-info-general-version': '1.2.0',
    'apkg-app-info-general-developer': 'Notes project',
    'apkg-app-info-general-maintainer': 'Notes project',
    'apkg-app-info-general-email': 'notes@example.org',
    'apkg-app-info-general-website': 'https://example.org/notes',
    'apkg-app-info-general-architecture': 'any',
    'apkg-app-info-general-firmware': '4.0.0',
  });
});

describe('path', () => {
  it.each([
    ['apps/*', ['apps/a', 'apps/b']],
    ['apps/**', ['apps/a', 'apps/b']],
    ['apps/{b,a}/', ['apps/a', 'apps/b']],
    ['  apps/b\r\n\r\n./apps/*\r\n', ['apps/b', 'apps/a']],
    ['apps/*\n!apps/a', ['apps/b']],
    ['# The apps\napps/*\n! apps/a/', ['apps/b']],
    ['!apps', ['odd[1]']],
    ['odd[1]', ['odd[1]']],
  ])('%j names %j', async (path, expected) => {
    const { run, write, workspace } = await job({ 'apps/a': named('a'), 'apps/b': named('b'), 'odd[1]': named('c') });
    write('apps/README.md', 'Two apps.');
    mkdirSync(join(workspace, 'apps/docs'));
    const ran = await run({ ...LINT, path });
    expect([ran.errors, pathsOf(ran)]).toEqual([[], expected]);
  });

  it("may start with the workspace's own path, in the system's spelling", async () => {
    const { run, workspace } = await job({ 'apps/a': named('a'), 'apps/b': named('b'), c: named('c') });
    const path = [join(workspace, 'c'), `${workspace}/apps/*`, `!${join(workspace, 'apps', 'a')}`].join('\n');
    expect(pathsOf(await run({ ...LINT, path }))).toEqual(['c', 'apps/b']);
  });

  it('fails when its exclusions leave nothing', async () => {
    const { status, errors } = await (await job()).run({ path: 'package\n!pack*' });
    expect([status, errors]).toEqual([1, [expect.stringContaining('leave out every package')]]);
  });

  it('lints an .apk, and neither packs nor uploads it', async () => {
    const { run, service } = await job();
    await run({ 'out-dir': 'out', 'upload-artifact': 'false' });
    const ran = await run({ path: 'out/*.apk' });
    expect([ran.errors, pathsOf(ran), service.requests]).toEqual([[], [`out/${APK}`], []]);
    expect(ran.outputs).toMatchObject({ 'apk-path': '', 'apkg-app-info-general-package': 'notes' });
  });

  it('puts the faults of an .apk on that file', async () => {
    const { run, write } = await job({ package: { config: { register: { port: [8000] } } } });
    await run({ 'fail-on': 'never', 'upload-artifact': 'false' });
    write('cut.apk', 'PK');
    const { status, annotations } = await run({ path: `${APK}\ncut.apk` });
    expect(status).toBe(1);
    expect(annotations.filter(({ command }) => command === 'error')).toMatchObject([
      { title: 'ports/reserved', file: APK, message: expect.stringMatching(/^CONTROL\/config\.json:\d+: Port 8000/) },
      { title: expect.stringMatching(/^archive\//), file: 'cut.apk' },
    ]);
  });
});

describe('many packages', () => {
  it('stamps the version and each architecture, and leaves the source alone', async () => {
    const { run, read, apks, service } = await job();
    const { outputs } = await run({ version: 'v2.0.1', architecture: 'x86-64, arm64' });
    expect(service.names).toEqual(['notes_2.0.1_x86-64.apk', 'notes_2.0.1_arm64.apk']);
    expect(apks()).toEqual(service.names.toSorted());
    expect(outputs).toMatchObject({
      'apkg-app-info-general-version': '2.0.1',
      'apkg-app-info-general-architecture': 'x86-64',
    });
    expect(read('package/CONTROL/config.json').toString()).toBe(exampleConfig());
    expect((await run({ path: 'notes_2.0.1_arm64.apk' })).outputs).toMatchObject({
      'apkg-app-info-general-version': '2.0.1',
      'apkg-app-info-general-architecture': 'arm64',
    });
  });

  it('builds the sound ones beside errors, bad settings and paths that lead nowhere', async () => {
    const { run, service } = await job({
      a: BROKEN,
      b: { files: { 'asustor-apk.json': '{"rulez": {}}' } },
      c: named('c'),
    });
    const { status, errors, outputs, summary } = await run({ path: 'a\nb\nmissing\nnone/*\nc' });
    expect(status).toBe(1);
    expect(service.names).toEqual(['c_1.2.0_any.apk']);
    expect(errors).toEqual([
      'Cannot read missing: no such file or folder.',
      'The path "none/*" matches no package folder and no .apk file.',
      expect.stringMatching(/^b was not checked\. .*asustor-apk\.json:1/),
      expect.stringMatching(/^asustor-apk found 1 error/),
    ]);
    expect(outputs).toMatchObject({ 'apk-name': 'c_1.2.0_any.apk', 'apkg-app-info-general-package': 'c', errors: '1' });
    expect(summary).toContain('b was not checked');
  });

  it('reports once a bad settings file that they share', async () => {
    const { run, write } = await job(Object.fromEntries([...'abcde'].map((name) => [name, named(name)])));
    write('asustor-apk.json', '{"rulez": {}}');
    expect((await run()).errors).toEqual([
      expect.stringMatching(/^a, b, c and 2 more packages were not checked\. .*asustor-apk\.json:1/),
    ]);
  });

  it('refuses two with one file name before anything is written', async () => {
    const { run, apks, service } = await job({ a: named('first'), b: {}, c: {} });
    const { status, errors } = await run();
    expect([status, errors]).toEqual([1, [expect.stringContaining(`b and c would both be packed as ${APK}`)]]);
    expect([apks(), service.requests]).toEqual([[], []]);
  });

  it('keeps the files that it wrote before one that it cannot write', async () => {
    const { run, workspace, service } = await job();
    mkdirSync(join(workspace, 'notes_1.2.0_arm64.apk/in-the-way'), { recursive: true });
    const { status, errors, outputs } = await run({ architecture: 'x86-64 arm64' });
    expect([status, errors]).toEqual([1, [expect.stringContaining('notes_1.2.0_arm64.apk')]]);
    expect(service.names).toEqual([outputs['apk-name']]);
  });
});

describe('the settings', () => {
  it('can leave out a whole package', async () => {
    const { run, write } = await job({ a: named('a'), retired: BROKEN });
    write('asustor-apk.json', '{"exclude": ["retired"]}');
    const ran = await run(LINT);
    expect([ran.status, pathsOf(ran)]).toEqual([0, ['a']]);
  });

  it.each([
    [{ 'dry-run': 'true' }, ['--dry-run'], 'bin-arm64/a'],
    [{ 'upload-artifact': 'false' }, [], 'notes_1.2.0_arm64.apk'],
  ])("with include, map and extends give the command's report under %j", async (inputs, flags, named) => {
    const settings = JSON.stringify({ extends: '../base.json', map: [{ from: 'bin-{architecture}', to: 'bin' }] });
    const files = { 'asustor-apk.json': settings, 'bin-arm/a': 'arm', 'bin-arm64/a': 'arm64', 'site/a': '', plans: '' };
    const { run, write, read, workspace } = await job({ package: { files } });
    write('base.json', '{ "include": ["site"] }');
    await run({ ...inputs, architecture: 'arm, arm64', 'json-file': 'report.json' });
    const { stdout } = cli(['pack', '--architecture', 'arm,arm64', '--format', 'json', ...flags], { cwd: workspace });
    expect(read('report.json').toString()).toBe(stdout);
    expect([stdout, JSON.parse(stdout).packages[0].leftOut]).toEqual([
      expect.stringContaining(named),
      ['asustor-apk.json', 'bin', 'plans'],
    ]);
  });

  it('can map a file from outside the package, whose findings are then placed where it is kept', async () => {
    const { run, write } = await job();
    write('tool', '#!/bin/sh\r\necho Ready\r\n');
    write('asustor-apk.json', '{"map": [{"from": "tool", "to": "bin/tool"}]}');
    const { annotations, summary } = await run(LINT);
    expect(annotations).toContainEqual(expect.objectContaining({ title: 'scripts/line-endings', file: 'tool' }));
    expect(summary).toMatch(/\/blob\/a{40}\/tool\b/);
  });
});

describe('findings', () => {
  it('sit on their file and line, fail the step, and stop the packing', async () => {
    const { run, apks } = await job({ 'apps/notes': BROKEN });
    const { status, annotations, log, summary, outputs } = await run(
      {},
      { env: { GITHUB_ACTION_REPOSITORY: 'o/r', GITHUB_ACTION_REF: 'v1' } },
    );
    expect([status, apks(), outputs['apk-path']]).toEqual([1, [], '']);
    expect(annotations).toMatchObject([
      { command: 'error', title: 'config/syntax', file: 'apps/notes/CONTROL/config.json', line: '2', col: '14' },
    ]);
    expect(log).toContain('apps/notes/CONTROL/config.json:2:14');
    expect(summary).toMatch(/\/acme\/apps\/blob\/a{40}\/apps\/notes\/CONTROL\/config\.json#L2\)/);
    expect(summary).toContain('/o/r/blob/v1/docs/rules/config.md#configsyntax)');
  });

  it.each(['itself', 'a link'])(
    'are placed from the root of a checkout in a folder, with the workspace named by %s',
    async (way) => {
      const { run, workspace } = await job({ 'checkout/notes': BROKEN });
      rmSync(join(workspace, '.git'), { recursive: true });
      mkdirSync(join(workspace, 'checkout/.git'));
      const link = join(scratch(), 'link');
      symlinkSync(workspace, link, 'junction');
      const env = { GITHUB_WORKSPACE: way === 'itself' ? workspace : link };
      expect((await run({}, { env })).annotations).toMatchObject([{ file: 'notes/CONTROL/config.json' }]);
    },
  );

  it('follow the settings that "config" names, and "fail-on"', async () => {
    const { run, write } = await job({ package: BROKEN });
    write('mild.json', '{"rules": {"config/syntax": "warning"}}');
    expect(await run({ ...LINT, config: 'mild.json' })).toMatchObject({
      status: 0,
      outputs: { errors: '0', warnings: '1' },
    });
    expect((await run({ ...LINT, config: 'mild.json', 'fail-on': 'warning' })).status).toBe(1);
  });

  it('do not hide that a package has no name to be packed under', async () => {
    const { status, errors } = await (await job({ package: BROKEN })).run({ 'fail-on': 'never' });
    expect([status, errors]).toEqual([1, [expect.stringContaining('package cannot be packed')]]);
  });
});

describe('bad input gets one line and writes nothing', () => {
  it.each([
    [{ 'fail-on': 'warnings' }, 'Did you mean warning?'],
    [{ pack: 'yes' }, 'The input "pack" cannot be "yes". Use true or false.'],
    [{ 'retention-days': '1.5' }, 'whole number of days'],
    [{ 'artifact-name': 'a/b' }, 'The input "artifact-name" cannot be'],
    [{ architecture: 'x86_64' }, 'Did you mean x86-64?'],
    [{ version: '7/merge' }, 'cannot be part of a file name'],
    [{ release: 'refs/heads/main' }, "Give true, false or a tag's name."],
    [{ release: 'main' }, "That is this run's branch, not a tag."],
    [{ 'make-latest': 'yes' }, 'Use true, false or legacy.'],
    [{ prerelease: 'rc' }, 'The input "prerelease" cannot be'],
    [{ release: 'v1', 'release-notes-file': 'NEWS.md' }, 'Cannot read the release notes NEWS.md'],
    [{ release: 'no' }, 'Give true or false'],
    [{ release: 'v1', pack: 'false' }, 'cannot go with "pack: false"'],
    [{ path: 'package', 'apkg-dir': 'other' }, 'two names for one input'],
    [{ token: 'two\nlines' }, 'holds a character that no token has'],
    [{ baseline: 'missing.json' }, 'Cannot read the baseline missing.json'],
    [{ config: 'missing.json' }, 'Cannot read the settings file missing.json'],
    [{ 'out-dir': 'package/CONTROL/config.json' }, 'Cannot make the output folder'],
  ])('%j', async (inputs, message) => {
    const { run, apks } = await job();
    const { status, errors, log } = await run(inputs);
    expect([status, errors, apks()]).toEqual([1, [expect.stringContaining(message)], []]);
    expect(log).not.toMatch(/^\s+at /m);
  });
});
