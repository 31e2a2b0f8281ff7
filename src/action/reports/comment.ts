// Keeps one comment on the pull request up to date. Each job of a matrix has its own part of it.
import { createHash } from 'node:crypto';
import { UserError } from '../../support/errors';
import { PAGE, type Api } from '../api/client';
import { unlessMissing } from '../api/errors';

const COMMENT_BYTES = 65_536;
export const COMMENT_PART_BYTES = 60_000;
const ROUNDS = 4;
const MARK = '<!-- asustor-apk -->\n';
const PART_START = /^(?=<!-- asustor-apk part )/m;

export interface Part {
  readonly pullRequest: number;
  readonly headSha: string;
  /** Tells this step's part from those of other jobs. */
  readonly scope: string;
  readonly text: string;
}

interface Comment {
  readonly id: number;
  readonly body?: string;
}

/** Oldest first. A person may paste the mark too, so one of theirs counts only if the token is theirs. */
async function ownComments(api: Api, issue_number: number): Promise<Comment[]> {
  const { issues, users } = api.octokit.rest;
  const all = await api.octokit.paginate(issues.listComments, { ...api.repo, ...PAGE, issue_number });
  const marked = all.filter(({ body }) => body?.startsWith(MARK.trim()));
  const hasPerson = marked.some(({ user }) => user?.type === 'User');
  // A job's own token is no user, and is refused here.
  const self = hasPerson ? await users.getAuthenticated().catch(() => undefined) : undefined;
  return marked.filter(({ user }) => user?.type !== 'User' || user.login === self?.data.login);
}

/** Keeps the parts that other jobs wrote for the same commit, as far as they fit. */
function merged(comments: readonly Comment[], part: string, commitTag: string): string {
  const headOf = (text: string): string => text.slice(0, text.indexOf('-->'));
  const earlier = comments.flatMap(({ body = '' }) => body.split(PART_START).slice(1));
  const current = earlier.filter((one) => headOf(one).includes(commitTag) && headOf(one) !== headOf(part));
  const others = new Map(current.map((one) => [headOf(one), one.trim()]));
  let left = COMMENT_BYTES - Buffer.byteLength(MARK + part);
  const kept = [...others.values()].filter((one) => (left -= Buffer.byteLength(one) + 2) >= 0);
  return MARK + [...kept, part].sort().join('\n\n');
}

/** A re-run has the event of its first run, so only GitHub knows the head of today. */
async function hasMovedOn(api: Api, { pullRequest, headSha }: Part): Promise<boolean> {
  const query = { ...api.repo, pull_number: pullRequest };
  const now = await api.retrying(() => api.octokit.rest.pulls.get(query).catch(unlessMissing));
  return (now?.data.head.sha ?? headSha) !== headSha;
}

/** Returns false, and writes no more, where the pull request has a newer commit. */
export async function keepComment(api: Api, own: Part): Promise<boolean> {
  const { pullRequest, headSha, scope, text } = own;
  const { issues } = api.octokit.rest;
  const commitTag = ` of ${headSha} `;
  const key = createHash('sha256').update(scope).digest('hex').slice(0, 12);
  const part = `<!-- asustor-apk part ${key}${commitTag}-->\n\n${text.trim()}`;

  let hasCreated = false;
  /** Returns whether the comment was right already. */
  const settle = async (): Promise<boolean> => {
    const comments = await ownComments(api, pullRequest);
    const [oldest, ...twins] = comments;
    const body = merged(comments, part, commitTag);
    if (oldest?.body === body && twins.length === 0) return true;
    // The list can lag behind a comment that was just made.
    if (!oldest && hasCreated) return true;
    if (oldest) await issues.updateComment({ ...api.repo, comment_id: oldest.id, body });
    else await issues.createComment({ ...api.repo, issue_number: pullRequest, body });
    hasCreated ||= !oldest;
    for (const { id } of twins) await issues.deleteComment({ ...api.repo, comment_id: id }).catch(unlessMissing);
    return false;
  };

  // Another job may write at the same moment, so each write is read back.
  for (let round = 0; round < ROUNDS; round++) {
    if (await hasMovedOn(api, own)) return false;
    if (await api.retrying(settle)) return true;
  }
  throw new UserError('Other jobs kept writing to it at the same time. Run this job again.');
}
