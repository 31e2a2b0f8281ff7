// The rehearsal as a part of the step. It is loaded only where it is asked for.
import { existsSync } from 'node:fs';
import { globSync, isDynamicPattern } from 'tinyglobby';
import type { Step } from '../../package/rehearsal-record';
import { stepName } from '../../report/rehearsal';
import { missingTools, rehearseResults } from '../../run/rehearse';
import type { PackageResult } from '../../run/result';
import { slashed } from '../../support/disk-paths';
import { failureOf, UserError } from '../../support/errors';
import { count, printable, quote } from '../../support/wording';
import { unwrapped } from '../inputs/downloads';
import type { RehearsalInputs } from '../inputs/inputs';
import type { Log } from '../log';
import { installTools, refuseOtherSystems, withoutRestrictions } from './runner';

/** A glob is allowed, since a workflow that downloads the last release does not know the version in its name. */
function earlierApk(given: string): string {
  const path = slashed(given);
  if (existsSync(path) || !isDynamicPattern(path)) return unwrapped(path);
  const [only, ...others] = globSync(path);
  if (only !== undefined && others.length === 0) return only;
  const found = only === undefined ? 'no file' : count(others.length + 1, 'file');
  throw new UserError(`"rehearse-from" must name one .apk, but ${quote(given)} matches ${found}.`);
}

/** Undefined, and the step fails, where the rehearsal could not take place. */
export async function rehearse(
  results: readonly PackageResult[],
  inputs: RehearsalInputs,
  signal: AbortSignal,
  log: Log,
): Promise<readonly PackageResult[] | undefined> {
  if (results.length === 0) return results;
  const onStep = ({ path }: PackageResult, step: Step): void =>
    log.info(printable(`Rehearsing ${path}: ${step.journey}, ${stepName(step)}: ${step.outcome}`));
  try {
    refuseOtherSystems();
    const from = inputs.from && earlierApk(inputs.from);
    await installTools(missingTools(results), log);
    return await withoutRestrictions(() => rehearseResults(results, { from, signal, onStep }), log);
  } catch (error) {
    signal.throwIfAborted();
    log.fail(`Nothing was rehearsed, so nothing is packed or released. ${failureOf(error)}`);
    return undefined;
  }
}
