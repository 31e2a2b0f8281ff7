// Lints one staged package. It touches no disk of its own, so every front end can call it.
import { RULE_IDS } from '../../rules/ids';
import { READING_RULES } from '../../rules/reading';
import { identityOf } from '../analysis/config/identity';
import { lintBuilds } from '../lint/engine';
import type { Package, Stamp } from '../package/package';
import { buildOf } from '../package/staging';
import type { PreviousFinder } from './previous';
import type { PackageResult } from './result';

export interface BuildOptions extends Pick<Package, 'isRelease' | 'showsSuppressed'> {
  readonly stamps?: readonly Stamp[];
  readonly previousOf?: PreviousFinder;
  /** Told of each package's builds before their rules run, so that packing can begin. */
  readonly onStaged?: (builds: readonly Package[]) => void;
}

export async function checkPackage(
  path: string,
  pkg: Package,
  { stamps = [{}], previousOf, isRelease, showsSuppressed, onStaged }: BuildOptions = {},
): Promise<PackageResult> {
  const builds: Package[] = [];
  // A built .apk is final, so no stamp applies to it.
  for (const build of pkg.origin === 'apk' ? [pkg] : stamps.map((stamp) => buildOf(pkg, stamp))) {
    const identity = previousOf && identityOf(build);
    builds.push({ ...build, isRelease, showsSuppressed, previous: identity && (await previousOf(identity)) });
  }
  onStaged?.(builds);
  return { path, builds, ...(await lintBuilds(builds, READING_RULES, RULE_IDS)) };
}
