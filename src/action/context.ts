// What the runner says about this run. Without a runner, any of it may be absent.
import { context } from '@actions/github';
import { field, textField } from '../support/field';

/** The commit that an event asks about, where that is not GITHUB_SHA. */
export interface Proposal {
  readonly headSha: string;
  /** The number of its pull request, where the event names one. */
  readonly pullRequest?: number;
}

/** A workflow_run lists the open pull requests of its branch: none from a fork, but also those made to another repository. */
function requestOfEvent(): unknown {
  const { payload } = context;
  const listed = field(payload, 'workflow_run', 'pull_requests');
  const isHere = (request: unknown): boolean =>
    field(request, 'base', 'repo', 'id') === field(payload, 'repository', 'id');
  return payload.pull_request ?? (Array.isArray(listed) ? listed.find(isHere) : undefined);
}

export function proposal(): Proposal | undefined {
  const request = requestOfEvent();
  const headSha = textField(context.payload, 'workflow_run', 'head_sha') ?? textField(request, 'head', 'sha');
  const number = field(request, 'number');
  return headSha ? { headSha, pullRequest: typeof number === 'number' ? number : undefined } : undefined;
}

/** Under these events GITHUB_SHA and the default checkout are the default branch, and even a fork's token can write. */
export const runsOnDefaultBranch = (): boolean => ['pull_request_target', 'workflow_run'].includes(context.eventName);

/** Whose pull request this is, where GitHub gives it a token that only reads. */
export function readOnlyAuthor(): 'a fork' | 'Dependabot' | undefined {
  if (context.actor === 'dependabot[bot]' && !runsOnDefaultBranch()) return 'Dependabot';
  const source = textField(context.payload.pull_request, 'head', 'repo', 'full_name');
  return source && source !== process.env.GITHUB_REPOSITORY && !runsOnDefaultBranch() ? 'a fork' : undefined;
}

export function tagOfRun(): string | undefined {
  return /^refs\/tags\/(.+)/.exec(process.env.GITHUB_REF ?? '')?.[1];
}

/** As github.ref_name has it, which for a pull request is "7/merge". */
export function branchOfRun(): string | undefined {
  return /^refs\/(?:heads|pull)\/(.+)/.exec(process.env.GITHUB_REF ?? '')?.[1];
}
