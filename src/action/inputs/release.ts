// The inputs that concern a release.
import { readFileSync } from 'node:fs';
import { attempt } from '../../support/errors';
import { decode } from '../../support/text';
import { branchOfRun } from '../context';
import { choice, flag, given, refusal } from './values';

export type MakeLatest = 'true' | 'false' | 'legacy';

/** What is absent is left to the tag, or stays as the release has it. */
export interface ReleaseInputs {
  /** Absent for the tag that started the run. */
  readonly tag?: string;
  readonly name?: string;
  readonly notes?: string;
  readonly draft?: boolean;
  readonly prerelease?: boolean;
  readonly makeLatest?: MakeLatest;
}

export const RELEASE_FOR_TAGS = `"release: \${{ github.ref_type == 'tag' }}"`;
export const VERSION_FOR_TAGS = `"version: \${{ github.ref_type == 'tag' && github.ref_name || '' }}"`;

export const withoutRef = (tag: string): string => tag.replace(/^refs\/tags\//, '');

function tagIn(value: string): string {
  // Each of these slips would publish a release, and tell everyone who watches the repository.
  if (/^(yes|no|on|off|none|null|0)$/i.test(value)) {
    throw refusal('release', `Give true or false, or refs/tags/${value} for a tag of that name.`);
  }
  if (value === branchOfRun()) {
    throw refusal(
      'release',
      `That is this run's branch, not a tag. To release only for tags, write ${RELEASE_FOR_TAGS}.`,
    );
  }
  if (/[\s~^:?*[\\\p{Cc}]|\.\.|@\{|^[-/.]|[/.]$|^refs\/(heads|pull)\//u.test(value)) {
    throw refusal('release', "Give true, false or a tag's name.");
  }
  return withoutRef(value);
}

function notesIn(file: string | undefined): string | undefined {
  if (file === undefined) return undefined;
  return attempt(`read the release notes ${file}`, () => decode(readFileSync(file))).text.trimEnd() || undefined;
}

/** Undefined where nothing is released. A bad value is refused then too, so that it shows before the day of a release. */
export function releaseInputs(): ReleaseInputs | undefined {
  const marks = {
    draft: flag('draft'),
    prerelease: flag('prerelease'),
    makeLatest: choice('make-latest', ['true', 'false', 'legacy']),
  };
  const value = given('release') ?? 'false';
  if (/^false$/i.test(value)) return undefined;
  const tag = /^true$/i.test(value) ? undefined : tagIn(value);
  return { tag, name: given('release-name'), notes: notesIn(given('release-notes-file')), ...marks };
}
