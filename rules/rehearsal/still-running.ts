import { troublesOf, unhandledFailures } from '../../src/analysis/rehearsed/failures';
import { runningContainers, survivorsOf } from '../../src/analysis/rehearsed/running';
import { inHook, ownSteps, placeOfCommand } from '../../src/analysis/rehearsed/steps';
import { leftRunning, restsOnSu } from '../../src/analysis/rehearsed/stops';
import { hasTrait } from '../../src/analysis/shell/commands/table';
import type { Fault, Rule } from '../../src/lint/rule';
import { count } from '../../src/support/wording';
import { listening, ran, SERVE_PAGE, served, upAndDown } from './samples';
import { REHEARSED, someOf } from './wording';

/** Less may come from a busy machine. */
const NOTICED_SECONDS = 3;

export const stillRunning: Rule = {
  id: 'rehearsal/still-running',
  severity: 'warning',
  summary: 'stop leaves a process or a container running.',
  why: 'The app goes on after the user has turned it off, holds its port against the next start, and writes to its files while an upgrade replaces them. The rehearsal waits 10 seconds for processes to end. A daemon that ends by itself, three seconds or more after stop has returned, is a notice. So is one that was started by su and outlives a "kill -9" of that, since the su of ADM may differ.',
  authority: REHEARSED,
  needs: 'rehearsal',
  about: 'command',
  examples: {
    wrong: served([SERVE_PAGE.replace('exec ', ''), 'echo Ended'], {
      'install start': { after: listening(39876) },
      'upgrade stop': { trace: [ran(8, 'kill', '19')] },
    }),
    right: served([SERVE_PAGE], upAndDown()),
  },
  *check(pkg): Iterable<Fault> {
    // The stop before the reboot follows two starts, and is judged with those.
    const stops = ownSteps(pkg).filter(({ journey }) => journey !== 'reboot');
    const stop = stops.find((step) => leftRunning(pkg, step).length > 0);
    // Where start fails in the same way, as on a container's wrong name, that has a line.
    const told = [
      ...unhandledFailures(pkg).map(({ fault }) => fault.message),
      ...troublesOf(pkg).flatMap(({ fault }) => fault.said),
    ];
    const slow = stops.find(({ run }) => (run?.lingeredSeconds ?? 0) >= NOTICED_SECONDS);
    if (!stop && slow?.result?.outcome === 'passed' && survivorsOf([], slow.after.processes).length === 0) {
      yield {
        at: inHook(pkg, 'start-stop.sh'),
        severity: 'notice',
        problem: `stop returns ${count(Math.round(slow.run?.lingeredSeconds ?? 0), 'second')} before its daemon has ended. An upgrade or a start that follows then meets a daemon that still holds its files and its port.`,
        advice:
          'Let stop wait for it, with its number in $pid:\nfor try in $(seq 30); do kill -0 "$pid" 2>/dev/null || break; sleep 1; done',
      };
    }
    if (!stop || stop.failures.some(({ message }) => told.includes(message))) return;
    yield {
      at: placeOfCommand(
        pkg,
        stop,
        stop.commands.findLast(
          ({ actions, command }) => actions.some(({ type }) => type === 'signal') || hasTrait(command.name, 'docker'),
        ),
      ),
      severity: restsOnSu(pkg, stop) ? 'notice' : 'warning',
      journeys: stops.filter((step) => leftRunning(pkg, step).length > 0).map(({ journey }) => journey),
      problem: `stop leaves ${someOf(leftRunning(pkg, stop))} running, so the user cannot turn the app off.`,
      advice:
        runningContainers(stop.after).length > 0
          ? 'Let stop run "docker stop" on each container, or "docker compose stop" on their project.'
          : "Stop all that start sets going. Where a script starts the daemon, let it do so with exec, so that its pid is the daemon's. Stop it by its pid file: a name or a path must be the daemon's own, and not that of its script.",
    };
  },
};
