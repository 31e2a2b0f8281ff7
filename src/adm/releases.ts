// What each version of ADM is built on.
import { compareVersions } from '../support/versions';

/** The glibc of the oldest ADM that a package allows; undefined where that is not known. */
export function glibcOf(firmware: string): string | undefined {
  if (compareVersions(firmware, '2.6') < 0) return '2.13';
  if (compareVersions(firmware, '4') < 0) return '2.22';
  return compareVersions(firmware, '4.3') < 0 ? '2.27' : undefined;
}
