// What each version of ADM is built on.
import { compareVersions } from '../support/versions';

export type BusyBoxVersion = '1.19.3' | '1.31.1';

export interface Release {
  /** The first version of ADM that the row is true of. */
  readonly since: string;
  /** From ADM 4.3 on, the least that it can be. */
  readonly busybox: BusyBoxVersion;
  /** Absent where it is not known. */
  readonly glibc?: string;
  /** It rests on one report, and later versions of the row may have a newer one. */
  readonly isGlibcDoubtful?: boolean;
}

const OLDEST: Release = { since: '2.5', busybox: '1.19.3', glibc: '2.13' };

export const RELEASES: readonly Release[] = [
  OLDEST,
  { since: '2.6', busybox: '1.19.3', glibc: '2.22' },
  { since: '4.0', busybox: '1.31.1', glibc: '2.27' },
  { since: '4.3', busybox: '1.31.1' },
  { since: '5.0', busybox: '1.31.1', glibc: '2.31', isGlibcDoubtful: true },
];

/** The oldest ADM that a package's `firmware` allows. */
export function releaseOf(firmware: string): Release {
  return RELEASES.findLast(({ since }) => compareVersions(firmware, since) >= 0) ?? OLDEST;
}
