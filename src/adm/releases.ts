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
  /** An estimate of its C++ library: the newest GLIBCXX that Debian and Ubuntu offered beside a glibc of that age. */
  readonly glibcxx?: string;
  /** It rests on one report, and later versions of the row may have a newer one. */
  readonly isGlibcDoubtful?: boolean;
}

const OLDEST: Release = { since: '2.5', busybox: '1.19.3', glibc: '2.13', glibcxx: '3.4.17' };

export const RELEASES: readonly Release[] = [
  OLDEST,
  { since: '2.6', busybox: '1.19.3', glibc: '2.22', glibcxx: '3.4.21' },
  { since: '4.0', busybox: '1.31.1', glibc: '2.27', glibcxx: '3.4.25' },
  { since: '4.3', busybox: '1.31.1' },
  { since: '5.0', busybox: '1.31.1', glibc: '2.31', glibcxx: '3.4.28', isGlibcDoubtful: true },
];

/** The oldest ADM that a package's `firmware` allows. */
export function releaseOf(firmware: string): Release {
  return RELEASES.findLast(({ since }) => compareVersions(firmware, since) >= 0) ?? OLDEST;
}

export interface Shortfall {
  /** Whether the release surely lacks the version, as far as anything is known of it. */
  readonly isLikely: boolean;
  /** The nearest releases whose versions are known: its own, or else those on each side of it. */
  readonly known: readonly (Release & { readonly has: string })[];
  /** The first later release that has the version. */
  readonly sufficient?: Release;
}

/** Undefined where the oldest ADM that `firmware` allows has this version of a library. */
export function shortfallOf(firmware: string, library: 'glibc' | 'glibcxx', needed: string): Shortfall | undefined {
  const own = releaseOf(firmware);
  const rows = RELEASES.flatMap((release) => (release[library] ? { ...release, has: release[library] } : []));
  const next = rows.findIndex(({ since }) => compareVersions(since, own.since) > 0);
  const known = next < 0 ? rows.slice(-1) : rows.slice(next - 1, own[library] ? next : next + 1);
  const suffices = ({ has }: { has: string }): boolean => compareVersions(needed, has) <= 0;
  if (known.every(suffices)) return undefined;
  return { isLikely: !known.some(suffices) && !own.isGlibcDoubtful, known, sufficient: rows.find(suffices) };
}
