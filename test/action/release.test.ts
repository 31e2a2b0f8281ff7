import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MEMBERS } from '../../src/apk/format';
import { rendered } from '../helpers/markdown';
import { sha256 } from './support/artifact-service';
import type { RestApi } from './support/rest-api';
import { APK, job, named, ON_TAG, SHA } from './support/runner';
import { BAD_GATEWAY, loseAnswer } from './support/stand-in';

const RELEASE = { release: 'true', 'upload-artifact': 'false' };
const WRITES = /^(POST|PATCH|DELETE)/;
const UPLOAD = /^POST \/uploads/;
const PAIR = [APK, `${APK}.sha256`];

const namesIn = (api: RestApi) => api.releases.map(({ assets }) => assets.map(({ name }) => name).sort());

function expectReleased(api: RestApi, apk: Buffer) {
  expect(api.releases).toMatchObject([{ tag_name: 'v1.2.0', draft: false }]);
  expect(namesIn(api)).toEqual([PAIR]);
  expect(Object.fromEntries(api.releases[0].assets.map(({ name, bytes }) => [name, bytes]))).toEqual({
    [APK]: apk,
    [`${APK}.sha256`]: Buffer.from(`${sha256(apk)}  ${APK}\n`),
  });
}

/** A job whose release holds an earlier build of its package. */
async function changedSinceRelease() {
  const setup = await job();
  await setup.run(RELEASE, ON_TAG);
  setup.write('package/CONTROL/description.txt', 'Keeps long notes.\n');
  return { ...setup, old: setup.read(APK) };
}

