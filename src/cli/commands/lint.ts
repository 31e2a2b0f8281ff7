import { checkPaths } from '../../run/check-paths';
import type { PackageResult } from '../../run/result';
import { checkOptions, refuseUnusedFrom } from '../checking';
import type { CheckFlags } from '../flags';
import { baselineFilter, report } from '../reporting';
import { compilePatternsOnce } from '../v8-flags';

export interface LintFlags extends CheckFlags {
  readonly fix?: boolean;
  readonly ignoreUnknown?: boolean;
}

export async function lintPaths(paths: readonly string[], flags: LintFlags): Promise<PackageResult[]> {
  const options = { ...(await checkOptions(flags)), ignoreUnknown: flags.ignoreUnknown };
  const check = flags.fix ? (await import('../../fix/fix-paths')).fixPaths : checkPaths;
  const results = await check(paths, options);
  refuseUnusedFrom(results, flags);
  return results;
}

export async function lint(paths: readonly string[], flags: LintFlags): Promise<void> {
  compilePatternsOnce();
  const applyBaseline = await baselineFilter(flags, paths);
  await report((await lintPaths(paths, flags)).map(applyBaseline), flags);
}
