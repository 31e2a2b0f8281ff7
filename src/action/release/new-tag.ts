// The commit for a tag that does not exist yet.
import { isDenied } from '../api/advice';
import type { Api } from '../api/client';
import { unlessMissing } from '../api/errors';
import { commitOnGitHub, shortSha, type Checkout } from '../checkout';
import { tagOfRun } from '../context';

/** Undefined where the tag exists: GitHub would ignore a commit then, but could still refuse it. */
export async function commitForTag(api: Api, tag: string, checkout: Checkout): Promise<string | undefined> {
  if (tag === tagOfRun()) return undefined;
  const query = { ...api.repo, ref: `tags/${tag}` };
  const existing = await api.retrying(() => api.octokit.rest.git.getRef(query).catch(unlessMissing));
  return existing ? undefined : commitOnGitHub(api, checkout);
}

/** Without `ref`, those of the default branch. */
async function workflowsAt(api: Api, ref?: string): Promise<string> {
  const query = { ...api.repo, path: '.github/workflows', ref };
  const listing = (await api.octokit.rest.repos.getContent(query).catch(() => undefined))?.data;
  return Array.isArray(listing) ? listing.map(({ name, sha }) => `${name} ${sha}`).join() : '';
}

/** GitHub refuses such a tag in the very words that it has for a missing permission, so the cause must be looked up. */
export async function whyTagIsRefused(api: Api, commit: string, error: unknown): Promise<string | undefined> {
  if (!isDenied(error) || (await workflowsAt(api, commit)) === (await workflowsAt(api))) return undefined;
  return `The files in .github/workflows at ${shortSha(commit)} differ from the default branch's, and a job's token may not make a tag on such a commit. Push the tag yourself first, or give a "token" that may write workflows.`;
}
