// Lints and packs each package on its own, so that one that fails does not stop the others.
import { basename } from 'node:path';
import type { BuiltApk } from '../apk/write/write-apk';
import type { Package } from '../package/package';
import { checkTarget } from '../run/check-paths';
import { packResults } from '../run/pack';
import { lacksIdentity, noIdentityMessage, planApks } from '../run/plan';
import type { PackageResult } from '../run/result';
import { failureOf } from '../support/errors';
import { interruptibly } from '../support/interrupt';
import { count, list } from '../support/wording';
import type { Inputs } from './inputs';
import type { Log } from './log';
import { targetsFor } from './targets';

export interface PackedFile extends BuiltApk {
  readonly name: string;
  readonly result: PackageResult;
  readonly build: Package;
}

const MOST_NAMED = 3;

function notChecked(paths: readonly string[]): string {
  const rest = paths.length - MOST_NAMED;
  const named = [...paths.slice(0, MOST_NAMED), ...(rest > 0 ? [count(rest, 'more package')] : [])];
  return `${list(named, 'and')} ${paths.length === 1 ? 'was' : 'were'} not checked.`;
}

export async function lintAll({ paths, stamps, settingsFile, outDir }: Inputs, log: Log): Promise<PackageResult[]> {
  const results: PackageResult[] = [];
  // One bad settings file stops every package that shares it, and is still one fault.
  const pathsByFailure = new Map<string, string[]>();
  for (const target of (await log.survive(() => targetsFor(paths, log))) ?? []) {
    try {
      results.push(await checkTarget(target, { stamps, settingsFile, outDir }));
    } catch (error) {
      const failure = failureOf(error);
      pathsByFailure.set(failure, [...(pathsByFailure.get(failure) ?? []), target.path]);
    }
  }
  for (const [failure, stopped] of pathsByFailure) log.fail(`${notChecked(stopped)} ${failure}`);
  return results;
}

/** Stops at the first architecture that fails, and keeps the files before it. */
async function packOne(result: PackageResult, { outDir, failOn }: Inputs, log: Log): Promise<BuiltApk[]> {
  if (lacksIdentity(result, failOn)) log.fail(noIdentityMessage(result));
  const apks: BuiltApk[] = [];
  for (const build of result.builds) {
    const one = [{ ...result, builds: [build] }];
    const packed = await log.survive(() => interruptibly((signal) => packResults(one, { outDir, failOn, signal })));
    const apk = packed?.[0]?.apks?.[0];
    if (!apk) break;
    apks.push(apk);
  }
  return apks;
}

export async function packAll(results: readonly PackageResult[], inputs: Inputs, log: Log): Promise<PackageResult[]> {
  // Planning them together finds two packages with one file name before anything is written.
  const plan = await log.survive(() => planApks(results, inputs.failOn));
  const packed: PackageResult[] = [];
  for (const result of results) packed.push({ ...result, apks: plan ? await packOne(result, inputs, log) : [] });
  return packed;
}

export function filesOf(result: PackageResult): PackedFile[] {
  return result.builds.flatMap((build, index) => {
    const apk = result.apks?.[index];
    return apk ? [{ ...apk, name: basename(apk.path), result, build }] : [];
  });
}
