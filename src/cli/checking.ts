// Turns the flags that every check shares into its options.
import { identityOf } from '../analysis/config/identity';
import type { CheckOptions } from '../run/check-paths';
import type { PackageResult } from '../run/result';
import { stampsFor } from '../run/stamps';
import { UserError } from '../support/errors';
import type { CheckFlags } from './flags';

export async function checkOptions(flags: CheckFlags): Promise<CheckOptions> {
  const { appVersion, architecture, config, from, release, suppress } = flags;
  return {
    stamps: stampsFor(appVersion, architecture),
    settingsFile: config,
    previousOf: from === undefined ? undefined : await (await import('../run/previous')).previousAt(from),
    isRelease: release,
    showsSuppressed: !suppress,
  };
}

/** A --from that served no package must not pass for a comparison. It may be that of one whose name cannot be read. */
export function refuseUnusedFrom(results: readonly PackageResult[], { from }: CheckFlags): void {
  const builds = results.flatMap((result) => result.builds);
  if (from === undefined || builds.length === 0 || builds.some((build) => build.previous ?? !identityOf(build))) return;
  throw new UserError(`Cannot upgrade from ${from}. It is another package, which is not among those to check.`);
}
