// Decides which files packing writes, before any is written.
import { apkName, identityOf } from '../analysis/config/identity';
import { fails, type FailLevel } from '../lint/finding';
import type { Package } from '../package/package';
import { UserError } from '../support/errors';
import type { PackageResult } from './result';

export interface PlannedApk {
  readonly result: PackageResult;
  readonly build: Package;
  readonly fileName: string;
}

/** Whether the package is a source that passed, but has no name to be packed under. */
export function lacksIdentity(result: PackageResult, failOn: FailLevel): boolean {
  return (
    !fails(result.findings, failOn) && result.builds.some((build) => build.origin === 'source' && !identityOf(build))
  );
}

export function noIdentityMessage({ path }: PackageResult): string {
  return `${path} cannot be packed: it has no config.json with a usable package, version and architecture.`;
}

/** The builds of each source that passed. Refuses two that would get one file name. */
export function planApks(results: readonly PackageResult[], failOn: FailLevel): PlannedApk[] {
  const planned = new Map<string, PlannedApk>();
  for (const result of results.filter(({ findings }) => !fails(findings, failOn))) {
    for (const build of result.builds) {
      const identity = build.origin === 'source' ? identityOf(build) : undefined;
      if (!identity) continue;
      const fileName = apkName(identity);
      // Names that differ only in case are one file on macOS and Windows.
      const rival = planned.get(fileName.toLowerCase());
      if (rival) {
        throw new UserError(
          `${rival.result.path} and ${result.path} would both be packed as ${fileName}. Give them different package names, or pack them to different folders.`,
        );
      }
      planned.set(fileName.toLowerCase(), { result, build, fileName });
    }
  }
  return [...planned.values()];
}
