import { context, getOctokit } from '@actions/github';
import { UserError } from '../../support/errors';
import { describe, waitFor } from './errors';
import type { Log } from '../log';
import { withRetries } from './retry';

export const PAGE = { per_page: 100 } as const;

export interface Api {
  readonly octokit: ReturnType<typeof getOctokit>;
  readonly repo: { readonly owner: string; readonly repo: string };
  /** Repeats `work` after a 5xx, a dropped connection or a short rate limit. */
  retrying<T>(work: (isRetry: boolean) => Promise<T>): Promise<T>;
}

export function connect(token: string | undefined, log: Log): Api {
  if (!token) throw new UserError('The "token" input is empty. Leave it out to use the token of the job.');
  if (!process.env.GITHUB_REPOSITORY) throw new UserError('GITHUB_REPOSITORY is not set, as it is on a runner.');
  return {
    octokit: getOctokit(token),
    repo: context.repo,
    retrying: (work) => withRetries({ log, waitFor, describe }, work),
  };
}

/** A file of a release. */
export interface Asset {
  readonly id: number;
  readonly name: string;
  readonly state: string;
  readonly size: number;
  readonly digest?: string | null;
}
