// Reads the errors of GitHub's REST API: what kind each is, and whether to try again.
import { reasonOf } from '../../support/errors';
import { field } from '../../support/field';
import { clip } from '../../support/wording';

const LONGEST_WAIT_SECONDS = 120;
/** GitHub asks for a minute where a rate limit names no time. */
const UNNAMED_WAIT_SECONDS = 60;

/** A dropped connection counts as a 500. */
export function statusOf(error: unknown): number | undefined {
  const status = field(error, 'status');
  return typeof status === 'number' ? status : undefined;
}

export function isAlreadyThere(error: unknown): boolean {
  return statusOf(error) === 422 && reasonOf(error).includes('already_exists');
}

/** For `catch`, where "not found" is an answer and no fault. */
export function unlessMissing(error: unknown): undefined {
  if (statusOf(error) === 404) return undefined;
  throw error;
}

/** The seconds until a rate limit ends, or undefined where the error is another. */
export function rateLimitSeconds(error: unknown): number | undefined {
  const status = statusOf(error);
  if (status !== 403 && status !== 429) return undefined;
  const header = (name: string): number => Number(field(error, 'response', 'headers', name));
  if (header('retry-after') >= 0) return header('retry-after');
  if (header('x-ratelimit-remaining') === 0 && header('x-ratelimit-reset') > 0) {
    return Math.max(1, Math.ceil(header('x-ratelimit-reset') - Date.now() / 1000));
  }
  return status === 429 || /rate limit/i.test(reasonOf(error)) ? UNNAMED_WAIT_SECONDS : undefined;
}

export function waitFor(error: unknown, backoff: number): number | undefined {
  const limited = rateLimitSeconds(error);
  if (limited !== undefined) return limited <= LONGEST_WAIT_SECONDS ? limited : undefined;
  // A name that is taken means that another job, or a request whose answer was lost, got there first.
  return (statusOf(error) ?? 0) >= 500 || isAlreadyThere(error) ? backoff : undefined;
}

export function describe(error: unknown): string {
  // A gateway answers with a whole web page.
  const reason = clip(
    reasonOf(error)
      .replace(/^\s*<.*/s, '')
      .replace(/\s+/g, ' '),
    300,
  ).replace(/\.$/, '');
  if (field(error, 'response') === undefined) return `the connection to GitHub failed (${reason})`;
  return `GitHub answered ${statusOf(error) ?? ''}${reason && ` (${reason})`}`;
}
