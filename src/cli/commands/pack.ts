import type { Progress } from '../../apk/write/write-apk';
import { checkTarget, type CheckOptions } from '../../run/check-paths';
import { dryRun } from '../../run/dry-run';
import { checkAndPack } from '../../run/pack';
import { lacksIdentity, noIdentityMessage, planApks } from '../../run/plan';
import type { PackageResult } from '../../run/result';
import { packagesAt } from '../../run/targets';
import { UserError } from '../../support/errors';
import { interruptibly } from '../../support/interrupt';
import { checkOptions, refuseUnusedFrom } from '../checking';
import type { CheckFlags } from '../flags';
import { EXIT, say } from '../output';
import { packingProgress, progressLine } from '../progress';
import { baselineFilter, report } from '../reporting';
import { compilePatternsOnce } from '../v8-flags';

export interface PackFlags extends CheckFlags {
  readonly outDir: string;
  readonly dryRun?: boolean;
}

export interface CreateFlags extends CheckFlags {
  readonly destination?: string;
}

type SourceCheck = (onStaged?: CheckOptions['onStaged'], signal?: AbortSignal) => Promise<PackageResult[]>;

async function sourceCheck(paths: readonly string[], flags: PackFlags): Promise<SourceCheck> {
  const applyBaseline = await baselineFilter(flags, paths);
  const options = { ...(await checkOptions(flags)), outDir: flags.outDir };
  const targets = await packagesAt(paths, { settingsFile: flags.config });
  const file = targets.find(({ kind }) => kind === 'apk');
  if (file) throw new UserError(`${file.path} is a file. Give the package's folder, which holds CONTROL.`);
  return async (onStaged, signal) => {
    const results: PackageResult[] = [];
    for (const target of targets) {
      signal?.throwIfAborted();
      results.push(await checkTarget(target, { ...options, onStaged }));
    }
    refuseUnusedFrom(results, flags);
    return results.map(applyBaseline);
  };
}

function packChecked(check: SourceCheck, { outDir, failOn }: PackFlags): Promise<PackageResult[]> {
  const progress = progressLine(process.stderr);
  const onProgress = (state: Progress): void => progress.show(() => packingProgress(state));
  return interruptibly((signal) =>
    checkAndPack((onStaged) => check(onStaged, signal), { outDir, failOn, signal, onProgress }).finally(progress.clear),
  );
}

/** It is refused wherever packing would be. */
async function listChecked(check: SourceCheck, { failOn }: PackFlags): Promise<PackageResult[]> {
  const results = await check();
  planApks(results, failOn);
  return dryRun(results);
}

export async function pack(paths: readonly string[], flags: PackFlags): Promise<void> {
  compilePatternsOnce();
  const check = await sourceCheck(paths, flags);
  const results = await (flags.dryRun ? listChecked : packChecked)(check, flags);
  await report(results, flags);
  const nameless = results.filter((result) => lacksIdentity(result, flags.failOn));
  for (const result of nameless) say(`asustor-apk: ${noIdentityMessage(result)}`);
  if (nameless.length > 0) process.exitCode = EXIT.couldNotRun;
}

/** The vendor's spellings of pack. */
export async function create(folder: string, destination: string | undefined, flags: CreateFlags): Promise<void> {
  if (destination !== undefined && flags.destination !== undefined) {
    throw new UserError('The destination is given twice. Give it after the folder or with --destination, not both.');
  }
  await pack([folder], { ...flags, outDir: destination ?? flags.destination ?? '.' });
}
