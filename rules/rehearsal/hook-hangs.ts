import { troublesOf } from '../../src/analysis/rehearsed/failures';
import { placeOfCommand, stepsBefore } from '../../src/analysis/rehearsed/steps';
import type { Fault, Rule } from '../../src/lint/rule';
import { count } from '../../src/support/wording';
import { hooksAlone, ran } from './samples';
import { callOf, evidenceOf, occasionOf, REHEARSED } from './wording';

const waiting = (bound: string): Record<string, string[]> => ({
  'post-install.sh': [`${bound} [ -e /var/run/notes.ready ] && break; sleep 1; done`],
});

export const hookHangs: Rule = {
  id: 'rehearsal/hook-hangs',
  severity: 'warning',
  summary: 'A hook does not end.',
  why: 'App Central waits for each hook, so the install never finishes, and at shutdown a stop is killed after 60 seconds. It is an error where the hook is seen to run the server itself. Otherwise it is a warning, since the hook may only be slow: --timeout, or rehearse-timeout in the action, sets how long the rehearsal waits.',
  authority: REHEARSED,
  needs: 'rehearsal',
  about: 'command',
  observes: 'scripts/foreground-daemon',
  examples: {
    wrong: hooksAlone(waiting('while [ -d /var/run ]; do'), {
      'install post-install.sh': { status: undefined, seconds: 60, trace: [ran(2, 'sleep', '1')] },
    }),
    right: hooksAlone(waiting('for try in 1; do')),
  },
  *check(pkg): Iterable<Fault> {
    for (const { step, fault, journeys } of troublesOf(pkg).filter((one) => one.fault.kind === 'hang')) {
      const seconds = count(Math.round(step.run?.seconds ?? 0), 'second');
      const listenedBefore = stepsBefore(pkg, step).at(-1)?.after.listeners.length ?? 0;
      const isServer =
        fault.command?.isOpaque === true &&
        !step.commands.some(({ isBackground }) => isBackground) &&
        step.after.listeners.length > listenedBefore &&
        !step.run?.wasBusy;
      yield {
        at: placeOfCommand(pkg, step, fault.command),
        journeys,
        severity:
          isServer && step.action === 'start' && step.journey !== 'reboot' && !fault.restsOn ? 'error' : 'warning',
        problem: `${occasionOf(step)}, ${callOf(step)} is still here after ${seconds}, and ADM waits for it.${evidenceOf(pkg, fault)}`,
        advice: `${step.action === 'stop' ? 'Give' : 'Run a daemon in the background, and give'} every wait a limit. If it only needs longer, raise --timeout, or rehearse-timeout in the action.`,
      };
    }
  },
};
