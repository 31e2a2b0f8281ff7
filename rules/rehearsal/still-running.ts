import { runningContainers, survivorsOf } from '../../src/analysis/rehearsed/running';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { Scene } from '../../src/package/rehearsal-record';
import { quote } from '../../src/support/wording';
import { listening, SERVE, served, upAndDown } from './samples';
import { inHook, READ_FAULTS, REHEARSED, scenesBefore, settledScenes, someOf } from './scenes';

/** What a stop that passed has left running, by name. */
export function leftRunning(pkg: Package, stop: Scene): string[] {
  if (stop.action !== 'stop' || stop.step?.outcome !== 'passed') return [];
  const before = scenesBefore(pkg, stop).at(-1)?.after.processes ?? [];
  return [
    ...survivorsOf(before, stop.after.processes).map(({ command }) => quote(command)),
    ...runningContainers(stop.after).map(({ name }) => `the container ${name}`),
  ];
}

export const stillRunning: Rule = {
  id: 'rehearsal/still-running',
  severity: 'warning',
  summary: 'stop leaves a process or a container running.',
  why: 'The app goes on after the user has turned it off, holds its port against the next start, and writes to its files while an upgrade replaces them. The rehearsal waits 10 seconds for processes to end.',
  authority: REHEARSED,
  needs: 'rehearsal',
  yieldsTo: READ_FAULTS,
  examples: {
    wrong: served([SERVE.replace('exec ', ''), 'echo Ended'], { 'install start': { after: listening(39876) } }),
    right: served([SERVE], upAndDown()),
  },
  *check(pkg): Iterable<Fault> {
    // The stop before the reboot follows two starts, and is judged with those.
    const stops = settledScenes(pkg).filter(({ journey }) => journey !== 'reboot');
    const left = stops.map((scene) => leftRunning(pkg, scene)).find(({ length }) => length > 0);
    if (!left) return;
    yield {
      at: inHook(pkg, 'start-stop.sh'),
      problem: `stop leaves ${someOf(left)} running, so the user cannot turn the app off.`,
      advice:
        "Stop all that start sets going. Where a script starts the daemon, let it do so with exec, so that its pid is the daemon's.",
    };
  },
};
