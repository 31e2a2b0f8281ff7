// The inputs of the rehearsal.
import { TIMEOUT_RANGE } from '../../package/rehearsal-record';
import { hostFault } from '../../rehearsal/gateway/hosts';
import { UserError } from '../../support/errors';
import { quote } from '../../support/wording';
import type { Log } from '../log';
import { flag, given, linesOf, refusal } from './values';

export interface RehearsalInputs {
  /** An earlier .apk to upgrade from. */
  readonly from?: string;
  /** Paths or globs of the apps to install first. */
  readonly with: readonly string[];
  readonly hosts: readonly string[];
  readonly timeoutSeconds?: number;
}

function hosts(): string[] {
  const names = linesOf(given('rehearse-hosts')).flatMap((line) => line.match(/[^\s,]+/g) ?? []);
  for (const name of names) {
    const fault = hostFault(name);
    if (fault) throw new UserError(`The input "rehearse-hosts" cannot hold ${quote(name)}. ${fault}`);
  }
  return names;
}

function timeoutSeconds(): number | undefined {
  const [text, [least, most]] = [given('rehearse-timeout'), TIMEOUT_RANGE];
  if (text === undefined) return undefined;
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw refusal('rehearse-timeout', `Give a number of seconds from ${least} to ${most}.`);
}

export function rehearsalInputs(log: Log): RehearsalInputs | undefined {
  const inputs = {
    from: given('rehearse-from'),
    with: linesOf(given('rehearse-with')),
    hosts: hosts(),
    timeoutSeconds: timeoutSeconds(),
  };
  if (flag('rehearse')) return inputs;
  const idle = ['from', 'with', 'hosts', 'timeout'].map((name) => `rehearse-${name}`).find(given);
  if (idle) log.warn(`Nothing is rehearsed, since "${idle}" needs "rehearse: true".`);
  return undefined;
}
