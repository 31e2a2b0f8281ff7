// Lints and rehearses. A package that fails does not stop the others.
import { sarifReport } from '../report/sarif';
import { readBaseline, withBaseline } from '../run/baseline';
import { checkTarget, type CheckOptions } from '../run/check-paths';
import type { PackageResult } from '../run/result';
import { sourceSettingsIn } from '../run/source-settings';
import type { Target } from '../run/targets';
import { failureOf } from '../support/errors';
import { count, list } from '../support/wording';
import type { Inputs } from './inputs/inputs';
import { targetsFor } from './inputs/targets';
import type { Log } from './log';
import type { Comparison } from './reports/changes';
import { removeOldReport, writeReport } from './reports/files';

export interface Checked {
  readonly results: readonly PackageResult[];
  /** False in a dry run, and where a rehearsal that was asked for could not take place. */
  readonly mayShip: boolean;
  /** Empty without "previous". */
  readonly comparisons: readonly Comparison[];
}

export type Check = (signal: AbortSignal, onStaged?: CheckOptions['onStaged']) => Promise<Checked>;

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

/** Reads what the check needs, and returns the check. */
export async function prepareCheck(inputs: Inputs, log: Log): Promise<Check> {
  const { stamps, settingsFile, outDir, baselineFile, previous, rehearsal, sarifFile, jsonFile } = inputs;
  const targets = (await log.survive(() => targetsFor(inputs, log))) ?? [];
  const paths = targets.map(({ path }) => path);
  // It is read first, since "json-file" may name the same file.
  const baseline = baselineFile && readBaseline(baselineFile, paths);
  for (const file of [sarifFile, jsonFile]) if (file) await log.survive(() => removeOldReport(file));
  const rehearser = rehearsal && (await import('./rehearsal/rehearse'));
  const settle = sourceSettingsIn('.', settingsFile);
  const history = previous ? new (await import('./previous/history')).History(previous, inputs, log) : undefined;
  const versions = { previousOf: history?.previousOf.bind(history), isRelease: inputs.release !== undefined };

  const check: Check = async (signal, onStaged) => {
    const linted = await lintAll(targets, { stamps, settingsFile, outDir, settle, onStaged, ...versions }, signal, log);
    const comparisons = (await history?.compare(linted)) ?? [];
    const rehearsed = rehearser ? await rehearser.rehearse(linted, rehearsal, signal, log) : linted;
    const results = (rehearsed ?? linted).map((result) => (baseline ? withBaseline(result, baseline) : result));
    if (sarifFile) await log.survive(() => writeReport(sarifFile, sarifReport(results, log.failures)));
    return { results, mayShip: rehearsed !== undefined, comparisons };
  };
  return (signal, onStaged) => check(signal, onStaged).finally(() => history?.discard());
}
