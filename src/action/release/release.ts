// Attaches the packed files to a tag's release, which it creates where there is none.
import { generalText } from '../../analysis/config/document';
import type { ReleaseLink } from '../../report/markdown';
import { UserError } from '../../support/errors';
import { list } from '../../support/wording';
import { explain } from '../api/advice';
import { connect, type Api } from '../api/client';
import { describe } from '../api/errors';
import type { PackedFile } from '../build';
import type { Checkout } from '../checkout';
import { tagOfRun } from '../context';
import { RELEASE_FOR_TAGS, VERSION_FOR_TAGS, type ReleaseInputs } from '../inputs/release';
import type { Log } from '../log';
import { attachmentsOf, downloadUrl } from './assets';
import { fill } from './fill';
import { commitForTag, whyTagIsRefused } from './new-tag';
import { changelogNotes, fitted } from './notes';
import type { Release } from './tag-releases';
import { isPrerelease, namesVersion } from './tags';

export interface ReleaseOptions extends ReleaseInputs {
  readonly tag: string;
  readonly token?: string;
  readonly checkout: Checkout;
}

export interface Released extends ReleaseLink {
  /** By the path of the file. */
  readonly downloads: ReadonlyMap<string, string>;
}

export function tagToRelease(inputs: ReleaseInputs): string {
  const tag = inputs.tag ?? tagOfRun();
  if (tag !== undefined) return tag;
  throw new UserError(
    `Nothing was released: "release: true" needs a run that a tag started. Give a tag's name, or write ${RELEASE_FOR_TAGS}.`,
  );
}

const valuesOf = (files: readonly PackedFile[], key: string): string[] => [
  ...new Set(files.flatMap(({ build }) => generalText(build, key) ?? [])),
];

/** One tag cannot name the versions of several packages, so one is enough. */
function warnOfOtherVersion(tag: string, files: readonly PackedFile[], log: Log): void {
  const versions = valuesOf(files, 'version');
  if (versions.some((version) => namesVersion(tag, version))) return;
  log.warn(
    `The tag is ${tag}, but what it releases has the version ${list(versions, 'and')}, and that is what a NAS shows and upgrades by. Change config.json, or pack with ${VERSION_FOR_TAGS}.`,
  );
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
  const withoutNames = valuesOf(files, 'package').reduce((rest, name) => rest.replace(name, ''), tag);
  const notes = options.notes && fitted(options.notes);
  const wanted = { ...options, notes, isPrereleaseTag: isPrerelease(withoutNames) };
  const commit = await commitForTag(api, tag, checkout);
  const draft = { commit, notes: notes ?? changelogNotes(builds) };
  try {
    return await fill(api, wanted, draft, attachments, log);
  } catch (error) {
    const cause = commit && (await whyTagIsRefused(api, commit, error));
    throw cause ? new UserError(`${describe(error)}. ${cause}`) : error;
  }
}

export async function release(files: readonly PackedFile[], options: ReleaseOptions, log: Log): Promise<Released> {
  const { tag, token } = options;
  warnOfOtherVersion(tag, files, log);
  try {
    const made = await releaseWith(connect(token, log), files, options, log);
    const state = made.draft ? 'The release is a draft' : `Released${made.prerelease ? ' as a pre-release' : ''}`;
    log.info(`${state}: ${made.html_url}`);
    const downloads = new Map(files.map((file) => [file.path, downloadUrl(made, file)]));
    return { tag, url: made.html_url, isDraft: made.draft, downloads };
  } catch (error) {
    throw new UserError(
      `Cannot release ${tag}. ${explain(error, 'contents: write')} The packed files are still on disk.`,
    );
  }
}
