// Attaches the packed files to a tag's release, which it creates where there is none.
import type { ReleaseLink } from '../report/markdown';
import type { PackageResult } from '../run/result';
import { UserError } from '../support/errors';
import { connect, PAGE, type Api } from './api';
import { explain, isAlreadyThere, unlessMissing } from './api-errors';
import type { PackedFile } from './build';
import { tagOfRun } from './context';
import { ONLY_FOR_TAGS, type Inputs } from './inputs';
import type { Log } from './log';
import { attach, attachmentsOf, type Release } from './release-assets';
import { releasable } from './release-files';
import { releaseNotes } from './release-notes';

/** Tells a draft that this action has yet to publish from one that a person is preparing. */
const UNFINISHED = '<!-- asustor-apk: still uploading -->\n';

const isUnfinished = ({ draft, body }: Release): boolean => draft && body?.startsWith(UNFINISHED.trim()) === true;

/** The published release, else the oldest draft, so that jobs which race all choose the same one. */
async function findRelease(api: Api, tag: string): Promise<Release | undefined> {
  const { repos } = api.octokit.rest;
  const published = await repos.getReleaseByTag({ ...api.repo, tag }).catch(unlessMissing);
  if (published) return published.data;
  const all = await api.octokit.paginate(repos.listReleases, { ...api.repo, ...PAGE });
  return all
    .filter(({ tag_name }) => tag_name === tag)
    .sort((a, b) => Number(a.draft) - Number(b.draft) || a.id - b.id)[0];
}

async function discard(api: Api, { id }: Release): Promise<void> {
  await api.retrying(() => api.octokit.rest.repos.deleteRelease({ ...api.repo, release_id: id }).catch(unlessMissing));
}

/** It starts as a draft, since an immutable release takes no file once it is published. */
async function openRelease(api: Api, tag: string, notes: () => string): Promise<Release> {
  const { release, isNew } = await api.retrying(async () => {
    const found = await findRelease(api, tag);
    if (found) return { release: found, isNew: false };
    const target_commitish = tag === tagOfRun() ? undefined : process.env.GITHUB_SHA;
    const draft = { tag_name: tag, name: tag, target_commitish, body: UNFINISHED + notes(), draft: true };
    return { release: (await api.octokit.rest.repos.createRelease({ ...api.repo, ...draft })).data, isNew: true };
  });
  if (!isNew) return release;
  // GitHub lets one tag have many drafts.
  const chosen = (await api.retrying(() => findRelease(api, tag))) ?? release;
  if (chosen.id !== release.id) await discard(api, release);
  return chosen;
}

/** Undefined where another release of the tag was published first. */
function publish(api: Api, { id, tag_name, body }: Release): Promise<Release | undefined> {
  const notes = body?.slice(UNFINISHED.length);
  return api.retrying(async () => {
    try {
      const change = { release_id: id, tag_name, body: notes, draft: false };
      return (await api.octokit.rest.repos.updateRelease({ ...api.repo, ...change })).data;
    } catch (error) {
      if (isAlreadyThere(error)) return undefined;
      throw error;
    }
  });
}

async function releaseFiles(api: Api, tag: string, files: readonly PackedFile[], log: Log): Promise<Release> {
  const attachments = attachmentsOf(files);
  const builds = files.map(({ build }) => build);
  const release = await openRelease(api, tag, () => releaseNotes(builds));
  await attach(api, release, attachments, log);
  if (!isUnfinished(release)) return release;
  const published = await publish(api, release);
  if (published) return published;

  const rival = await api.retrying(() => findRelease(api, tag));
  if (!rival || rival.draft)
    throw new UserError('GitHub says that the tag has another release, but lists none. Run the job again.');
  await attach(api, rival, attachments, log);
  if (rival.id !== release.id) await discard(api, release);
  return rival;
}

/** Undefined where there was nothing to release. */
export async function release(
  results: readonly PackageResult[],
  inputs: Inputs,
  log: Log,
): Promise<ReleaseLink | undefined> {
  const tag = typeof inputs.release === 'string' ? inputs.release : tagOfRun();
  if (tag === undefined) {
    throw new UserError(
      `Nothing was released: "release: true" needs a run that a tag started. Give a tag's name, or write ${ONLY_FOR_TAGS}.`,
    );
  }
  const files = await releasable(results, inputs.failOn, log);
  if (files.length === 0) return undefined;
  try {
    const { draft, html_url } = await releaseFiles(connect(inputs.token, log), tag, files, log);
    log.info(`${draft ? 'The release stays a draft, as it was' : 'Released'}: ${html_url}`);
    return { tag, url: html_url, isDraft: draft };
  } catch (error) {
    throw new UserError(
      `Cannot release ${tag}. ${explain(error, 'contents: write')} The packed files are still on disk.`,
    );
  }
}
