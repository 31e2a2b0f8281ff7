// Which commit the packages were read from. The event does not tell: a workflow can check out any.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { context } from '@actions/github';
import { repositoryRoot } from '../report/location';
import { field } from '../support/field';
import type { Api } from './api/client';
import { unlessMissing } from './api/errors';
import { proposal, runsOnDefaultBranch } from './context';

interface Commit {
  readonly sha: string;
  readonly parents: readonly string[];
}

export interface Checkout {
  /** Absent where the packages are in no repository, or at several commits. */
  readonly sha?: string;
  /** Set where the event proposes a commit, and something else was read. It says what. */
  readonly mismatch?: string;
}

export const shortSha = (sha: string): string => sha.slice(0, 7);

function commitAt(root: string): Commit | undefined {
  // Only the raw object shows the parents in a shallow clone. A named --git-dir may belong to another user, as it
  // does in a container, and with no protocol allowed its settings cannot make git fetch anything.
  const { status, stdout } = spawnSync('git', ['--git-dir', join(root, '.git'), 'cat-file', '--batch'], {
    input: 'HEAD\n',
    encoding: 'utf8',
    env: { ...process.env, GIT_ALLOW_PROTOCOL: 'none' },
  });
  const [, sha, parents = ''] = (status === 0 && /^(\w+) commit \d+\ntree \w+\n((?:parent \w+\n)*)/.exec(stdout)) || [];
  return sha ? { sha, parents: parents.match(/(?<=parent )\w+/g) ?? [] } : undefined;
}

function isHeadOrMerge(commit: Commit | undefined, headSha: string): boolean {
  if (!commit) return !runsOnDefaultBranch();
  const { sha, parents } = commit;
  if (sha === headSha || (parents.length > 1 && parents.includes(headSha))) return true;
  if (sha === context.sha && !runsOnDefaultBranch()) return true;
  // Until the request is merged, merge_commit_sha can be the trial merge of an earlier head.
  const request = context.payload.pull_request;
  return field(request, 'merged') === true && field(request, 'merge_commit_sha') === sha;
}

export function checkoutOf(packagePaths: readonly string[]): Checkout {
  const commits = [...new Set((packagePaths.length > 0 ? packagePaths : ['.']).map(repositoryRoot))].map(commitAt);
  const [sha, ...others] = new Set(commits.map((commit) => commit?.sha));
  const headSha = proposal()?.headSha;
  const mismatches = commits
    .filter((commit) => headSha !== undefined && !isHeadOrMerge(commit, headSha))
    .map((commit) => (commit ? `the commit ${shortSha(commit.sha)}` : 'files that are in no checkout'));
  return { sha: others.length === 0 ? sha : undefined, mismatch: mismatches[0] };
}

/** The commit that was read, or that of the run where GitHub lacks it, as when the job made it or took another repository's. */
export async function commitOnGitHub(api: Api, { sha }: Checkout): Promise<string> {
  if (sha === undefined || sha === context.sha) return context.sha;
  const query = { ...api.repo, commit_sha: sha };
  return (await api.retrying(() => api.octokit.rest.git.getCommit(query).catch(unlessMissing))) ? sha : context.sha;
}
