// What a release is called, what it says and how it is marked.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { APK, job, named, ON_TAG, onPullRequest, SHA } from './support/runner';

const RELEASE = { release: 'true', 'upload-artifact': 'false' };
const RELEASES = 'https://github.localhost/acme/apps/releases';
const onTag = (tag: string) => ({ ref: `refs/tags/${tag}` });

async function afterRelease(tag: string) {
  const setup = await job();
  setup.api.addRelease({ tag_name: tag });
  return setup;
}

describe('Latest', () => {
  it.each([
    ['v2.0.0-rc1', {}, true, false],
    ['v2.0.0-rc1', { prerelease: 'false' }, false, true],
    ['v2.0.0-rc1', { 'make-latest': 'true' }, true, false],
    ['v2.0.0', { prerelease: 'true' }, true, false],
    ['v2.0.0', { 'make-latest': 'false' }, false, false],
    ['2.6.13-o1', {}, false, true],
    ['3.6a-1', {}, false, true],
    ['v1.9.7', {}, false, false],
    ['v1.9.7', { 'make-latest': 'true' }, false, true],
    ['v1.9.7', { 'make-latest': 'legacy' }, false, false],
  ])('after v1.10.0, %s with %j (pre-release: %s, Latest: %s)', async (tag, inputs, prerelease, isLatest) => {
    const { run, api } = await afterRelease('v1.10.0');
    expect((await run({ ...RELEASE, version: tag, ...inputs }, onTag(tag))).errors).toEqual([]);
    expect(api.releases[1]).toMatchObject({ draft: false, prerelease });
    expect(api.latest?.tag_name).toBe(isLatest ? tag : 'v1.10.0');
  });

  it("takes no word of the package's name for a pre-release's", async () => {
    const { run, api } = await job({ package: named('pre-notes') });
    const { warnings } = await run(RELEASE, onTag('pre-notes-v1.2.0'));
    expect([warnings, api.latest?.tag_name]).toEqual([[], 'pre-notes-v1.2.0']);
  });
});

describe('draft', () => {
  it('true gathers the files of several steps, and false publishes them', async () => {
    const { run, api } = await job();
    api.hasImmutableReleases = true;
    await run({ ...RELEASE, draft: 'true', architecture: 'arm' }, ON_TAG);
    const { outputs } = await run({ ...RELEASE, architecture: 'arm64' }, { ...ON_TAG, env: { GITHUB_RUN_ID: '43' } });
    expect(api.releases).toMatchObject([{ draft: true, tag_name: 'v1.2.0', body: 'First release.' }]);
    expect(outputs['release-url']).toBe(`${RELEASES}/tag/untagged-1001`);
    await run({ ...RELEASE, draft: 'false', architecture: 'x86-64' }, ON_TAG);
    expect(api.releases).toMatchObject([{ draft: false, tag_name: 'v1.2.0', assets: { length: 6 } }]);
  });

  it('true never takes back a published release', async () => {
    const { run, api } = await afterRelease('v1.2.0');
    await run({ ...RELEASE, draft: 'true', 'release-name': 'Notes' }, ON_TAG);
    expect(api.releases).toMatchObject([{ draft: false, name: 'Notes' }]);
  });
});

describe('the name and the notes', () => {
  const NOTES = '## New\n\nThanks, @octocat. <b>Größer</b>';
  const GIVEN = { ...RELEASE, 'release-name': 'Notes 1.2', 'release-notes-file': 'NEWS.md' };

  it.each(['utf8', 'utf16le'] as const)('come from the inputs, with the Markdown as it is, in %s', async (encoding) => {
    const { run, api, workspace } = await job();
    writeFileSync(join(workspace, 'NEWS.md'), `\ufeff${NOTES.replaceAll('\n', '\r\n')}\r\n`, encoding);
    await run(GIVEN, ON_TAG);
    expect(api.releases).toMatchObject([{ name: 'Notes 1.2', body: NOTES }]);
  });

  it('change on a release that exists only where they are given', async () => {
    const { run, api, write } = await job();
    const theirs = { name: 'Mine', body: 'My notes', prerelease: true };
    api.addRelease({ tag_name: 'v1.2.0', ...theirs });
    await run(RELEASE, ON_TAG);
    expect(api.releases).toMatchObject([theirs]);
    write('NEWS.md', NOTES);
    await run({ ...GIVEN, prerelease: 'false', 'make-latest': 'true' }, ON_TAG);
    expect(api.latest).toMatchObject({ name: 'Notes 1.2', body: NOTES, prerelease: false });
  });

  it('are not looked for in a run that releases nothing', async () => {
    expect((await (await job()).run({ ...GIVEN, release: 'false' })).errors).toEqual([]);
  });
});

it('gives the addresses of the published release and of each file', async () => {
  const { run } = await job();
  const { outputs } = await run({ ...RELEASE, version: '1.2.0+b', architecture: 'arm arm64' }, ON_TAG);
  const urls = ['arm', 'arm64'].map((name) => `${RELEASES}/download/v1.2.0/notes_1.2.0%2Bb_${name}.apk`);
  expect(outputs).toMatchObject({ 'release-url': `${RELEASES}/tag/v1.2.0`, 'download-url': urls[0] });
  expect(JSON.parse(outputs.packages)[0].apks.map(({ downloadUrl }) => downloadUrl)).toEqual(urls);
});

describe('the version', () => {
  it('is warned of where the tag names another, and the file is still released', async () => {
    const { run, api } = await job();
    const { status, warnings } = await run(RELEASE, onTag('v1.3.0'));
    expect([status, warnings]).toEqual([0, [expect.stringMatching(/v1\.3\.0.* 1\.2\.0.*ref_type == 'tag' &&/)]]);
    expect(api.releases[0].assets[0].name).toBe(APK);
  });

  it("is not warned of where the tag names one package's of several", async () => {
    const { run } = await job({ a: { config: { general: { package: 'a', version: '3.0' } } }, b: {} });
    expect((await run(RELEASE, ON_TAG)).warnings).toEqual([]);
  });

  it('from github.ref_name is answered with the right form, on a branch and on a pull request', async () => {
    const { run, apks } = await job();
    const form = expect.stringContaining("${{ github.ref_type == 'tag' && github.ref_name || '' }}");
    expect(await run({ version: 'main' })).toMatchObject({ status: 0, warnings: [form] });
    expect(await run({ version: '7/merge' }, onPullRequest())).toMatchObject({ status: 1, errors: [form] });
    expect(await run({ version: '' }, onPullRequest())).toMatchObject({ status: 0, warnings: [] });
    expect(apks()).toEqual([APK, 'notes_main_any.apk']);
  });
});

describe("on a commit whose workflows differ from the default branch's", () => {
  it('a tag that exists is released', async () => {
    const { run, api } = await job();
    api.withOtherWorkflows = [SHA];
    api.tags.set('v1.2.0', SHA);
    expect((await run({ ...RELEASE, release: 'v1.2.0' })).errors).toEqual([]);
  });

  it('a new tag is refused with the real cause, which is not given for another commit', async () => {
    const { run, api } = await job();
    api.withOtherWorkflows = [SHA];
    expect((await run({ ...RELEASE, release: 'v1.2.0' })).errors).toEqual([
      expect.stringMatching(/Resource not accessible.*\.github\/workflows.*Push the tag/),
    ]);
    Object.assign(api, { withOtherWorkflows: [], isReadOnly: true });
    const { errors } = await run({ ...RELEASE, release: 'v1.2.0' });
    expect(errors).toEqual([expect.stringContaining('"contents: write"')]);
    expect(errors[0]).not.toContain('workflows');
  });
});
