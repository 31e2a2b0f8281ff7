import { describe, expect, it } from 'vitest';
import { rendered } from '../helpers/markdown';
import { SILENCING } from '../helpers/silencing';
import { TOKEN } from './support/rest-api';
import { APK, BROKEN, HEAD_SHA, job, named, onPullRequest, RUN_URL, SHA } from './support/runner';
import { BAD_GATEWAY, loseAnswer } from './support/stand-in';

const folder = (index: number) => `app${String(index).padStart(3, '0')}`;
const broken = (amount: number) =>
  Object.fromEntries(Array.from({ length: amount }, (_, index) => [folder(index), BROKEN]));
const configOf = (index: number) => `${folder(index)}/CONTROL/config.json`;
const PERSON = { login: 'someone', type: 'User' };
const LINT = { pack: 'false' };

describe('annotations', () => {
  it('stay within ten, go first to the changed files, and count the rest', async () => {
    const { run, api } = await job(broken(25));
    api.changedFiles = [...Array.from({ length: 150 }, (_, index) => `docs/${index}.md`), configOf(20), configOf(24)];
    const { annotations, errors, summary } = await run({}, onPullRequest());
    expect(annotations.map(({ file }) => file)).toEqual([20, 24, 0, 1, 2, 3, 4, 5, 6].map(configOf));
    expect(errors).toEqual([expect.stringMatching(/25 errors.* 16 more findings/)]);
    expect(rendered(summary).tables).toHaveLength(1 + 2 * 25); // The overview, then findings and a footprint for each
  });

  it("leave room for the step's own warnings, and do without the changed files", async () => {
    const { run, api, write } = await job(broken(12));
    write('asustor-apk.json', '{"rules": {"config/syntax": "warning"}}');
    api.isReadOnly = true;
    api.intercept(/files$/, () => ({ status: 403, body: { message: 'Resource not accessible by integration' } }));
    const { status, annotations, warnings, log } = await run({ ...LINT, comment: 'true' }, onPullRequest());
    expect([status, annotations.length, warnings.length]).toEqual([0, 9, 1]);
    expect(log).toMatch(/pull-requests: read[^]*3 more findings/);
  });
});

describe('check-run', () => {
  it("posts every finding once, in batches, on the pull request's head, though answers are lost", async () => {
    const { run, api } = await job(broken(220));
    api.intercept(/^POST .*check-runs$/, loseAnswer);
    api.intercept(/^PATCH .*check-runs/, loseAnswer);
    api.intercept(/^PATCH .*check-runs/, () => BAD_GATEWAY);
    const { warnings } = await run({ 'check-run': 'true' }, onPullRequest());
    expect(warnings).toEqual([]);
    expect(api.checkRuns).toMatchObject([
      { name: 'asustor-apk', head_sha: HEAD_SHA, status: 'completed', conclusion: 'failure' },
    ]);
    const { annotations, summary } = api.checkRuns[0].output;
    expect(annotations.map(({ path }) => path)).toEqual(Array.from({ length: 220 }, (_, index) => configOf(index)));
    expect(annotations[0]).toMatchObject({ start_line: 2, annotation_level: 'failure', title: 'config/syntax' });
    expect(summary).toMatch(/\d+ more findings/);
  });

  it('takes the place of the annotations, but for those that it could not post', async () => {
    const { run, api } = await job(broken(52));
    const whole = await run({ 'check-run': 'true' }, onPullRequest());
    expect([whole.annotations, whole.errors]).toEqual([[], ['asustor-apk found 52 errors.']]);
    api.intercept(/^PATCH .*check-runs/, () => BAD_GATEWAY, Infinity);
    const cut = await run({ 'check-run': 'true' }, onPullRequest());
    expect(cut.annotations.map(({ file }) => file)).toEqual([50, 51].map(configOf));
  });

  it('passes on a push, under a name that tells the jobs of a matrix apart', async () => {
    const { run, api } = await job();
    await run({ 'check-run': 'true', path: './package', architecture: 'arm64' });
    expect(api.checkRuns).toMatchObject([
      { name: 'asustor-apk (package, arm64)', head_sha: SHA, conclusion: 'success' },
    ]);
  });
});

