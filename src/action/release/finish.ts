// The last step of a release: its name, its notes and its marks, and publishing it.
import type { Api } from '../api/client';
import { isAlreadyThere, unlessMissing } from '../api/errors';
import type { MakeLatest, ReleaseInputs } from '../inputs/release';
import { isUnfinished, notesOf, type Release } from './tag-releases';
import { latestAfter } from './tags';

export interface Wanted extends ReleaseInputs {
  readonly tag: string;
  readonly isPrereleaseTag: boolean;
}

async function latestByTag(api: Api, tag: string): Promise<MakeLatest> {
  const latest = await api.retrying(() => api.octokit.rest.repos.getLatestRelease(api.repo).catch(unlessMissing));
  return latestAfter(tag, latest?.data.tag_name);
}

/** What the inputs do not set stays as it is on a release of the user's. Undefined where another was published first. */
export async function finish(api: Api, release: Release, wanted: Wanted): Promise<Release | undefined> {
  const isOurs = isUnfinished(release);
  const publishes = release.draft && !(wanted.draft ?? !isOurs);
  const name = wanted.name ?? release.name ?? undefined;
  const body = wanted.notes ?? notesOf(release);
  const prerelease = wanted.prerelease ?? (release.prerelease || ((isOurs || publishes) && wanted.isPrereleaseTag));
  // GitHub makes neither a draft nor a pre-release Latest.
  const mayBeLatest = !prerelease && (publishes || !release.draft);
  const make_latest = mayBeLatest
    ? (wanted.makeLatest ?? (publishes ? await latestByTag(api, wanted.tag) : undefined))
    : undefined;

  const changes = {
    ...(name !== (release.name ?? undefined) && { name }),
    ...(body !== (release.body ?? '') && { body }),
    ...(prerelease !== release.prerelease && { prerelease }),
    ...(publishes && { draft: false }),
    ...(make_latest && { make_latest }),
  };
  if (Object.keys(changes).length === 0) return release;
  return api.retrying(async () => {
    try {
      // A draft loses its tag in an update that does not repeat it.
      const update = { ...api.repo, release_id: release.id, tag_name: wanted.tag, ...changes };
      return (await api.octokit.rest.repos.updateRelease(update)).data;
    } catch (error) {
      if (isAlreadyThere(error)) return undefined;
      throw error;
    }
  });
}
