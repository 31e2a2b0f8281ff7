// Checks the packages, then packs those that pass or lists what they would ship.
import { basename } from 'node:path';
import type { BuiltApk } from '../apk/write/write-apk';
import type { Package } from '../package/package';
import { jsonReport } from '../report/json';
import { withKnown } from '../report/sarif';
import { dryRun } from '../run/dry-run';
import { checkAndPack } from '../run/pack';
import { lacksIdentity, noIdentityMessage, planApks } from '../run/plan';
import type { PackageResult } from '../run/result';
import { interruptibly } from '../support/interrupt';
import { prepareCheck, type Check, type Checked } from './check';
import type { Inputs } from './inputs/inputs';
import type { Log } from './log';
import { writeReport } from './reports/files';

export interface PackedFile extends BuiltApk {
  readonly name: string;
  readonly result: PackageResult;
  readonly build: Package;
}

async function checkedAndPacked(
  check: Check,
  { outDir, failOn }: Inputs,
  signal: AbortSignal,
  log: Log,
): Promise<Checked> {
  let checked: Checked = { results: [], mayShip: false, comparisons: [] };
  const results = await checkAndPack(
    async (onStaged) => {
      checked = await check(signal, onStaged);
      return checked.mayShip ? checked.results : [];
    },
    { outDir, failOn, signal, survive: (work) => log.survive(work) },
  );
  return checked.mayShip ? { ...checked, results } : checked;
}

/** It fails wherever packing would. */
async function listed({ results, comparisons }: Checked, { failOn }: Inputs, log: Log): Promise<Checked> {
  await log.survive(() => planApks(results, failOn));
  return { results: dryRun(results), mayShip: false, comparisons };
}

export async function build(inputs: Inputs, log: Log): Promise<Checked> {
  const { pack, failOn, jsonFile } = inputs;
  const check = await prepareCheck(inputs, log);
  const built = await interruptibly(async (signal) => {
    if (inputs.dryRun) return listed(await check(signal), inputs, log);
    return pack ? checkedAndPacked(check, inputs, signal, log) : check(signal);
  });
  for (const result of built.results) if (pack && lacksIdentity(result, failOn)) log.fail(noIdentityMessage(result));
  // With the known findings too, so that it can be the next baseline.
  if (jsonFile) await log.survive(() => writeReport(jsonFile, jsonReport(built.results.map(withKnown))));
  return built;
}

export function filesOf(result: PackageResult): PackedFile[] {
  return result.builds.flatMap((build, index) => {
    const apk = result.apks?.[index];
    return apk ? [{ ...apk, name: basename(apk.path), result, build }] : [];
  });
}
