// Gives the app time to come up after a start, and to go after a stop.
import { setTimeout as delay } from 'node:timers/promises';
import { secondsOfSleep, silentIconPort, survivorsOf, type Activity } from '../../analysis/rehearsed/running';
import type { Package } from '../../package/package';
import type { NasProcess } from '../../package/rehearsal-record';
import type { Nas } from '../nas/nas';

const POLL_MILLISECONDS = 20;

/** How long the processes must have slept, unchanged, to count as settled. */
const QUIET_MILLISECONDS = 200;

/** A program that never rests is not waited for longer than this, once its port answers. */
const MOST_BUSY_MILLISECONDS = 3000;

/** A daemon may sleep before it serves, to let the NAS come up. Its time is that much longer. */
const LONGEST_DELAY_SECONDS = 60;

export function activityOf(nas: Nas): Activity & { isBusy: boolean } {
  const { boot } = nas.sandbox;
  const live = boot.processes();
  return {
    processes: live.map(({ pid, parent, command }) => ({ pid, parent, command })),
    listeners: boot.proc.listeners(),
    docker: nas.dockerState(),
    isBusy: live.some(({ isBusy }) => isBusy),
  };
}

/** Returns whether the app was still at work when the time ran out. */
export async function waitForStart(nas: Nas, pkg: Package, seconds: number): Promise<boolean> {
  const began = performance.now();
  let [seen, quietSince, sleep] = ['', began, 0];
  for (;;) {
    const { isBusy, ...activity } = activityOf(nas);
    const now = performance.now();
    if (activity.processes.length === 0) return false;
    const looks = JSON.stringify([activity.processes, activity.listeners]);
    if (isBusy || looks !== seen) [seen, quietSince] = [looks, now];
    const isQuiet = now - quietSince >= QUIET_MILLISECONDS;
    const isSettled = isQuiet || now - began >= MOST_BUSY_MILLISECONDS;
    if (isSettled && silentIconPort(pkg, activity) === undefined) return false;
    sleep = Math.max(sleep, ...activity.processes.map(secondsOfSleep).filter((one) => one <= LONGEST_DELAY_SECONDS));
    if (now - began >= (seconds + sleep) * 1000) return !isQuiet;
    await delay(POLL_MILLISECONDS);
  }
}

export async function waitForStop(nas: Nas, before: readonly NasProcess[], seconds: number): Promise<void> {
  const end = performance.now() + seconds * 1000;
  while (survivorsOf(before, nas.sandbox.boot.processes()).length > 0 && performance.now() < end) {
    await delay(POLL_MILLISECONDS);
  }
}
