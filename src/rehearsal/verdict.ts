// The outcome of one step, from what was seen of it and the edges that were met before it.
import type { Cue, Step } from '../package/rehearsal-record';
import { count } from '../support/wording';
import type { Edge } from './hooks/edges';
import type { Observation } from './hooks/observe';
import type { Traced } from './hooks/trace';

export interface Verdict {
  readonly outcome: Step['outcome'];
  readonly reason?: string;
}

/** What went wrong, as a sentence. `absence` is what shows that a start did not bring the app up. */
export function troubleOf(cue: Cue, { status, seconds }: Observation, absence: string | undefined): string | undefined {
  if (status === undefined) return `It had not ended after ${count(Math.round(seconds), 'second')}.`;
  // To refuse a second start is as good as to ignore it.
  if (status !== 0 && !cue.isRepeat) return `It exited with ${status}.`;
  return absence && `It exited with ${status}, ${status === 0 ? 'but' : 'and'} ${absence}.`;
}

/**
 * Whether the hook failed on something that is there already, with no test on the way that could have spared it.
 * An edge leaves things out, so one that an earlier journey met is not the cause.
 */
export function isPlainClash({ status, failures, trace }: Observation): boolean {
  const isTest = ({ words: [name = '', ...args] }: Traced): boolean =>
    /^(\[+|test)$/.test(name) ? args.some((arg) => /^-[defsxrL]$/.test(arg)) : /^(grep|ls|cat|stat)$/.test(name);
  const isClash = /file exists|already exists|already in use by/i.test(failures.at(-1)?.message ?? '');
  return Boolean(status) && isClash && !trace.some(isTest);
}

/** `own` are the edges that this step met, and `earlier` those before it. */
export function verdictOn(trouble: string | undefined, own: readonly Edge[], earlier: readonly Edge[]): Verdict {
  const isDoubt = ({ weight }: Edge): boolean => weight === 'doubt';
  const edge =
    own.find(isDoubt) ?? (trouble === undefined ? undefined : (earlier.find(isDoubt) ?? own[0] ?? earlier.at(-1)));
  if (edge) return { outcome: 'inconclusive', reason: edge.reason };
  return trouble === undefined ? { outcome: 'passed' } : { outcome: 'failed', reason: trouble };
}
