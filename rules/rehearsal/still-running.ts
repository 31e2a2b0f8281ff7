import { runningContainers } from '../../src/analysis/rehearsed/running';
import type { Fault, Rule } from '../../src/lint/rule';
import { earnestFailures, leftRunning } from './observations';
import { listening, SERVE, served, upAndDown } from './samples';
import { inHook, REHEARSED, settledScenes, someOf } from './scenes';

export const stillRunning: Rule = {
  id: 'rehearsal/still-running',
  severity: 'warning',
  summary: 'stop leaves a process or a container running.',
  why: 'The app goes on after the user has turned it off, holds its port against the next start, and writes to its files while an upgrade replaces them. The rehearsal waits 10 seconds for processes to end.',
  authority: REHEARSED,
  needs: 'rehearsal',
  about: 'command',
  examples: {
    wrong: served([SERVE.replace('exec ', ''), 'echo Ended'], { 'install start': { after: listening(39876) } }),
    right: served([SERVE], upAndDown()),
  },
  *check(pkg): Iterable<Fault> {
    // The stop before the reboot follows two starts, and is judged with those.
    const stops = settledScenes(pkg).filter(({ journey }) => journey !== 'reboot');
    const stop = stops.find((scene) => leftRunning(pkg, scene).length > 0);
    // Where start fails in the same way, as on a container's wrong name, that has a line.
    const told = settledScenes(pkg).flatMap((scene) => earnestFailures(pkg, scene).map(({ message }) => message));
    if (!stop || stop.failures.some(({ message }) => told.includes(message))) return;
    yield {
      at: inHook(pkg, 'start-stop.sh'),
      problem: `stop leaves ${someOf(leftRunning(pkg, stop))} running, so the user cannot turn the app off.`,
      advice:
        runningContainers(stop.after).length > 0
          ? 'Let stop run "docker stop" on each container, or "docker compose stop" on their project.'
          : "Stop all that start sets going. Where a script starts the daemon, let it do so with exec, so that its pid is the daemon's.",
    };
  },
};
