import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { APK, job, named } from './support/runner';
import { BAD_GATEWAY, loseAnswer } from './support/stand-in';

const DAY = 86_400_000;

it('uploads a file of several blocks whole', async () => {
  const { run, read, service } = await job({ package: { files: { 'share/data.bin': randomBytes(9 * 2 ** 20) } } });
  expect((await run()).status).toBe(0);
  expect(service.artifacts[0].blocks.size).toBe(2);
  expect(service.artifacts[0].bytes.equals(read(APK))).toBe(true);
});

it('uploads nothing when told not to', async () => {
  const { run, apks, service } = await job();
  const { status, outputs } = await run({ 'upload-artifact': 'False' });
  expect([status, apks(), service.requests, outputs['artifact-id']]).toEqual([0, [APK], [], '']);
});

it("keeps artifacts for the days given, up to the repository's limit", async () => {
  const { run, service } = await job({ a: named('a'), b: named('b') });
  const { warnings } = await run({ 'retention-days': '30' }, { env: { GITHUB_RETENTION_DAYS: '5' } });
  expect(warnings).toEqual([expect.stringContaining('5 days at most')]);
  expect(service.artifacts.map(({ expiresAt }) => Math.round((Date.parse(expiresAt!) - Date.now()) / DAY))).toEqual([
    5, 5,
  ]);
});

describe('artifact-name', () => {
  it.each(['any', 'x86-64 arm64'])(
    'names one zip that holds the files for %s under their own names',
    async (architecture) => {
      const { run, read, apks, service } = await job();
      const { outputs } = await run({ 'artifact-name': 'nas build', architecture, 'out-dir': 'out' });
      expect(service.names).toEqual(['nas build']);
      const { bytes } = service.artifacts[0];
      expect(apks('out')).toHaveLength(architecture.split(' ').length);
      for (const name of apks('out')) {
        expect([bytes.includes(name), bytes.includes(`out/${name}`), bytes.includes(read(`out/${name}`))]).toEqual([
          true,
          false,
          true,
        ]);
      }
      expect(JSON.parse(outputs.packages)[0].apks.at(-1).artifactId).toBe(101);
    },
  );

  it('renames a single file if it ends in .apk', async () => {
    const { run, read, apks, service } = await job();
    await run({ 'artifact-name': 'nightly.apk' });
    expect([service.names, apks()]).toEqual([['nightly.apk'], [APK]]);
    expect(service.artifacts[0].bytes).toEqual(read(APK));
  });
});

it("lets no file's name issue a command through the client's log", async () => {
  const { run, service } = await job();
  const { commands } = await run({ version: '1##[group]x', 'fail-on': 'never' });
  expect(service.names).toEqual(['notes_1##-group]x_any.apk']);
  const titles = commands.filter(({ command }) => command === 'group').map(({ message }) => message);
  expect(titles).toEqual(['Upload notes_1##-group]x_any.apk']);
});

it("folds the client's chatter away, but not a failure", async () => {
  const { run } = await job();
  expect((await run()).log).toMatch(/^::group::Upload notes[^]*^Finalizing[^]*^::endgroup::/m);
  expect((await run()).log).toMatch(/^::endgroup::[^]*^::error::This run already has/m);
});

