import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeApk } from '../../src/apk/write/write-apk';
import { examplePackage } from '../../src/lint/example';
import { scratch } from '../helpers/disk';
import { lacksSandbox } from '../rehearsal/support';
import { NOT_FOUND, refuse } from './support/rest';
import { TOKEN } from './support/rest-api';
import { APK, HEAD_SHA, job, named, ON_TAG, onPullRequest, SHA } from './support/runner';
import { BAD_GATEWAY } from './support/stand-in';

const PREVIOUS = { previous: 'release', 'upload-artifact': 'false' };
const WITH_PORT = { config: { register: { port: [39876, 39877] } } };

async function apkOf(general, files = {}) {
  const path = join(scratch(), 'old.apk');
  await writeApk(examplePackage({ config: { general }, files }), path);
  return readFileSync(path);
}

/** Adds a release with one .apk, under its usual name. */
async function publish(api, version, { architecture = 'any', name = 'notes', files = {}, ...fields } = {}) {
  const release = api.addRelease({ tag_name: `v${version}`, ...fields });
  const bytes = await apkOf({ package: name, version, architecture }, files);
  api.addAsset(release, `${name}_${version}_${architecture}.apk`, bytes);
  return release;
}

const comparedWith = (summary) => [...summary.matchAll(/^That compares .* with `(\S+?)[ `]/gm)].map(([, name]) => name);
const titles = ({ annotations }) => annotations.map(({ title }) => title).sort();

