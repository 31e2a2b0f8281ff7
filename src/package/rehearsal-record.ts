// What a rehearsal saw. It lies here so that rules can judge it without loading the sandbox.
import type { Hook } from '../adm/life-cycle';

export type Journey = 'install' | 'reboot' | 'upgrade' | 'uninstall';

/** One run of a hook. The JSON report shows these fields as they are: add to them, but never rename or remove one. */
export interface Step {
  readonly journey: Journey;
  readonly hook: Hook;
  readonly action?: 'start' | 'stop';
  readonly outcome: 'passed' | 'failed' | 'inconclusive' | 'skipped';
  /** The hook's exit status, where it ended by itself. */
  readonly status?: number;
  readonly seconds?: number;
  /** The end of what it printed. */
  readonly output?: string;
  /** One line on why it did not pass. */
  readonly reason?: string;
}