describe('a name that is taken', () => {
  it('fails with advice, and the other files still go up', async () => {
    const { run, service } = await job({ a: named('a'), b: named('b') });
    await run({ path: 'a' });
    const { status, errors, outputs } = await run();
    expect([status, errors]).toEqual([1, [expect.stringMatching(/named a_1.2.0_any.apk\. Set "overwrite: true"/)]]);
    expect(service.artifacts).toMatchObject([{ id: 101 }, { name: 'b_1.2.0_any.apk' }]);
    expect(outputs['apk-path']).toBe('a_1.2.0_any.apk');
  });

  it('is replaced with "overwrite"', async () => {
    const { run, service } = await job();
    expect((await run({ overwrite: 'true' })).status).toBe(0);
    expect((await run({ overwrite: 'true' })).outputs['artifact-id']).toBe('102');
    expect(service.names).toEqual([APK]);
  });

  it('is left to another job that is still uploading under it', async () => {
    const { run, service } = await job();
    const theirs = { id: 1, name: APK, job: 'job-2', blocks: new Map(), bytes: Buffer.alloc(0), isFinal: false };
    service.artifacts.push(theirs);
    const { errors } = await run();
    expect([errors, service.artifacts]).toEqual([[expect.stringContaining('already has an artifact')], [theirs]]);
  });

  it('is not deleted after a dropped connection', async () => {
    const { run, service } = await job();
    await run();
    service.intercept(/CreateArtifact/, () => 'drop');
    expect((await run()).status).toBe(1);
    expect(service.artifacts).toMatchObject([{ id: 101 }]);
  });
});

describe('faults', () => {
  it.each([
    ['a 5xx', /CreateArtifact/, () => BAD_GATEWAY],
    ['a rate limit', /CreateArtifact/, () => ({ status: 429, body: {}, headers: { 'retry-after': '3' } })],
    ['a dropped connection', /CreateArtifact/, () => 'drop' as const],
    ['a dropped block', /^PUT/, () => 'drop' as const],
    ['a lost answer', /FinalizeArtifact/, loseAnswer],
  ])('gets past %s', async (_, pattern, fault) => {
    const { run, read, service } = await job();
    service.intercept(pattern, fault);
    expect((await run()).errors).toEqual([]);
    expect(service.artifacts).toMatchObject([{ name: APK, isFinal: true, bytes: read(APK) }]);
  });

  describe.each([false, true])('where unfinished artifacts are listed: %s', (listsUnfinished) => {
    it.each([
      ['a dropped connection', loseAnswer],
      ['a 5xx', (serve) => serve() && BAD_GATEWAY],
    ])('gets past %s that hides the answer to CreateArtifact', async (_, fault) => {
      const { run, read, service } = await job();
      service.listsUnfinished = listsUnfinished;
      service.intercept(/CreateArtifact/, fault);
      expect((await run()).errors).toEqual([]);
      expect(service.artifacts).toMatchObject([{ name: APK, isFinal: true, bytes: read(APK) }]);
    });
  });

  it.each([
    ['stays down', BAD_GATEWAY, /Run the job again.*upload-artifact: false/],
    ['is full', { status: 403, body: { msg: 'insufficient usage' } }, /Delete old artifacts/],
  ])('keeps the files and the outputs when the service %s', async (_, reply, advice) => {
    const { run, apks, service } = await job({ a: named('a'), b: named('b') });
    service.intercept(/CreateArtifact/, () => reply, Infinity);
    const { status, errors, outputs, summary } = await run();
    expect([status, errors]).toEqual([1, [expect.stringMatching(advice)]]);
    expect(apks()).toHaveLength(2);
    expect(outputs).toMatchObject({ 'apk-path': 'a_1.2.0_any.apk', 'artifact-url': '' });
    expect(summary).toContain('Cannot upload');
  });

  it('names the way out on GitHub Enterprise Server', async () => {
    const { status, errors } = await (await job()).run({}, { env: { GITHUB_SERVER_URL: 'https://git.example.org' } });
    expect([status, errors]).toEqual([1, [expect.stringMatching(/Enterprise Server.*"upload-artifact: false"/)]]);
  });

  it('only warns where there is no runner', async () => {
    const { run, apks } = await job();
    const unset = ['OUTPUT', 'STEP_SUMMARY', 'EVENT_PATH', 'WORKSPACE', 'REPOSITORY', 'REF', 'SHA', 'RUN_ID'];
    const env = Object.fromEntries(
      [...unset.map((name) => `GITHUB_${name}`), 'ACTIONS_RUNTIME_TOKEN'].map((name) => [name, undefined]),
    );
    const { status, warnings } = await run({ token: undefined }, { env });
    expect([status, warnings, apks()]).toEqual([0, [expect.stringContaining('no artifact service')], [APK]]);
  });
});