describe('creating', () => {
  it.each([false, true])(
    'publishes with the changelog, and a second run changes nothing (immutable: %s)',
    async (immutable) => {
      const { run, api, read } = await job();
      api.hasImmutableReleases = immutable;
      const { errors, summary } = await run(RELEASE, ON_TAG);
      // The second link is the footprint's, to the port.
      const links = [/releases\/tag\/v1\.2\.0$/, /CONTROL\/config\.json#L\d+$/];
      expect([errors, rendered(summary).links]).toEqual([[], links.map((url) => expect.stringMatching(url))]);
      expectReleased(api, read(APK));
      expect(api.releases[0].body).toBe('First release.');
      const writes = api.lines(WRITES);
      expect((await run(RELEASE, ON_TAG)).status).toBe(0);
      expect(api.lines(WRITES)).toEqual(writes);
    },
  );

  it('puts a tag that it is given on the commit of the run, with a section for each package', async () => {
    const { run, api } = await job({ a: named('a'), b: named('b') });
    await run({ ...RELEASE, release: 'builds/nightly' });
    const body = '## a 1.2.0\n\nFirst release.\n\n## b 1.2.0\n\nFirst release.';
    expect(api.releases).toMatchObject([{ tag_name: 'builds/nightly', target_commitish: SHA, body }]);
  });

  it("keeps a changelog's HTML and mentions as text, within the limit for notes", async () => {
    const changelog = `Thanks @octocat\r\n\r\n<img src=x>\r\n${'- A fix.\r\n'.repeat(20_000)}`;
    const { run, api } = await job({ package: { files: { 'CONTROL/changelog.txt': changelog } } });
    expect((await run(RELEASE, ON_TAG)).errors).toEqual([]);
    const { tags, html } = rendered(api.releases[0].body);
    expect([...tags]).toEqual(['pre', 'code']);
    expect(html).toContain('Thanks @octocat');
  });

  it("finds a person's draft on a later page, and leaves it a draft", async () => {
    const { run, api } = await job();
    const draft = api.addRelease({ tag_name: 'v1.2.0', draft: true, body: 'My notes' });
    for (let index = 0; index < 120; index++) api.addRelease({ tag_name: `old-${index}` });
    await run(RELEASE, ON_TAG);
    expect(api.releases).toHaveLength(121);
    expect(draft).toMatchObject({ draft: true, body: 'My notes', assets: PAIR.map((name) => ({ name })) });
  });

  it('names the checksum as GitHub names the file', async () => {
    const { run, api } = await job();
    const inputs = { ...RELEASE, version: '1~rc+2', 'fail-on': 'never' };
    await run(inputs, ON_TAG);
    await run(inputs, ON_TAG);
    expect(namesIn(api)).toEqual([['notes_1.rc+2_any.apk', 'notes_1.rc+2_any.apk.sha256']]);
    expect(api.releases[0].assets[1].bytes.toString()).toMatch(/ {2}notes_1\.rc\+2_any\.apk\n$/);
  });

  it('releases nothing from a package with errors, even one that is packed', async () => {
    const { run, api, apks } = await job({
      a: { config: { general: { package: 'a' }, register: { port: [8000] } } },
      b: {},
    });
    const { warnings } = await run({ ...RELEASE, 'fail-on': 'never' }, ON_TAG);
    expect([apks().length, namesIn(api)]).toEqual([2, [PAIR]]);
    expect(warnings).toEqual(['A package with errors is not released: a.']);
  });
});

describe('.apk files in "path"', () => {
  const BUILD = { 'out-dir': 'out', 'upload-artifact': 'false' };

  it.each(['true', 'false'])('are released together, as an immutable release needs (pack: %s)', async (pack) => {
    const { run, api, read, write } = await job();
    api.hasImmutableReleases = true;
    await run({ ...BUILD, architecture: 'arm64 x86-64' });
    write('out/broken.apk', 'No zip.');
    const { status, warnings } = await run({ ...RELEASE, path: 'out/*.apk', pack }, ON_TAG);
    expect([status, warnings]).toEqual([1, ['A package with errors is not released: out/broken.apk.']]);
    const assets = ['notes_1.2.0_arm64.apk', 'notes_1.2.0_x86-64.apk'].flatMap((name) => [
      { name, bytes: read(`out/${name}`) },
      { name: `${name}.sha256`, bytes: Buffer.from(`${sha256(read(`out/${name}`))}  ${name}\n`) },
    ]);
    expect(api.releases).toMatchObject([{ draft: false, body: 'First release.', assets }]);
  });

  it.each(['downloads/**/*.apk', 'downloads/*.apk', 'downloads/**', 'downloads/*/*.apk'])(
    'are found by %s in the folders that download-artifact names after them',
    async (path) => {
      const { run, api } = await job({ '.': {} });
      for (const architecture of ['arm', 'arm64']) {
        await run({ ...BUILD, architecture, 'out-dir': `downloads/notes_1.2.0_${architecture}.apk` });
      }
      expect((await run({ ...RELEASE, path }, ON_TAG)).errors).toEqual([]);
      expect(api.releases).toMatchObject([{ draft: false, assets: { length: 4 } }]);
    },
  );

  it.each([
    ['downloads/**/*.apk', `downloads/${APK}`],
    ['downloads/*.apk', 'downloads'],
    [`downloads/${APK}`, 'downloads'],
    ['downloads', `downloads/${APK}`],
    ['', 'downloads'],
  ])('in %j are recognised where an older download-artifact unzipped one into %s', async (path, folder) => {
    const { run, write, workspace } = await job({});
    mkdirSync(join(workspace, folder), { recursive: true });
    for (const member of MEMBERS) write(`${folder}/${member}`, '');
    const ran = await run({ ...RELEASE, path }, ON_TAG);
    expect([ran.status, ran.annotations]).toEqual([1, []]);
    expect(ran.errors).toEqual([expect.stringMatching(`^${folder} holds .*download-artifact@v8`)]);
  });

  it.each(['downloads', 'downloads/**/*.apk'])(
    'in %s, unzipped, are not taken for the package around them',
    async (path) => {
      const { run, write, workspace, api } = await job({ '.': {} });
      mkdirSync(join(workspace, 'downloads', APK), { recursive: true });
      for (const member of MEMBERS) write(`downloads/${APK}/${member}`, '');
      const { errors } = await run({ ...RELEASE, path }, ON_TAG);
      expect([errors, api.releases]).toEqual([[expect.stringContaining('download-artifact@v8')], []]);
    },
  );

  describe('keep what the settings of their source silence', () => {
    const RESERVED = '#!/bin/sh\ndocker run -d -p 8000:80 notes\n';
    const HOOK = 'CONTROL/post-install.sh';
    const ignoring = (path: string) => ({ ignore: [{ rule: 'ports', files: [path] }] });
    const mapping = (from: string, to: string) => ({ map: [{ from, to }], ...ignoring('hooks/arm/post-install.sh') });

    it.each([
      ['package', { rules: { ports: 'off' } }, HOOK],
      ['package', ignoring(HOOK), HOOK],
      ['.', ignoring(`package/${HOOK}`), HOOK],
      ['.', mapping('hooks/{architecture}', 'CONTROL'), '../hooks/arm/post-install.sh'],
      ['.', mapping('hooks/arm/post-install.sh', 'CONTROL/'), '../hooks/arm/post-install.sh'],
    ])('in %s: %j', async (folder, settings, hook) => {
      const { run, write, api } = await job({ package: { files: { [hook]: RESERVED } }, other: named('other') });
      write(`${folder}/asustor-apk.json`, JSON.stringify(settings));
      await run({ ...BUILD, architecture: 'arm', 'out-dir': 'downloads' });
      expect((await run({ ...RELEASE, path: 'downloads/**/*.apk' }, ON_TAG)).errors).toEqual([]);
      expect(api.releases).toHaveLength(1);
    });

    it("but not what another package's do", async () => {
      const files = { [HOOK]: RESERVED };
      const other = { ...named('other'), files: { 'asustor-apk.json': '{ "rules": { "ports": "off" } }' } };
      const { run, api } = await job({ package: { files }, other });
      await run({ ...BUILD, 'fail-on': 'never' });
      const { annotations } = await run({ ...RELEASE, path: 'out/*.apk' }, ON_TAG);
      expect([annotations.map(({ title }) => title), api.releases]).toEqual([
        expect.arrayContaining(['ports/reserved']),
        [],
      ]);
    });
  });

  it('are not released where a glob meets them beside a source', async () => {
    const { run, api, read } = await job({ 'out/notes': {} });
    await run({ ...BUILD, version: '0.9' });
    await run({ ...RELEASE, path: 'out/*' }, ON_TAG);
    expectReleased(api, read(APK));
  });
});

describe('jobs that race', () => {
  it('end with one release that has all their files', async () => {
    const { run, api } = await job();
    api.gather(/^POST .*releases$/, 3);
    const runs = await Promise.all(
      ['arm', 'arm64', 'x86-64'].map((architecture) => run({ ...RELEASE, architecture }, ON_TAG)),
    );
    expect(runs.flatMap(({ errors }) => errors)).toEqual([]);
    expect(api.releases).toMatchObject([{ draft: false, body: 'First release.', assets: { length: 6 } }]);
  });

  it('move their files to a release that was published first', async () => {
    const { run, api, read } = await job();
    api.intercept(/^PATCH .*releases\/\d+$/, (serve) => {
      api.addRelease({ tag_name: 'v1.2.0' });
      return serve();
    });
    expect((await run(RELEASE, ON_TAG)).errors).toEqual([]);
    expectReleased(api, read(APK));
  });
});

describe('a draft that a failed run left', () => {
  const NEXT_SHA = 'd'.repeat(40);
  const NIGHTLY = { ...RELEASE, release: 'nightly' };

  it.each([
    ['another run', { GITHUB_RUN_ID: '43', GITHUB_SHA: NEXT_SHA }],
    ['another run of the same commit', { GITHUB_RUN_ID: '43', GITHUB_SHA: SHA }],
    ['another attempt', { GITHUB_RUN_ATTEMPT: '2', GITHUB_SHA: SHA }],
  ])('gives way to the commit, the notes and the files of %s', async (_, env) => {
    const { run, api, write } = await job();
    api.intercept(/^PATCH/, () => BAD_GATEWAY, 4);
    expect((await run({ ...NIGHTLY, version: '1.1.0' })).status).toBe(1);
    write('package/CONTROL/changelog.txt', 'Second try.\n');
    expect((await run(NIGHTLY, { env })).errors).toEqual([]);
    expect(api.releases).toMatchObject([{ draft: false, body: 'Second try.' }]);
    expect([namesIn(api), api.tags.get('nightly')]).toEqual([[PAIR], env.GITHUB_SHA]);
  });

  it('is known by the mark of the first version too', async () => {
    const { run, api, read } = await job();
    const body = '<!-- asustor-apk: still uploading -->\r\nOld notes';
    api.addAsset(api.addRelease({ tag_name: 'v1.2.0', draft: true, body }), 'old.apk', Buffer.alloc(1));
    await run(RELEASE, ON_TAG);
    expectReleased(api, read(APK));
  });

  it('is not deleted by a step with "draft: true" once it has been published', async () => {
    const { run, api } = await job();
    const theirs = api.addRelease({ tag_name: 'v1.2.0', draft: true, body: '<!-- asustor-apk: still uploading -->' });
    api.intercept(/^PATCH/, (serve) => {
      const reply = serve();
      theirs.draft = false;
      return reply;
    });
    await run({ ...RELEASE, draft: 'true' }, ON_TAG);
    expect(api.releases).toContain(theirs);
  });

  it('may be that of a run which is still going, and that run then joins the release', async () => {
    const { run, api } = await job();
    api.intercept(UPLOAD, async (serve) => {
      await run({ ...RELEASE, architecture: 'arm' }, { ...ON_TAG, env: { GITHUB_RUN_ID: '43' } });
      return serve();
    });
    expect((await run(RELEASE, ON_TAG)).errors).toEqual([]);
    expect(api.releases).toMatchObject([{ draft: false, assets: { length: 4 } }]);
  });
});

describe('a list of releases that lags', () => {
  it.each([2, Infinity])('by %d readings does not stop a release', async (listLag) => {
    const { run, api, read } = await job();
    api.listLag = listLag;
    expect((await run(RELEASE, ON_TAG)).errors).toEqual([]);
    expectReleased(api, read(APK));
  });

  it('leaves no second draft after a lost answer', async () => {
    const { run, api, read } = await job();
    api.listLag = 2;
    api.intercept(/^POST .*releases$/, loseAnswer);
    expect((await run(RELEASE, ON_TAG)).errors).toEqual([]);
    expectReleased(api, read(APK));
  });

  it('does not hide the draft that the job before made', async () => {
    const { run, api } = await job();
    api.listLag = 3;
    api.addRelease({ tag_name: 'v1.2.0', draft: true, body: 'My notes' });
    await run(RELEASE, ON_TAG);
    expect(api.releases).toMatchObject([{ draft: true, body: 'My notes', assets: { length: 2 } }]);
  });

  it.each(['true', 'false'])('does not split the files of jobs that race (draft: %s)', async (draft) => {
    const { run, api } = await job();
    api.listLag = 3;
    api.gather(/^POST .*releases$/, 2);
    const runs = await Promise.all(
      ['arm', 'arm64'].map((architecture) => run({ ...RELEASE, architecture, draft }, ON_TAG)),
    );
    expect(runs.flatMap(({ errors }) => errors)).toEqual([]);
    expect(api.releases).toMatchObject([{ draft: draft === 'true', assets: { length: 4 } }]);
  });
});

describe('a changed file', () => {
  it('replaces the old one', async () => {
    const { run, api, read, old } = await changedSinceRelease();
    await run(RELEASE, ON_TAG);
    expect(read(APK)).not.toEqual(old);
    expectReleased(api, read(APK));
  });

  it('leaves the old one in place if its upload fails', async () => {
    const { run, api, old } = await changedSinceRelease();
    api.intercept(UPLOAD, () => BAD_GATEWAY, Infinity);
    expect((await run(RELEASE, ON_TAG)).status).toBe(1);
    expectReleased(api, old);
  });

  it('is kept under a spare name if the renaming fails, and the next run mends that', async () => {
    const { run, api, read } = await changedSinceRelease();
    api.intercept(/^PATCH .*assets/, () => BAD_GATEWAY, 4);
    expect((await run(RELEASE, ON_TAG)).status).toBe(1);
    expect(api.releases[0].assets).toContainEqual(expect.objectContaining({ name: `${APK}.new`, bytes: read(APK) }));
    expect((await run(RELEASE, ON_TAG)).status).toBe(0);
    expectReleased(api, read(APK));
  });

  it('is refused by an immutable release, with advice', async () => {
    const { run, api, old } = await changedSinceRelease();
    api.hasImmutableReleases = true;
    const { status, errors } = await run(RELEASE, ON_TAG);
    expect([status, errors]).toEqual([1, [expect.stringMatching(/immutable.*new tag/)]]);
    expectReleased(api, old);
  });
});

describe('faults', () => {
  const limited = (headers: Record<string, string>) => ({
    status: 403,
    body: { message: 'API rate limit exceeded' },
    headers,
  });

  it('gets past a lost answer to every write, and a rate limit', async () => {
    const { run, api, read } = await job();
    api.intercept(/^GET/, () => limited({ 'retry-after': '7' }));
    for (const pattern of [/^POST .*releases$/, UPLOAD, /^PATCH/]) api.intercept(pattern, loseAnswer);
    const { errors, log } = await run(RELEASE, ON_TAG);
    expect([errors, log]).toEqual([[], expect.stringContaining('Trying again in 7 s')]);
    expectReleased(api, read(APK));
  });

  it('removes the empty asset that a 502 leaves', async () => {
    const { run, api, read } = await job();
    api.intercept(UPLOAD, () => {
      api.addAsset(api.releases[0], APK, Buffer.alloc(0), 'starter');
      return BAD_GATEWAY;
    });
    await run(RELEASE, ON_TAG);
    expectReleased(api, read(APK));
  });

  it('publishes the draft that a failed run left', async () => {
    const { run, api, read } = await job();
    api.intercept(UPLOAD, () => 'drop', 4);
    expect((await run(RELEASE, ON_TAG)).errors).toEqual([
      expect.stringMatching(/connection to GitHub failed.*Run the job again/),
    ]);
    expect(api.releases).toMatchObject([{ draft: true }]);
    await run(RELEASE, ON_TAG);
    expectReleased(api, read(APK));
  });

  const inAnHour = () => String(Math.floor(Date.now() / 1000) + 3600);
  it.each([
    [() => BAD_GATEWAY, /GitHub answered 502\. Run the job again/],
    [() => limited({ 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': inAnHour() }), /rate limit.* in 60 min/],
    [() => ({ status: 403, body: { message: 'Resource not accessible by integration' } }), /"contents: write"/],
    [() => ({ status: 401, body: { message: 'Bad credentials' } }), /does not accept the token/],
    [() => ({ status: 422, body: { message: 'Cannot upload assets to an immutable release.' } }), /"draft: true"/],
  ])('says what to do, and keeps the file and the outputs (%#)', async (fault, advice) => {
    const { run, api, apks } = await job();
    api.intercept(UPLOAD, fault, Infinity);
    const { status, errors, outputs } = await run(RELEASE, ON_TAG);
    expect([status, errors, apks(), outputs['apk-path']]).toEqual([1, [expect.stringMatching(advice)], [APK], APK]);
  });

  it('says what to write when no tag started the run', async () => {
    const { run, api } = await job();
    const { status, errors } = await run(RELEASE);
    expect([status, errors, api.requests]).toEqual([1, [expect.stringContaining("github.ref_type == 'tag'")], []]);
  });
});
