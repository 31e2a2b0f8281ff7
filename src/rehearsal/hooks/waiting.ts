// Gives the app time to come up after a start, and to go after a stop.
import { setTimeout as delay } from 'node:timers/promises';
import { registeredPorts } from '../../analysis/config/values';
import {
  isSleep,
  listenersOf,
  secondsOfSleep,
  silentIconPort,
  survivorsOf,
  type Activity,
} from '../../analysis/rehearsed/running';
import type { Package } from '../../package/package';
import type { HookRun, Listener, NasProcess } from '../../package/rehearsal-record';
import type { Nas } from '../nas/nas';

const POLL_MILLISECONDS = 25;

/** How long the app is watched after its first start, once its ports are open. */
const WATCH_SECONDS = 5;

/** How long the processes must have slept, unchanged, to count as settled. */
const QUIET_SECONDS = 0.1;

/** A later start gets this much more time than the first one needed. */
const SPARE_SECONDS = 1.5;

/** A daemon may sleep before it serves, to let the NAS come up. Its time is that much longer. */
const LONGEST_DELAY_SECONDS = 60;

const now = (): number => performance.now() / 1000;

export function activityOf(nas: Nas): Activity & { isBusy: boolean } {
  const live = nas.processes();
  return {
    processes: live.map(({ pid, parent, command }) => ({ pid, parent, command })),
    listeners: nas.listeners(),
    docker: nas.dockerState(),
    isBusy: live.some(({ isBusy }) => isBusy),
  };
}

const tcpPorts = (activity: Activity): number[] =>
  listenersOf(activity).flatMap(({ port, protocol }) => (protocol === 'tcp' ? port : []));

/** What runs and listens, without what differs from start to start. */
function outlineOf(activity: Activity): string {
  const commands = activity.processes.filter((one) => !isSleep(one)).map(({ command }) => command);
  return JSON.stringify([commands.sort(), tcpPorts(activity).sort()]);
}

/** Watches one app's starts. The first shows what the later ones are to wait for, so only that one takes long. */
export class StartWatch {
  private first?: { ports: readonly number[]; servesIcon: boolean; outline: string; seconds: number };

  constructor(private readonly pkg: Package) {}

  async wait(nas: Nas, seconds: number): Promise<Pick<HookRun, 'listened' | 'wasBusy'>> {
    const { pkg, first } = this;
    const registered = registeredPorts(pkg).flatMap(({ port, protocol }) => (protocol === 'udp' ? [] : port));
    const listened = new Map<string, Listener>();
    const began = now();
    let [outline, changedAt, busyAt, openAt, sleep] = ['', began, began, Infinity, 0];
    for (;;) {
      const { isBusy, ...activity } = activityOf(nas);
      const [time, open] = [now(), tcpPorts(activity)];
      for (const listener of activity.listeners) listened.set(JSON.stringify(listener), listener);
      if (outlineOf(activity) !== outline) [outline, changedAt] = [outlineOf(activity), time];
      if (isBusy) busyAt = time;
      sleep = Math.max(sleep, ...activity.processes.map(secondsOfSleep).filter((one) => one <= LONGEST_DELAY_SECONDS));
      const servesIcon = silentIconPort(pkg, activity) === undefined;
      const isOpen =
        (first?.ports ?? registered).every((port) => open.includes(port)) &&
        (servesIcon || first?.servesIcon === false);
      if (isOpen) openAt = Math.min(openAt, time);
      const isQuiet = time - Math.max(changedAt, busyAt) >= QUIET_SECONDS;
      const hasSettled = first
        ? isOpen && ((outline === first.outline && isQuiet) || time - began >= first.seconds + SPARE_SECONDS)
        : time - openAt >= WATCH_SECONDS;
      const isLate = time - began >= seconds + sleep && (first !== undefined || openAt === Infinity);
      if (activity.processes.length === 0 || hasSettled || isLate) {
        const ports = registered.filter((port) => open.includes(port));
        this.first ??= { ports, servesIcon, outline, seconds: changedAt - began };
        return { listened: [...listened.values()], wasBusy: isLate && time - busyAt < 1 };
      }
      await delay(POLL_MILLISECONDS);
    }
  }
}

/** Returns how long it took. */
export async function waitForStop(nas: Nas, before: readonly NasProcess[], seconds: number): Promise<number> {
  const began = now();
  while (survivorsOf(before, nas.processes()).length > 0 && now() - began < seconds) {
    await delay(POLL_MILLISECONDS);
  }
  return Math.round((now() - began) * 10) / 10;
}
