// The verdict on the start after a power cut. That is played on a NAS of its own, so it spoils no other journey.
import { persists } from '../../adm/folders';
import { canonicalPath } from '../../adm/spelling';
import { fact } from '../../package/package';
import type { Place } from '../../package/place';
import { isPidOrLock } from '../path-roles';
import { isRunning } from '../rehearsed/running';
import { placeOfCommand, stepAt } from '../rehearsed/steps';
import { Judge, type JudgedStep } from './judge';
import { pathsNamedBy } from './names';
import type { Verdict } from './user-verdict';

export interface PowerCut {
  /** The install, and then the start at boot where that was reached. */
  readonly steps: readonly JudgedStep[];
  readonly start?: JudgedStep;
  readonly verdict?: Verdict;
  /** The file from before the cut that the start, or its daemon, has stumbled over. */
  readonly stale?: string;
}

function staleFile(start: JudgedStep, before: JudgedStep | undefined): { stale?: string; at?: Place } {
  const left = (before?.after.files ?? [])
    .map(({ path }) => path)
    .filter((path) => persists(path) && isPidOrLock(path));
  for (const one of start.commands) {
    const named = pathsNamedBy(one.command).map(canonicalPath);
    const stale = left.find((path) => named.includes(canonicalPath(path)));
    if (stale && !one.isOpaque && one.command.name !== 'rm') return { stale, at: one.at };
  }
  return {
    stale: left.find((path) => start.result?.output?.includes(path.slice(path.lastIndexOf('/') + 1))) ?? left[0],
  };
}

export const powerCutOf = fact((pkg): PowerCut => {
  const { processor = '', powerCut } = pkg.rehearsal ?? {};
  const judge = new Judge(pkg, processor);
  const steps = (powerCut?.steps ?? []).map((step) => judge.add(step));
  const start = steps.find(({ journey }) => journey === 'reboot');
  if (!start?.result) return { steps, start };
  const { outcome, status, seconds, output, reason } = start.result;
  const verdict = { outcome, status, seconds, output, reason, edge: start.edge };
  // An app with no port and no pid file is known to be down only by the other boot.
  const afterReboot = stepAt(pkg, 'reboot', 'start')?.after;
  const isDaemon =
    afterReboot !== undefined &&
    isRunning(afterReboot) &&
    stepAt(pkg, 'upgrade', 'start')?.after.processes.length !== 0;
  const isDown = outcome === 'passed' && isDaemon && !isRunning(start.after);
  if (outcome !== 'failed' && !isDown) return { steps, start, verdict };
  const { stale, at = placeOfCommand(pkg, start, start.trouble?.command) } = staleFile(start, steps.at(-2));
  if (isDown && !stale) return { steps, start, verdict };
  const why = reason ?? 'It exited with 0, but the app is not running.';
  return { steps, start, stale, verdict: { ...verdict, outcome: 'failed', reason: why, at } };
});
