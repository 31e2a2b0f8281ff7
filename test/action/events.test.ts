// A verdict goes only on the commit that was read.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { history } from './support/git';
import { BROKEN, HEAD_SHA, job } from './support/runner';

const BOTH = { 'check-run': 'true', comment: 'true', pack: 'false' };

/** As GitHub sends them. Only under pull_request is GITHUB_SHA the merge. */
function eventOf(name: string, { main, head, merge }, more = {}) {
  const request = { number: 7, head: { sha: head }, ...more };
  const payload =
    name === 'workflow_run'
      ? { workflow_run: { head_sha: head, pull_requests: [request] } }
      : { pull_request: request };
  return { name, payload, env: { GITHUB_SHA: name === 'pull_request' ? merge : main } };
}

async function checkout(packages?: Parameters<typeof job>[0]) {
  const setup = await job(packages);
  return { ...setup, git: history(setup.workspace) };
}

describe.each(['pull_request', 'pull_request_target', 'workflow_run'])('under %s', (name) => {
  it.each(['head', 'merge'])('a checkout of the %s is reported on the pull request', async (which) => {
    const { run, api, git, write } = await checkout({ package: BROKEN });
    git.checkOut(git[which]);
    // actions/checkout fetches one commit, which hides its parents from most of git.
    write('.git/shallow', `${git[which]}\n`);
    const { warnings, summary } = await run(BOTH, eventOf(name, git));
    expect([warnings, api.comments.length]).toEqual([[], 1]);
    expect(api.checkRuns).toMatchObject([{ head_sha: git.head, conclusion: 'failure' }]);
    expect(summary).toContain(`/blob/${git[which]}/package/`);
  });

  it('a checkout of the default branch gets one warning with the cure, and no report', async () => {
    const { run, api, git } = await checkout();
    git.checkOut(git.main);
    const { status, warnings } = await run(BOTH, eventOf(name, git));
    expect([status, api.checkRuns, api.comments]).toEqual([0, [], []]);
    expect(warnings).toEqual([expect.stringMatching(new RegExp(`${name}.*${git.main.slice(0, 7)}.*"ref`))]);
  });

  it('files that are in no repository are trusted only where the default checkout is right', async () => {
    const { run, api } = await job();
    const { warnings } = await run(
      BOTH,
      eventOf(name, { main: 'a'.repeat(40), head: HEAD_SHA, merge: 'c'.repeat(40) }),
    );
    expect([api.checkRuns.length, warnings.length]).toEqual(name === 'pull_request' ? [1, 0] : [0, 1]);
  });
});

it('under workflow_run, a pull request that was made to another repository gets no comment here', async () => {
  const { run, api, git } = await checkout();
  git.checkOut(git.head);
  const event = eventOf('workflow_run', git, { base: { repo: { id: 2 } } });
  const from = (id: number) => run(BOTH, { ...event, payload: { ...event.payload, repository: { id } } });
  await from(1);
  expect([api.checkRuns.length, api.comments.length]).toEqual([1, 0]);
  await from(2);
  expect(api.comments).toHaveLength(1);
});

describe('under pull_request_target', () => {
  const NAME = 'pull_request_target';

  it("the job's own mark is warned of, and the default branch's lines are not annotated", async () => {
    const { run, git } = await checkout({ package: BROKEN });
    git.checkOut(git.main);
    const { warnings, annotations, log } = await run({}, eventOf(NAME, git));
    expect([warnings, annotations]).toEqual([[expect.stringMatching(/fork's code.*token that can write/)], []]);
    expect(log).toContain('config/syntax');
  });

  it('a merge counts only if it is of this head', async () => {
    const { run, api, git } = await checkout();
    git.checkOut(git.merge);
    const newer = { ...git, head: git.commit('Push again', git.head) };
    await run(BOTH, eventOf(NAME, newer, { merge_commit_sha: git.merge }));
    expect(api.checkRuns).toEqual([]);
    const squashed = git.commit('Squash', git.main);
    git.checkOut(squashed);
    await run(BOTH, eventOf(NAME, newer, { merge_commit_sha: squashed, merged: true }));
    expect(api.checkRuns).toMatchObject([{ head_sha: newer.head }]);
  });

  it('a second checkout inside the first counts for its own packages', async () => {
    const { run, api, git, workspace } = await checkout({ package: {}, 'proposed/package': BROKEN });
    git.checkOut(git.main);
    const inner = history(join(workspace, 'proposed'));
    inner.checkOut(inner.head);
    await run({ ...BOTH, path: '.' }, eventOf(NAME, inner));
    expect(api.checkRuns).toEqual([]);
    await run({ ...BOTH, path: 'proposed' }, eventOf(NAME, inner));
    expect(api.checkRuns).toMatchObject([{ output: { annotations: [{ path: 'package/CONTROL/config.json' }] } }]);
  });

  it('a package in a submodule belongs to the checkout around it', async () => {
    const { run, api, git, workspace } = await checkout({ 'vendor/app': {} });
    git.checkOut(git.head);
    writeFileSync(join(workspace, 'vendor/.git'), 'gitdir: ../.git/modules/vendor\n');
    await run(BOTH, eventOf(NAME, git));
    expect(api.checkRuns).toHaveLength(1);
  });
});

it('a step that only reads the base branch of a pull request is not warned', async () => {
  const { run, git } = await checkout();
  git.checkOut(git.main);
  expect((await run({ pack: 'false' }, eventOf('pull_request', git))).warnings).toEqual([]);
});

it("under merge_group the check goes on the queue's commit", async () => {
  const { run, api, git } = await checkout();
  git.checkOut(git.merge);
  const payload = { merge_group: { head_sha: git.merge } };
  const { warnings } = await run(BOTH, { name: 'merge_group', payload, env: { GITHUB_SHA: git.merge } });
  expect([warnings, api.comments, api.checkRuns]).toMatchObject([[], [], [{ head_sha: git.merge }]]);
});

it.each([
  ['another commit than that of the run', 'head'],
  ['a commit that the job made itself', 'main'],
])('with a checkout of %s, the check and a new tag go on the %s', async (_, expected) => {
  const { run, api, git } = await checkout();
  git.checkOut(git.head);
  if (expected === 'main') api.unpushed = [git.head];
  const inputs = { 'check-run': 'true', release: 'nightly', 'upload-artifact': 'false' };
  await run(inputs, { name: 'workflow_dispatch', env: { GITHUB_SHA: git.main } });
  expect([api.checkRuns[0].head_sha, api.tags.get('nightly')]).toEqual([git[expected], git[expected]]);
});
