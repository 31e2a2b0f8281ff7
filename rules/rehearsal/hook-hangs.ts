import type { Fault, Rule } from '../../src/lint/rule';
import { count } from '../../src/support/wording';
import { hooksAlone, ran } from './samples';
import { callOf, lastOutputOf, occasionOf, placeOf, REHEARSED, settledScenes } from './scenes';

const waiting = (bound: string): Record<string, string[]> => ({
  'post-install.sh': [`${bound} [ -e /var/run/notes.ready ] && break; sleep 1; done`],
});

export const hookHangs: Rule = {
  id: 'rehearsal/hook-hangs',
  severity: 'warning',
  summary: 'A hook does not end.',
  why: 'App Central waits for each hook, so the install never finishes, and at shutdown a stop is killed after 60 seconds. It is a warning, since the hook may only be slow: --timeout sets how long the rehearsal waits.',
  authority: REHEARSED,
  needs: 'rehearsal',
  observes: 'scripts/foreground-daemon',
  about: 'command',
  examples: {
    wrong: hooksAlone(waiting('while [ -d /var/run ]; do'), {
      'install post-install.sh': {
        step: { outcome: 'failed', status: undefined, seconds: 60 },
        commands: [ran('post-install.sh', 2, 'sleep')],
      },
    }),
    right: hooksAlone(waiting('for try in 1; do')),
  },
  *check(pkg): Iterable<Fault> {
    const scene = settledScenes(pkg).find(({ step }) => step?.outcome === 'failed' && step.status === undefined);
    if (!scene) return;
    const seconds = count(Math.round(scene.step?.seconds ?? 0), 'second');
    yield {
      at: placeOf(pkg, scene, scene.commands.at(-1)),
      problem: `${occasionOf(scene)}, ${callOf(scene)} is still here after ${seconds}, and ADM waits for it.${lastOutputOf(scene)}`,
      advice: 'Run a daemon in the background, and give every wait a limit. If it only needs longer, raise --timeout.',
    };
  },
};
