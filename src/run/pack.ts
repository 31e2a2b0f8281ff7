// Packs the packages that passed their check.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeApk, type BuiltApk, type WriteOptions } from '../apk/write/write-apk';
import type { FailLevel } from '../lint/finding';
import { slashed } from '../support/disk-paths';
import { attempt } from '../support/errors';
import { planApks } from './plan';
import type { PackageResult } from './result';

export interface PackOptions extends WriteOptions {
  readonly outDir: string;
  readonly failOn: FailLevel;
}

/** Returns the results with `apks` set, which is empty where a package was not packed. */
export async function packResults(results: readonly PackageResult[], options: PackOptions): Promise<PackageResult[]> {
  const { outDir, failOn } = options;
  const planned = planApks(results, failOn);
  if (planned.length > 0)
    attempt(`make the output folder ${outDir}`, () => mkdirSync(join(outDir), { recursive: true }));
  const apks = new Map<PackageResult, BuiltApk[]>(results.map((result) => [result, []]));
  for (const { result, build, fileName } of planned) {
    apks.get(result)?.push(await writeApk(build, slashed(join(outDir, fileName)), options));
  }
  return results.map((result) => ({ ...result, apks: apks.get(result) }));
}
