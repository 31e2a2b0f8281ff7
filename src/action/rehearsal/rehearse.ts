// The rehearsal as a part of the step. It is loaded only where it is asked for.
import { existsSync } from 'node:fs';
import { globSync, isDynamicPattern } from 'tinyglobby';
import type { Step } from '../../package/rehearsal-record';
import { stepName } from '../../report/rehearsal';
import { missingTools, planRehearsals } from '../../run/rehearsal-plan';
import { rehearsePlans } from '../../run/rehearse';
import type { PackageResult } from '../../run/result';
import { slashed } from '../../support/disk-paths';
import { failureOf, UserError } from '../../support/errors';
import { count, printable, quote } from '../../support/wording';
import { unwrapped } from '../inputs/downloads';
import type { RehearsalInputs } from '../inputs/rehearsal';
import type { Log } from '../log';
import { installTools, refuseOtherSystems, withoutRestrictions } from './runner';

/** A glob is allowed, since a workflow that downloads the last release does not know the version in its name. */
function onePath(input: string, given: string, noun: string): string {
  const path = slashed(given);
  if (existsSync(path) || !isDynamicPattern(path)) return unwrapped(path);
  const [only, ...others] = globSync(path, { expandDirectories: false });
  if (only !== undefined && others.length === 0) return only;
  const found = only === undefined ? 'no file' : count(others.length + 1, 'file');
  throw new UserError(`"${input}" must name one ${noun}, but ${quote(given)} matches ${found}.`);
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
    const from = inputs.from && onePath('rehearse-from', inputs.from, '.apk');
    const others = inputs.with.map((line) => onePath('rehearse-with', line, 'package on each line'));
    const plans = await planRehearsals(results, { from, with: others });
    await installTools(missingTools(plans), log);
    const { hosts, timeoutSeconds } = inputs;
    return await withoutRestrictions(() => rehearsePlans(plans, { hosts, timeoutSeconds, signal, onStep }), log);
  } catch (error) {
    signal.throwIfAborted();
    log.fail(`Nothing was rehearsed, so nothing is packed or released. ${failureOf(error)}`);
    return undefined;
  }
}
