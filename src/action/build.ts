// Lints, rehearses and packs. A package that fails does not stop the others.
import { basename } from 'node:path';
import type { BuiltApk } from '../apk/write/write-apk';
import type { Package } from '../package/package';
import { jsonReport } from '../report/json';
import { sarifReport, withKnown } from '../report/sarif';
import { readBaseline, withBaseline } from '../run/baseline';
import { checkTarget, type CheckOptions } from '../run/check-paths';
import { dryRun } from '../run/dry-run';
import { checkAndPack } from '../run/pack';
import { lacksIdentity, noIdentityMessage, planApks } from '../run/plan';
import type { PackageResult } from '../run/result';
import type { Target } from '../run/targets';
import { failureOf } from '../support/errors';
import { interruptibly } from '../support/interrupt';
import { count, list } from '../support/wording';
import type { Inputs } from './inputs/inputs';
import { targetsFor } from './inputs/targets';
import type { Log } from './log';
import { removeOldReport, writeReport } from './reports/files';

export interface Built {
  readonly results: readonly PackageResult[];
  /** False in a dry run, and where a rehearsal that was asked for could not take place. */
  readonly mayShip: boolean;
}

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

async function lintAll(
  targets: readonly Target[],
  options: CheckOptions,
  signal: AbortSignal,
  log: Log,
): Promise<PackageResult[]> {
  const results: PackageResult[] = [];
  // One bad settings file stops every package that shares it, and is still one fault.
  const pathsByFailure = new Map<string, string[]>();
  for (const target of targets) {
    signal.throwIfAborted();
    try {
      results.push(await checkTarget(target, options));
    } catch (error) {
      const failure = failureOf(error);
      pathsByFailure.set(failure, [...(pathsByFailure.get(failure) ?? []), target.path]);
    }
  }
  for (const [failure, stopped] of pathsByFailure) log.fail(`${notChecked(stopped)} ${failure}`);
  return results;
}

type Check = (signal: AbortSignal, onStaged?: CheckOptions['onStaged']) => Promise<Built>;

/** Reads what the check needs, and returns the check. */
async function prepareCheck(inputs: Inputs, log: Log): Promise<Check> {
  const { stamps, settingsFile, outDir, baselineFile, rehearsal, sarifFile, jsonFile } = inputs;
  const targets = (await log.survive(() => targetsFor(inputs, log))) ?? [];
  const baseline =
    baselineFile &&
    readBaseline(
      baselineFile,
      targets.map(({ path }) => path),
    );
  for (const file of [sarifFile, jsonFile]) if (file) await log.survive(() => removeOldReport(file));

  return async (signal, onStaged) => {
    const linted = await lintAll(targets, { stamps, settingsFile, outDir, onStaged }, signal, log);
    const rehearsed = rehearsal
      ? await (await import('./rehearsal/rehearse')).rehearse(linted, rehearsal, signal, log)
      : linted;
    const results = (rehearsed ?? linted).map((result) => (baseline ? withBaseline(result, baseline) : result));
    if (sarifFile) await log.survive(() => writeReport(sarifFile, sarifReport(results, log.failures)));
    return { results, mayShip: rehearsed !== undefined };
  };
}

async function checkedAndPacked(
  check: Check,
  { outDir, failOn }: Inputs,
  signal: AbortSignal,
  log: Log,
): Promise<Built> {
  let withheld: Built | undefined;
  const results = await checkAndPack(
    async (onStaged) => {
      const checked = await check(signal, onStaged);
      if (!checked.mayShip) withheld = checked;
      return checked.mayShip ? checked.results : [];
    },
    { outDir, failOn, signal, survive: (work) => log.survive(work) },
  );
  return withheld ?? { results, mayShip: true };
}

/** It fails wherever packing would. */
async function listed({ results }: Built, { failOn }: Inputs, log: Log): Promise<Built> {
  await log.survive(() => planApks(results, failOn));
  return { results: dryRun(results), mayShip: false };
}

export async function build(inputs: Inputs, log: Log): Promise<Built> {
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
