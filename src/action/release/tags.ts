// What a tag's name says about its release.
import { compareVersions } from '../../support/versions';
import type { MakeLatest } from '../inputs/release';

interface Numbered {
  /** Such as the name of one app among many, without a "v". */
  readonly prefix: string;
  readonly numbers: string;
  /** The words and numbers that follow, as "r", "1" in 2.4.r01. */
  readonly revision: readonly string[];
}

/** A lone number is a version only at the start, since "build-42" and "s3fs" name none. */
function numbered(name: string): Numbered | undefined {
  const match = /(?<![a-z\d])v?(\d+(?:[._]\d+)+)/i.exec(name) ?? /^v(\d+)|^(\d+)$/i.exec(name);
  if (!match) return undefined;
  const rest = name.slice(match.index + match[0].length).toLowerCase();
  return {
    prefix: name.slice(0, match.index),
    numbers: (match[1] ?? match[0]).replaceAll('_', '.'),
    revision: rest.match(/[a-z]+|[1-9]\d*/g) ?? [],
  };
}

/** By these words alone: a hyphen or a letter, as in 2.6.13-o1 and 3.6a-1, marks a packager's revision here. */
export function isPrerelease(name: string): boolean {
  return /(?<![a-z])(rc|alpha|beta|pre|preview|prerelease)(?![a-z])/i.test(name);
}

/** Whether a package of this version may be expected under the tag. A tag such as "nightly" suits any. */
export function namesVersion(tag: string, version: string): boolean {
  const [ofTag, ofPackage] = [numbered(tag), numbered(`v${version}`) ?? numbered(version)];
  if (!ofTag) return true;
  if (!ofPackage) return false;
  // A tag such as v1 moves along with its major version.
  if (/^v\d+$/i.test(tag)) return parseInt(ofTag.numbers) === parseInt(ofPackage.numbers);
  if (compareVersions(ofTag.numbers, ofPackage.numbers) !== 0) return false;
  const isRevised = ofPackage.revision.length > 0;
  // A tag may leave out the packager's revision, or add words of its own after it.
  if (ofTag.revision.length === 0) return !isPrerelease(ofPackage.revision.join('.'));
  return isRevised && ofPackage.revision.every((part, index) => part === ofTag.revision[index]);
}

/** A backport does not become Latest. Where the two tags cannot be compared, GitHub goes by date and version. */
export function latestAfter(tag: string, latestTag: string | undefined): MakeLatest {
  const [next, latest] = [numbered(tag), numbered(latestTag ?? '')];
  if (!next || next.prefix !== latest?.prefix) return 'legacy';
  return compareVersions(next.numbers, latest.numbers) < 0 ? 'false' : 'true';
}
