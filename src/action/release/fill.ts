// Takes a tag's release to its end, whatever other jobs do to it meanwhile.
import { UserError } from '../../support/errors';
import type { Api } from '../api/client';
import { describe, statusOf } from '../api/errors';
import type { Log } from '../log';
import { attach, type Attachment } from './assets';
import { finish, type Wanted } from './finish';
import { TagReleases, type Draft, type Release } from './tag-releases';

const ROUNDS = 3;

/** Starts again where another job published a release of the tag first, or deleted the draft that this one was filling. */
export async function fill(
  api: Api,
  wanted: Wanted,
  draft: Draft,
  attachments: readonly Attachment[],
  log: Log,
): Promise<Release> {
  const releases = new TagReleases(api, wanted.tag);
  for (let round = 0; round < ROUNDS; round++) {
    const release = await releases.open(draft);
    try {
      await attach(api, release, attachments, log);
      const finished = await finish(api, release, wanted);
      if (finished) {
        await releases.keepOnly(finished).catch((error: unknown) => {
          log.warn(`${wanted.tag} has a spare draft that you may delete: ${describe(error)}.`);
        });
        return finished;
      }
      await releases.published();
    } catch (error) {
      if (statusOf(error) !== 404 || (await releases.reread(release))) throw error;
    }
  }
  throw new UserError('Other jobs kept changing the releases of this tag. Run the job again.');
}
