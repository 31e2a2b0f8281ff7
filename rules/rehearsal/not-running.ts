import { troublesOf } from '../../src/analysis/rehearsed/failures';
import { isRunning, listenersOf, runningContainers, silentIconPort } from '../../src/analysis/rehearsed/running';
import { placeOfCommand } from '../../src/analysis/rehearsed/steps';
import { isCertain } from '../../src/analysis/verdict/trouble';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Journey, Snapshot } from '../../src/package/rehearsal-record';
import { HOME, ran, SERVE_PAGE, served, upAndDown } from './samples';
import { evidenceOf, REHEARSED, someOf } from './wording';

const OCCASIONS: Readonly<Partial<Record<Journey, readonly [occasion: string, advice: string]>>> = {
  reboot: [
    'After a reboot',
    'At boot the APKG_ variables may be unset, and all outside the volumes is new. Spell the home out, and let start make what it needs in /var/run, /etc or /tmp.',
  ],
  upgrade: [
    'After an upgrade',
    'An upgrade removes the home. Let post-install.sh set it up in an upgrade as it does in an install.',
  ],
};
const FIRST_START = ['After start', 'Mend what ends the daemon. To try it by hand, rehearse with --shell.'] as const;

const NO_LAUNCH =
  'start launches no program. Check the tests that come before the launch, and the spelling of "start" in the case.';

/** For an app that runs, and is silent on its icon's port. */
function adviceOnPort(after: Snapshot, port: number): string {
  const open = listenersOf(after).filter(({ protocol }) => protocol === 'tcp');
  if (open.some((one) => one.port === port)) return 'Bind it to 0.0.0.0, since the browser is on another machine.';
  if (runningContainers(after).length > 0) return 'Publish that port, or put the one that is published in config.json.';
  return open.length > 0
    ? `Serve that port, or put ${someOf(open.map((one) => String(one.port)))}, where it listens, in config.json.`
    : 'Let the daemon serve that port. If it is only slow to start, raise --timeout, or rehearse-timeout in the action.';
}

export const notRunning: Rule = {
  id: 'rehearsal/not-running',
  severity: 'error',
  summary: "After start, the app is not running, or nothing answers on its icon's port.",
  why: 'App Central shows the app as running, and the user gets an error page. An app is expected to run if its icon opens a port of its own, if start launches a daemon, or if it listened before. It is an error where nothing of the app runs after an install or an upgrade. It is a warning after a reboot, where the app still runs, and where start launches nothing and says why, since the app may be waiting for its user.',
  authority: REHEARSED,
  needs: 'rehearsal',
  about: 'command',
  examples: {
    wrong: served(['[ "$(id -un)" = admin ] || { echo "Run this as admin"; exit 1; }', SERVE_PAGE], {
      'install start': { trace: [{ ...ran(6, `${HOME}/bin/notesd`), output: 'Run this as admin' }] },
    }),
    right: served([SERVE_PAGE], upAndDown()),
  },
  *check(pkg): Iterable<Fault> {
    for (const { step, fault, journeys } of troublesOf(pkg).filter((one) => one.fault.kind === 'absence')) {
      const { after, journey } = step.failedTry ?? step;
      const [occasion, advice] = OCCASIONS[journey] ?? FIRST_START;
      const port = isRunning(after) ? silentIconPort(pkg, after) : undefined;
      const isContainer = runningContainers(after).length > 0;
      const isSure = fault.isDead && journey !== 'reboot' && isCertain(fault);
      const isAboutPort = port !== undefined && !fault.isDead && (journey === 'install' || isContainer);
      yield {
        at: placeOfCommand(pkg, step, fault.command),
        journeys,
        severity: fault.restsOn?.includes('processor-name') ? 'notice' : isSure ? 'error' : 'warning',
        subject: port === undefined ? undefined : { kind: 'icon' },
        problem: `${occasion}, ${fault.absence ?? ''}, though start exits with 0.${isContainer ? '' : evidenceOf(pkg, fault)}`,
        advice: isAboutPort ? adviceOnPort(after, port) : fault.command || journey !== 'install' ? advice : NO_LAUNCH,
      };
    }
  },
};
