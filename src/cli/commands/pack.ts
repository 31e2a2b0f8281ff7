import { checkTarget, findTargets } from '../../run/check-paths';
import { dryRun } from '../../run/dry-run';
import { packResults } from '../../run/pack';
import { lacksIdentity, noIdentityMessage } from '../../run/plan';
import type { PackageResult } from '../../run/result';
import { stampsFor } from '../../run/stamps';
import { UserError } from '../../support/errors';
import { interruptibly } from '../../support/interrupt';
import type { CheckFlags } from '../flags';
import { EXIT, say } from '../output';
import { packingProgress, progressLine } from '../progress';
import { baselineSieve, report } from '../reporting';

export interface PackFlags extends CheckFlags {
  readonly outDir: string;
  readonly dryRun?: boolean;
}

export interface CreateFlags extends CheckFlags {
  readonly destination?: string;
}

async function checkSources(paths: readonly string[], flags: PackFlags): Promise<PackageResult[]> {
  const stamps = stampsFor(flags.appVersion, flags.architecture);
  const targets = findTargets(paths);
  const file = targets.find(({ kind }) => kind === 'apk');
  if (file) throw new UserError(`${file.path} is a file. Give the package's folder, which holds CONTROL.`);
  const results: PackageResult[] = [];
  for (const target of targets) {
    results.push(await checkTarget(target, { stamps, settingsFile: flags.config, outDir: flags.outDir }));
  }
  return results;
}

export async function pack(paths: readonly string[], flags: PackFlags): Promise<void> {
  const { outDir, failOn } = flags;
  const sieve = await baselineSieve(flags, paths);
  const checked = (await checkSources(paths, flags)).map(sieve);
  const progress = progressLine(process.stderr);
  const results = flags.dryRun
    ? dryRun(checked)
    : await interruptibly((signal) =>
        packResults(checked, {
          outDir,
          failOn,
          signal,
          onProgress: (state) => progress.show(() => packingProgress(state)),
        }).finally(progress.clear),
      );
  await report(results, flags);
  const nameless = results.filter((result) => lacksIdentity(result, failOn));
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