describe('comment', () => {
  const COMMENT = { comment: 'true', overwrite: 'true' };

  it('is written once, with the counts and the downloads, and then kept up to date', async () => {
    const { run, api, write } = await job();
    for (let index = 0; index < 120; index++) api.addComment('Looks good.', PERSON);
    api.intercept(/^POST .*comments$/, loseAnswer);
    await run(COMMENT, onPullRequest());
    expect(rendered(api.comments[120].body).links).toEqual([`${RUN_URL}/artifacts/101`, RUN_URL]);
    write('package/CONTROL/config.json', '{');
    await run(COMMENT, onPullRequest());
    expect(api.comments).toHaveLength(121);
    expect(rendered(api.comments[120].body).tables).toEqual([
      [['package', '❌\u00a01 error', 'Not packed: it has 1 error']],
    ]);
    expect(api.comments[120].body).toContain(`for ${HEAD_SHA.slice(0, 7)}.`);
  });

  it("leaves a person's copy alone, but finds its own under a personal token", async () => {
    const { run, api } = await job();
    const copy = api.addComment('<!-- asustor-apk -->\nMine.', PERSON);
    api.user = { login: 'maintainer', type: 'User' };
    await run({ ...COMMENT, ...LINT }, onPullRequest());
    await run({ ...COMMENT, ...LINT }, onPullRequest('c'.repeat(40)));
    expect([api.comments.length, copy.body]).toEqual([2, '<!-- asustor-apk -->\nMine.']);
  });

  it('is shared by jobs that race, and drops what they wrote for an earlier commit', async () => {
    const { run, api } = await job({ a: named('a'), b: named('b') });
    const packagesShown = () =>
      api.comments.map(({ body }) =>
        rendered(body)
          .tables.map(([[path]]) => path)
          .sort(),
      );
    api.gather(/^POST .*comments$/, 2);
    await Promise.all(['a', 'b'].map((path) => run({ ...COMMENT, ...LINT, path }, onPullRequest())));
    expect(packagesShown()).toEqual([['a', 'b']]);
    await run({ ...COMMENT, ...LINT, path: 'b' }, onPullRequest('c'.repeat(40)));
    expect(packagesShown()).toEqual([['b']]);
  });

  it('is left alone by a re-run of an older commit', async () => {
    const { run, api } = await job();
    api.head = 'c'.repeat(40);
    await run({ ...COMMENT, ...LINT }, onPullRequest(api.head));
    const { body } = api.comments[0];
    const { warnings, log } = await run({ ...COMMENT, ...LINT }, onPullRequest());
    expect([api.comments[0].body, warnings, log]).toEqual([body, [], expect.stringContaining('has moved on')]);
  });

  it('is skipped on a push', async () => {
    const { run, api } = await job();
    expect(await run({ ...COMMENT, ...LINT })).toMatchObject({ status: 0, warnings: [] });
    expect(api.requests).toEqual([]);
  });
});

describe('when they cannot be written', () => {
  const BOTH = { 'check-run': 'true', comment: 'true' };

  it('each warns once of a missing permission, and the rest is unchanged', async () => {
    const [plain, fork] = [await job(), await job()];
    fork.api.isReadOnly = true;
    const { status, outputs, summary } = await plain.run({}, onPullRequest());
    expect(await fork.run(BOTH, onPullRequest())).toMatchObject({
      status,
      outputs,
      summary,
      warnings: [expect.stringContaining('"checks: write"'), expect.stringContaining('"pull-requests: write"')],
    });
    expect([status, fork.service.names]).toEqual([0, [APK]]);
  });

  const fromDependabot = { ...onPullRequest(), env: { GITHUB_ACTOR: 'dependabot[bot]' } };
  it.each([
    [/from a fork/, onPullRequest(HEAD_SHA, 'someone/apps')],
    [/Dependabot/, fromDependabot],
  ])('a read-only token is put down to its cause, %s, and not to "permissions"', async (cause, event) => {
    const { run, api } = await job();
    api.isReadOnly = true;
    const { warnings } = await run(BOTH, event);
    expect(warnings).toEqual([expect.stringMatching(cause), expect.stringMatching(cause)]);
    expect(warnings[0]).toContain('Resource not accessible by integration');
    expect(warnings.join()).not.toContain(': write');
  });

  it('a personal token is told that it can post no check, and where its own rights are set', async () => {
    const { run, api } = await job();
    Object.assign(api, { token: 'github_pat_standIn0123456789', user: PERSON });
    const inputs = { ...BOTH, ...LINT, token: api.token };
    expect((await run(inputs, onPullRequest())).warnings).toEqual([
      expect.stringMatching(/authenticate via a GitHub App.*personal token cannot.*Leave out "token"/),
    ]);
    Object.assign(api, { isReadOnly: true, comments: [] });
    expect((await run(inputs, onPullRequest())).warnings[1]).toMatch(/personal token.*"pull-requests: write"/);
  });

  it("a refusal for another reason is passed on in GitHub's words", async () => {
    const { run, api } = await job();
    const message = 'Unable to create comment because issue is locked.';
    api.intercept(/^POST .*comments$/, () => ({ status: 403, body: { message } }));
    expect((await run({ ...LINT, comment: 'true' }, onPullRequest())).warnings).toEqual([
      'Cannot write the comment. GitHub answered 403 (Unable to create comment because issue is locked).',
    ]);
  });

  it('the token stays out of the log, even if a server quotes it', async () => {
    const { run, api } = await job();
    api.intercept(
      /./,
      (_, { headers }) => ({ status: 500, body: { message: `Bad ${headers.authorization}` } }),
      Infinity,
    );
    const { status, log, warnings, errors, summary } = await run(
      { ...BOTH, release: 'v1' },
      { ...onPullRequest(), env: { RUNNER_DEBUG: '1' } },
    );
    expect([status, warnings.length, errors]).toEqual([1, 2, [expect.stringContaining('Bad token ***')]]);
    expect(log + summary).not.toContain(TOKEN);
  });
});

it('the log, the summary, the check run, the comment and the output count what was silenced', async () => {
  const { run, api } = await job({ package: SILENCING });
  const { log, summary, outputs } = await run({ pack: 'false', comment: 'true', 'check-run': 'true' }, onPullRequest());
  for (const text of [log, summary, api.checkRuns[0].output.summary, api.comments[0].body]) {
    expect(text).toContain('silence 2 findings');
  }
  expect(JSON.parse(outputs.packages)).toMatchObject([{ suppressed: 2 }]);
});
