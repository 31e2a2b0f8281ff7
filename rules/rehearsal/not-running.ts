import {
  absenceOf,
  isRunning,
  listenersOf,
  runningContainers,
  silentIconPort,
} from '../../src/analysis/rehearsed/running';
import type { Fault, Rule } from '../../src/lint/rule';
import type { NasState } from '../../src/package/rehearsal-record';
import { earnestFailures } from './observations';
import { SERVE, served, upAndDown } from './samples';
import { hasFailed, inHook, lastOutputOf, REHEARSED, scenesBefore, settledScenes, someOf } from './scenes';

const OCCASIONS = {
  install: ['After start', 'Run the daemon as start does, without discarding its output, to see why.'],
  reboot: [
    'After a reboot',
    'At boot the APKG_ variables may be unset, and all outside the volumes is new. Spell the home out, and let start make what it needs in /var/run, /etc or /tmp.',
  ],
  upgrade: [
    'After an upgrade',
    'An upgrade removes the home. Let post-install.sh set it up in an upgrade as it does in an install.',
  ],
} as const;

/** For an app that runs, and is silent on its icon's port. */
function adviceOnPort(after: NasState, port: number): string {
  const open = listenersOf(after).filter(({ protocol }) => protocol === 'tcp');
  if (open.some((one) => one.port === port)) return 'Bind it to 0.0.0.0, since the browser is on another machine.';
  if (runningContainers(after).length > 0) return 'Publish that port, or put the one that is published in config.json.';
  return open.length > 0
    ? `Serve that port, or put ${someOf(open.map((one) => String(one.port)))}, where it listens, in config.json.`
    : 'Let the daemon serve that port. If it is only slow to start, rehearse with a longer --timeout.';
}

export const notRunning: Rule = {
  id: 'rehearsal/not-running',
  severity: 'warning',
  summary: "After start, the app is not running, or nothing answers on its icon's port.",
  why: 'App Central shows the app as running, and the user gets an error page. An app is expected to run if its icon opens a port of its own, if start writes a pid file or calls start-stop-daemon, or if it listened before. The rehearsal waits a quarter of --timeout for the port, 15 seconds at least, and longer for a daemon that sleeps first.',
  authority: REHEARSED,
  needs: 'rehearsal',
  about: 'command',
  examples: {
    wrong: served(['[ "$(id -un)" = admin ] || { echo "Run this as admin"; exit 1; }', SERVE], {
      'install start': { step: { outcome: 'failed', output: 'Run this as admin' } },
    }),
    right: served([SERVE], upAndDown()),
  },
  *check(pkg): Iterable<Fault> {
    for (const scene of settledScenes(pkg)) {
      // A failure that has a line says it better.
      if (hasFailed(scene) || earnestFailures(pkg, scene).length > 0) return;
      if (scene.action !== 'start' || scene.step?.outcome !== 'failed' || scene.step.status === undefined) continue;
      const absence = absenceOf(pkg, scene, scenesBefore(pkg, scene));
      if (!absence || scene.journey === 'uninstall' || scene.isRepeat) continue;
      const [occasion, advice] = OCCASIONS[scene.journey];
      const port = isRunning(scene.after) ? silentIconPort(pkg, scene.after) : undefined;
      const isContainer = runningContainers(scene.after).length > 0;
      yield {
        at: inHook(pkg, 'start-stop.sh'),
        subject: port === undefined ? undefined : { kind: 'icon' },
        problem: `${occasion}, ${absence}, though start exits with 0.${isContainer ? '' : lastOutputOf(scene)}`,
        advice:
          port === undefined || (scene.journey !== 'install' && !isContainer)
            ? advice
            : adviceOnPort(scene.after, port),
      };
      return;
    }
  },
};
