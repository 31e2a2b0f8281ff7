import { pathText } from '../../src/analysis/home';
import { powerCutOf } from '../../src/analysis/verdict/power-cut';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { sh } from '../data/sample-scripts';
import { daemon, HOME, LAUNCH, listening, made, ONCE, ran, SERVE_PAGE, upAndDown } from './samples';
import { evidenceOf } from './wording';

const PID = `${HOME}/notes.pid`;

const guardedBy = (guard: string, afterCut: NonNullable<Example['rehearsal']>[string]): Example => ({
  files: {
    ...daemon(SERVE_PAGE),
    'CONTROL/start-stop.sh': sh(
      `PID=${PID}`,
      'case "$1" in',
      '  start)',
      `    ${guard}`,
      `    ${LAUNCH}`,
      '    ;;',
      '  stop) kill "$(cat $PID)"; rm $PID ;;',
      'esac',
    ),
  },
  rehearsal: { ...upAndDown({ ...listening(39876), files: [made(PID, '20\n')] }), 'power-cut start': afterCut },
});

export const powerCut: Rule = {
  id: 'rehearsal/power-cut',
  severity: 'warning',
  summary: 'After a power cut, the app does not start again.',
  why: 'When the power fails, no stop runs. A pid file or a lock on a volume is then still there at the next boot, and can keep the app from ever starting again. It is not reported where the app does not start after an orderly reboot either.',
  authority: 'Seen when every process is killed and the NAS boots',
  needs: 'rehearsal',
  examples: {
    wrong: guardedBy('[ ! -e $PID ] || exit 0', {
      trace: [ran(5, '[', '!', '-e', PID, ']')],
      after: { processes: [], listeners: [] },
    }),
    right: guardedBy(ONCE, {}),
  },
  *check(pkg): Iterable<Fault> {
    const { start, verdict, stale } = powerCutOf(pkg);
    if (verdict?.outcome !== 'failed' || !verdict.at) return;
    const left = stale ? ` ${pathText(pkg, stale)} is left from before, since no stop has run.` : '';
    yield {
      at: verdict.at,
      journeys: ['power-cut'],
      problem: `After a power cut, start-stop.sh start fails. ${verdict.reason ?? ''}${left}${start?.trouble ? evidenceOf(pkg, start.trouble) : ''}`,
      advice:
        'Keep pid files and locks in /var/run, which each boot empties. Or let start test whether the process is there, and remove the file if it is not.',
    };
  },
};