describe('previous: release', () => {
  it('says in the log, the summary and the comment what changed, and sends the token to the API alone', async () => {
    const { run, api, apks } = await job({ package: WITH_PORT });
    await publish(api, '1.0.0');
    await publish(api, '1.1.0');
    const temp = scratch();
    const ran = await run({ ...PREVIOUS, comment: 'true' }, { ...onPullRequest(), env: { RUNNER_TEMP: temp } });
    expect([ran.status, ran.warnings, apks(), readdirSync(temp)]).toEqual([0, [], [APK], []]);
    for (const text of [ran.log, ran.summary, api.comments[0].body]) {
      expect(text).toMatch(/notes 1\.1\.0.* to .*1\.2\.0[^]*port.*39877/);
      expect(text).toContain('notes_1.1.0_any.apk of the release v1.1.0');
    }
    expect(ran.summary).toContain(`/blob/${SHA}/package/CONTROL/config.json#L`);
    expect(api.storage.requests).toHaveLength(1);
    expect(JSON.stringify(api.storage.requests.map(({ url, headers }) => [url, headers]))).not.toContain(TOKEN);
  });

  it('keeps a long diff of many packages within a comment, with what is new for a NAS', async () => {
    const lines = Array.from({ length: 400 }, (_, index) => `echo ${index} ${'word '.repeat(40)}`);
    const files = { 'CONTROL/post-install.sh': `#!/bin/sh\n${lines.join('\n')}\n` };
    const names = Array.from({ length: 9 }, (_, index) => `app${index}`);
    const packages = Object.fromEntries(names.map((name) => [name, { ...named(name), files }]));
    const { run, api } = await job({ ...packages, notes: WITH_PORT });
    for (const name of [...names, 'notes']) await publish(api, '1.1.0', { name, tag_name: name });
    const { warnings } = await run({ ...PREVIOUS, pack: 'false', comment: 'true' }, onPullRequest());
    expect([warnings, comparedWith(api.comments[0].body)[0]]).toEqual([[], 'notes_1.1.0_any.apk']);
    expect(api.comments[0].body).toMatch(/39877[^]*Cut at GitHub's size limit[^]*The log has \d more comparison/);
  });

  it.each([
    ['no release yet', () => undefined, 'has no earlier release'],
    ['a draft alone', (api) => publish(api, '1.1.0', { draft: true }), 'has no earlier release'],
    ['a release with no asset', (api) => api.addRelease({ tag_name: 'v1' }), 'No earlier release has an .apk of notes'],
    ["another app's release", (api) => publish(api, '1.1.0', { name: 'notes-pro' }), 'of notes for any'],
    ["another processor's file", (api) => publish(api, '1.1.0', { architecture: 'arm' }), 'of notes for any'],
  ])('with %s it says so, and passes', async (_, prepare, words) => {
    const { run, api, apks } = await job();
    await prepare(api);
    const { status, warnings, log, summary } = await run(PREVIOUS);
    expect([status, warnings, apks(), api.storage.requests]).toEqual([0, [], [APK], []]);
    expect(log).toContain(words);
    expect(summary).toContain('Not compared with a previous version');
  });

  it('finds each app and processor its own file, on any page, and lists each page once', async () => {
    const { run, api } = await job({ notes: {}, wiki: named('wiki') });
    await publish(api, '0.9', { name: 'wiki' });
    await publish(api, '1.0', { architecture: 'arm64' });
    await publish(api, '1.1', { architecture: 'arm' });
    for (let index = 0; index < 120; index++) api.addRelease({ tag_name: `other-${index}` });
    api.addAsset(api.addRelease({ tag_name: 'failed' }), 'notes_1.1.5_arm.apk', Buffer.alloc(0), 'starter');
    const { status, summary } = await run({ ...PREVIOUS, architecture: 'arm, arm64' });
    expect([status, comparedWith(summary)]).toEqual([
      0,
      ['notes_1.1_arm.apk', 'notes_1.0_arm64.apk', 'wiki_0.9_any.apk', 'wiki_0.9_any.apk'],
    ]);
    expect([api.lines(/releases$/).length, api.storage.requests.length]).toEqual([2, 3]);
  });

  it('goes by the day of publishing, and by content where a name says nothing', async () => {
    const { run, api } = await job();
    const late = api.addRelease({ tag_name: 'late', published_at: '2026-02-01T00:00:00Z' });
    api.addAsset(late, 'android.apk', Buffer.from('not ours'));
    api.addAsset(late, 'nas.apk', await apkOf({ version: '1.1.0' }));
    await publish(api, '1.0.0', { published_at: '2026-01-01T00:00:00Z' });
    expect(comparedWith((await run(PREVIOUS)).summary)).toEqual(['nas.apk']);
  });

  it("works with a fork's token, which only reads", async () => {
    const { run, api } = await job();
    await publish(api, '1.1.0');
    api.isReadOnly = true;
    const { status, summary } = await run(PREVIOUS, onPullRequest(HEAD_SHA, 'someone/apps'));
    expect([status, comparedWith(summary)]).toEqual([0, ['notes_1.1.0_any.apk']]);
  });

  it('follows a repository that has moved with the token, and the next redirect without it', async () => {
    const { run, api } = await job();
    await publish(api, '1.1.0');
    api.intercept(/assets\/\d+$/, (_, { url }) => ({ status: 301, body: '', headers: { location: `${url}?moved` } }));
    expect(comparedWith((await run(PREVIOUS)).summary)).toHaveLength(1);
    expect(api.storage.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
  });

  it('tries again after a 502, a dropped connection and a file that arrives damaged', async () => {
    const { run, api } = await job();
    await publish(api, '1.1.0');
    api.intercept(/releases$/, () => BAD_GATEWAY);
    api.storage.intercept(/./, () => 'drop');
    api.storage.intercept(/./, (serve) => ({ ...serve(), body: Buffer.from(serve().body).reverse() }));
    const { warnings, summary } = await run(PREVIOUS);
    expect([warnings, comparedWith(summary)]).toEqual([[], ['notes_1.1.0_any.apk']]);
  });

  const always = (pattern, reply) => (api) => api.intercept(pattern, () => reply, Infinity);
  it.each([
    ['a private repository that the token may not read', always(/releases$/, NOT_FOUND), '"contents: read"'],
    ['an API that is down', always(/assets/, BAD_GATEWAY), '502'],
    ['an answer that quotes the token', always(/releases$/, refuse(400, `Bad ${TOKEN}`)), 'Bad \\*'],
    [
      'an asset that is no package',
      (api) => (api.releases[0].assets[0].bytes = Buffer.from('PK')),
      'notes_1.1.0_any.apk of the release v1.1.0: The file is cut short',
    ],
  ])('%s is one warning, and the package is still packed', async (_, spoil, words) => {
    const { run, api, apks } = await job();
    await publish(api, '1.1.0');
    spoil(api);
    const { status, warnings, summary } = await run({ ...PREVIOUS, architecture: 'arm, arm64' });
    expect([status, warnings, apks().length]).toEqual([0, [expect.stringMatching(words)], 2]);
    expect(summary).toContain('Cannot fetch the previous release');
    expect(summary.replaceAll('\\', '')).not.toContain(TOKEN);
  });

  it('reports a version that falls, and one that is unchanged only for a release', async () => {
    const { run, api } = await job();
    await publish(api, '1.2.0', { tag_name: 'first' });
    expect(titles(await run({ ...PREVIOUS, version: '1.1.0' }))).toEqual(['version/lower']);
    expect(titles(await run(PREVIOUS))).toEqual([]);
    const ran = await run({ ...PREVIOUS, release: 'true', 'fail-on': 'warning' }, ON_TAG);
    expect([ran.status, titles(ran)]).toEqual([1, ['version/same-changelog', 'version/unchanged']]);
    expect(api.releases).toHaveLength(1);
  });

  it('does not take a release for its own previous one when its job runs again', async () => {
    const { run, api } = await job();
    await publish(api, '1.1.0', { files: { 'CONTROL/changelog.txt': 'Older.\n' } });
    await publish(api, '1.2.0');
    const ran = await run({ ...PREVIOUS, release: 'true' }, ON_TAG);
    expect([ran.status, titles(ran), comparedWith(ran.summary)]).toEqual([0, [], ['notes_1.1.0_any.apk']]);
  });
});

describe('previous, as a path or a glob', () => {
  async function withOld(...builds) {
    const made = await job({ package: WITH_PORT });
    mkdirSync(join(made.workspace, 'old'));
    for (const [name, general] of builds) made.write(`old/${name}`, await apkOf(general));
    return { ...made, run: (previous, more = {}) => made.run({ ...PREVIOUS, previous, ...more }) };
  }

  it("takes the package's own file among several, and asks GitHub nothing", async () => {
    const { run, api } = await withOld(['a.apk', { package: 'wiki' }], ['b.apk', { version: '1.1.0' }]);
    expect(comparedWith((await run('old/*.apk')).summary)).toEqual(['old/b.apk']);
    expect(api.requests).toEqual([]);
  });

  it('compares with a file that packing then replaces', async () => {
    const { run } = await withOld([APK, {}]);
    expect((await run(`old/${APK}`, { 'out-dir': 'old' })).summary).toMatch(/Newly done[^]*39877/);
  });

  it('passes where a glob matches nothing, as before a first release', async () => {
    const { status, log } = await (await withOld()).run('old/*.apk');
    expect([status, log]).toEqual([0, expect.stringContaining('"old/*.apk" matches no .apk of notes')]);
  });

  it.each([
    ['releases', 'There is no "releases".*the word release'],
    ['old/*', 'more than one.*old/a.apk and old/b.apk'],
  ])('fails for %s', async (previous, words) => {
    const { status, errors } = await (await withOld(['a.apk', {}], ['b.apk', {}])).run(previous);
    expect([status, errors]).toEqual([1, [expect.stringMatching(words)]]);
  });
});

it.skipIf(await lacksSandbox())('the rehearsal upgrades from "previous", unless "rehearse-from" is given', async () => {
  const files = { 'CONTROL/post-install.sh': '#!/bin/sh\necho Installed\n' };
  const { run, api, read, write } = await job({ package: { files } });
  await publish(api, '1.1.0', { files });
  write('older.apk', await apkOf({ version: '1.0.0' }, files));
  const upgradedFrom = async (more) => {
    await run({ ...PREVIOUS, rehearse: 'true', pack: 'false', 'json-file': 'report.json', ...more });
    return JSON.parse(read('report.json').toString()).packages[0].rehearsal.from;
  };
  expect(await upgradedFrom({})).toBe('1.1.0');
  expect(await upgradedFrom({ 'rehearse-from': 'older.apk' })).toBe('1.0.0');
});
