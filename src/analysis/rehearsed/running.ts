// Whether the app runs. The rehearsal asks this to know how long to wait, and the rules to judge.
import { PORT_USES } from '../../adm/ports';
import type { ContainerRecord } from '../../package/docker-record';
import type { Package } from '../../package/package';
import type { HookRun, Listener, NasFile, NasProcess, RecordedStep, Snapshot } from '../../package/rehearsal-record';
import { nameOf } from '../../support/paths';
import { appType, iconPorts, isRegistered, registeredPorts } from '../config/values';
import { commandFrom } from '../shell/commands/actions';
import { fileIn } from './files';

export type Activity = Pick<Snapshot, 'processes' | 'listeners' | 'docker'>;

export const runningContainers = ({ docker }: Activity): ContainerRecord[] =>
  docker.containers.filter(({ isRunning }) => isRunning);

export const isRunning = (state: Activity): boolean => state.processes.length + runningContainers(state).length > 0;

/** The sockets of programs, and the ports that running containers publish. */
export function listenersOf(state: Activity): Listener[] {
  const published = runningContainers(state).flatMap(({ ports }) => ports);
  return [
    ...state.listeners,
    ...published.map(({ port, protocol, address }) => ({ port, protocol, isLoopback: /^(127\.|::1$)/.test(address) })),
  ];
}

/** The ports that the desktop icon opens, unless it leads to ADM. */
function ownIconPorts(pkg: Package): number[] {
  const isAdms = (port: number): boolean =>
    PORT_USES.some(({ ports, severity }) => severity === 'error' && ports.includes(port));
  const ports = appType(pkg) === 'custom' ? iconPorts(pkg).map(({ port }) => port) : [];
  return ports.some(isAdms) ? [] : ports;
}

/** The port that the desktop icon opens, if that is the app's to serve and nothing does. */
export function silentIconPort(pkg: Package, state: Activity): number | undefined {
  const ports = ownIconPorts(pkg);
  const isServed =
    runningContainers(state).some(({ hasUnknownPorts }) => hasUnknownPorts) ||
    listenersOf(state).some(
      ({ port, protocol, isLoopback }) => ports.includes(port) && protocol === 'tcp' && !isLoopback,
    );
  // An app that starts nothing and claims no port is a link to something else.
  const isOwn = (port: number): boolean => isRunning(state) || isRegistered(pkg, port, 'tcp');
  return isServed ? undefined : ports.find(isOwn);
}

export const isPidFile = ({ path, text = '' }: NasFile): boolean =>
  /(^|\.)pid$/.test(nameOf(path)) && /^\d+\s*$/.test(text);

/** Whether the start has launched a program that is meant to go on. */
const startsDaemon = ({ trace = [] }: Partial<HookRun>): boolean =>
  trace.some(({ words }) => commandFrom(words, { file: '' }).wrappers.includes('start-stop-daemon'));

/** What shows that a start did not bring the app up, as a clause. `earlier` are the steps before it. */
export function absenceOf(
  pkg: Package,
  { after, run = {} }: { after: Snapshot; run?: Partial<HookRun> },
  earlier: readonly RecordedStep[],
  hasLaunched: boolean,
): string | undefined {
  const port = silentIconPort(pkg, after);
  if (isRunning(after)) {
    if (port === undefined) return undefined;
    const isLocal = listenersOf(after).some((one) => one.port === port && one.isLoopback);
    return `${isLocal ? 'only loopback' : 'nothing'} answers on port ${port}, which the desktop icon opens`;
  }
  const before = earlier.at(-1)?.after;
  const wasMeantToRun =
    port !== undefined ||
    after.files.some((file) => isPidFile(file) && file.content !== (before && fileIn(before, file.path))?.content) ||
    startsDaemon(run) ||
    (hasLaunched &&
      (ownIconPorts(pkg).length > 0 || registeredPorts(pkg).some(({ protocol }) => protocol !== 'udp'))) ||
    (run.listened ?? []).some(({ port, protocol }) => isRegistered(pkg, port, protocol)) ||
    earlier.some((step) => step.action === 'start' && !step.isOtherVersion && listenersOf(step.after).length > 0);
  return wasMeantToRun ? 'the app is not running' : undefined;
}

/** The processes that none of the others started. */
export function daemonsAmong(processes: readonly NasProcess[]): NasProcess[] {
  const pids = new Set(processes.map(({ pid }) => pid));
  return processes.filter(({ parent }) => !pids.has(parent));
}

/** How long a process sleeps, if that is all it does. */
export const secondsOfSleep = ({ command }: NasProcess): number =>
  Number(/^(?:\S*\/)?sleep (\d+)s?$/.exec(command)?.[1] ?? 0);

export const isSleep = ({ command }: NasProcess): boolean => /^(\S*\/)?u?sleep\b/.test(command);

/** The processes that a stop has left. The sleep of a loop that was killed ends by itself. */
export function survivorsOf(before: readonly NasProcess[], after: readonly NasProcess[]): NasProcess[] {
  const daemons = new Set(daemonsAmong(before).map(({ pid }) => pid));
  return after.filter((one) => !isSleep(one) || daemons.has(one.pid));
}
