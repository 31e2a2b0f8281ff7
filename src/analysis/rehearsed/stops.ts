// What a stop has left running.
import type { Package } from '../../package/package';
import type { NasProcess } from '../../package/rehearsal-record';
import { quote } from '../../support/wording';
import type { Action } from '../shell/effects';
import type { JudgedStep } from '../verdict/judge';
import { runningContainers, survivorsOf } from './running';
import { hasUnrunCode, stepsBefore } from './steps';

/** By name. Nothing where the stop itself failed, or an edge kept it from something that may have stopped the app. */
export function leftRunning(pkg: Package, stop: JudgedStep): string[] {
  const mayStopIt = (action: Action): boolean =>
    action.type === 'signal' ||
    (action.type === 'command' && action.args.some(({ value }) => /^-*(stop|down|kill|quit|shutdown|rm)$/.test(value)));
  if (stop.action !== 'stop' || stop.run?.status !== 0 || hasUnrunCode(pkg, [stop]) || stop.undone.some(mayStopIt))
    return [];
  const earlier = stepsBefore(pkg, stop);
  const survivors = survivorsOf(earlier.at(-1)?.after.processes ?? [], stop.after.processes);
  // A job that an install hook set going is not for stop to end, unless it is the server.
  const sinceBoot = earlier.slice(earlier.findLastIndex(({ journey }) => journey === 'reboot') + 1);
  const jobs = sinceBoot.findLast(({ hook }) => hook === 'post-install.sh')?.after.processes;
  const isJob = ({ pid }: NasProcess): boolean =>
    stop.after.listeners.length === 0 && (jobs ?? []).some((job) => job.pid === pid);
  return [
    ...survivors.filter((one) => !isJob(one)).map(({ command }) => quote(command)),
    ...runningContainers(stop.after).map(({ name }) => `the container ${name}`),
  ];
}

/** The sandbox's su stays as the daemon's parent, and cannot pass a KILL on. BusyBox's would have become the daemon. */
export const restsOnSu = (pkg: Package, stop: JudgedStep): boolean =>
  (stepsBefore(pkg, stop).at(-1)?.after.processes ?? []).some(({ command }) => /^(\S*\/)?su /.test(command)) &&
  stop.commands.some(
    ({ command }) => command.name === 'kill' && command.args.some(({ value }) => /^-?(9|(SIG)?KILL)$/.test(value)),
  );
