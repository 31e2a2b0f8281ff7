// What to tell the user of an error from GitHub's REST API: GitHub's own words, then the cause and its cure.
import { getInput } from '@actions/core';
import { reasonOf, UserError } from '../../support/errors';
import { readOnlyAuthor } from '../context';
import { describe, rateLimitSeconds, statusOf } from './errors';

/** GitHub answers 404 for what a token may not see. A 403 has other causes too, such as a locked or archived repository. */
export function isDenied(error: unknown): boolean {
  const status = statusOf(error);
  return (
    status === 404 || (status === 403 && /not accessible by|GitHub App|must have|permission/i.test(reasonOf(error)))
  );
}

function isPersonal(error: unknown): boolean {
  return (
    /^(gh[po]|github_pat)_/.test(getInput('token')) || /personal access token|via a GitHub App/.test(reasonOf(error))
  );
}

function whyDenied(error: unknown, permission: string): string {
  if (isPersonal(error)) {
    return permission.startsWith('checks')
      ? 'A personal token cannot create a check run. Leave out "token", so that the step uses that of the job.'
      : `The personal token in "token" needs this repository, and "${permission}" in its own settings. Or leave out "token".`;
  }
  const author = permission.endsWith('write') && readOnlyAuthor();
  return author
    ? `A pull request from ${author} gets a token that only reads, whatever the workflow asks for. The log and the summary have the findings.`
    : `If the job's "permissions:" lack "${permission}", add it.`;
}

function adviceOn(error: unknown, permission: string): string | undefined {
  const limited = rateLimitSeconds(error);
  if (limited !== undefined) {
    return `The token has reached GitHub's rate limit. Run the job again in ${Math.ceil(limited / 60) || 1} min.`;
  }
  if (isDenied(error)) return whyDenied(error, permission);
  const status = statusOf(error) ?? 0;
  if (status === 401) return 'It does not accept the token. Check the "token" input: it may have expired.';
  return status >= 500 ? 'Run the job again, and see githubstatus.com if that fails too.' : undefined;
}

/** `permission` is the one that the request needs, such as "checks: write". */
export function explain(error: unknown, permission: string): string {
  if (error instanceof UserError || statusOf(error) === undefined) return reasonOf(error);
  return [`${describe(error).replace(/^the/, 'The')}.`, adviceOn(error, permission)].filter(Boolean).join(' ');
}
