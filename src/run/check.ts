// Lints one staged package. It touches no disk of its own, so every front end can call it.
import { RULE_IDS } from '../../rules/ids';
import { READING_RULES } from '../../rules/reading';
import { lintBuilds } from '../lint/engine';
import type { Package, Stamp } from '../package/package';
import { buildOf } from '../package/staging';
import type { PackageResult } from './result';

export async function checkPackage(
  path: string,
  pkg: Package,
  stamps: readonly Stamp[] = [{}],
  onStaged?: (builds: readonly Package[]) => void,
): Promise<PackageResult> {
  // A built .apk is final, so no stamp applies to it.
  const builds = pkg.origin === 'apk' ? [pkg] : stamps.map((stamp) => buildOf(pkg, stamp));
  onStaged?.(builds);
  return { path, builds, ...(await lintBuilds(builds, READING_RULES, RULE_IDS)) };
}
