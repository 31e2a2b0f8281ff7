// Attaches the packed files to a tag's release, which it creates where there is none.
import { generalText } from '../../analysis/config/document';
import type { Package } from '../../package/package';
import type { ReleaseLink } from '../../report/markdown';
import { UserError } from '../../support/errors';
import { list } from '../../support/wording';
import { explain } from '../api/advice';
import { connect, type Api } from '../api/client';
import { describe, statusOf } from '../api/errors';
import type { PackedFile } from '../build';
import type { Checkout } from '../checkout';
import { tagOfRun } from '../context';
import { RELEASE_FOR_TAGS, VERSION_FOR_TAGS, type ReleaseInputs } from '../inputs/release';
import type { Log } from '../log';
import { attach, attachmentsOf, downloadUrl } from './assets';
import { finish, type Wanted } from './finish';
import { commitForTag, whyTagIsRefused } from './new-tag';
import { changelogNotes, fitted } from './notes';
import { TagReleases, type Draft, type Release } from './tag-releases';
import { isPrerelease, namesVersion } from './tags';

export interface Released extends ReleaseLink {
  /** By the path of the file. */
  readonly downloads: ReadonlyMap<string, string>;
}

const ROUNDS = 3;

export function tagToRelease(inputs: ReleaseInputs): string {
  const tag = inputs.tag ?? tagOfRun();
  if (tag !== undefined) return tag;
  throw new UserError(
    `Nothing was released: "release: true" needs a run that a tag started. Give a tag's name, or write ${RELEASE_FOR_TAGS}.`,
  );
}

const valuesOf = (builds: readonly Package[], key: string): string[] => [
  ...new Set(builds.flatMap((build) => generalText(build, key) ?? [])),
];

/** One tag cannot name the versions of several packages, so one is enough. */
function warnOfOtherVersion(tag: string, builds: readonly Package[], log: Log): void {
  const versions = valuesOf(builds, 'version');
  if (versions.some((version) => namesVersion(tag, version))) return;
  log.warn(
    `The tag is ${tag}, but what it releases has the version ${list(versions, 'and')}, and that is what a NAS shows and upgrades by. Change config.json, or pack with ${VERSION_FOR_TAGS}.`,
  );
}

/** Starts again where another job published a release of the tag first, or deleted the draft that this one was filling. */
async function fill(
  api: Api,
  draft: Draft,
  wanted: Wanted,
  attachTo: (release: Release) => Promise<void>,
  log: Log,
): Promise<Release> {
  const releases = new TagReleases(api, wanted.tag);
  for (let round = 0; round < ROUNDS; round++) {
    const release = await releases.open(draft);
    try {
      await attachTo(release);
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

export interface ReleaseOptions extends ReleaseInputs {
  readonly tag: string;
  readonly token?: string;
  readonly checkout: Checkout;
}

async function releaseWith(
  api: Api,
  files: readonly PackedFile[],
  options: ReleaseOptions,
  log: Log,
): Promise<Release> {
  const { tag, checkout } = options;
  const attachments = attachmentsOf(files);
  const builds = files.map(({ build }) => build);
  const withoutNames = valuesOf(builds, 'package').reduce((rest, name) => rest.replace(name, ''), tag);
  const notes = options.notes && fitted(options.notes);
  const wanted = { ...options, notes, isPrereleaseTag: isPrerelease(withoutNames) };
  const commit = await commitForTag(api, tag, checkout);
  const draft = { commit, notes: notes ?? changelogNotes(builds) };
  try {
    return await fill(api, draft, wanted, (release) => attach(api, release, attachments, log), log);
  } catch (error) {
    const cause = commit && (await whyTagIsRefused(api, commit, error));
    throw cause ? new UserError(`${describe(error)}. ${cause}`) : error;
  }
}

export async function release(files: readonly PackedFile[], options: ReleaseOptions, log: Log): Promise<Released> {
  const { tag, token } = options;
  warnOfOtherVersion(
    tag,
    files.map(({ build }) => build),
    log,
  );
  try {
    const made = await releaseWith(connect(token, log), files, options, log);
    log.info(
      `${made.draft ? 'The release is a draft' : made.prerelease ? 'Released as a pre-release' : 'Released'}: ${made.html_url}`,
    );
    const downloads = new Map(files.map((file) => [file.path, downloadUrl(made, file)]));
    return { tag, url: made.html_url, isDraft: made.draft, downloads };
  } catch (error) {
    throw new UserError(
      `Cannot release ${tag}. ${explain(error, 'contents: write')} The packed files are still on disk.`,
    );
  }
}
