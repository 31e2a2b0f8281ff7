import { SAMPLE_NAS } from '../../src/adm/identity';
import { ROOT_CRONTAB, cronLines, placeOfCronChange } from '../../src/analysis/rehearsed/cron';
import { ownSteps } from '../../src/analysis/rehearsed/steps';
import type { Fault, Rule } from '../../src/lint/rule';
import { groupBy } from '../../src/support/collections';
import { quote } from '../../src/support/wording';
import { hooksAlone, made, ran, withFiles } from './samples';
import { REHEARSED, occasionOf } from './wording';

const JOB = '0 3 * * * echo notes-tidy';
const table = (...jobs: readonly string[]): ReturnType<typeof withFiles> =>
  withFiles(made(ROOT_CRONTAB, [SAMPLE_NAS.cronLine, ...jobs].join('\n'), { origin: 'nas' }));
const OTHERS = 'crontab -l | grep -v notes-tidy';
const REMOVES = { 'post-uninstall.sh': [`${OTHERS} | crontab -`] };
const ONE_JOB = { 'install post-install.sh': table(JOB), 'uninstall post-uninstall.sh': table() };

export const crontab: Rule = {
  id: 'rehearsal/crontab',
  severity: 'warning',
  summary: 'A hook adds a cron line that is there already, or drops the lines of ADM and other apps.',
  why: "The crontab outlasts a reboot and an upgrade, so a line that is added each time runs twice, then three times. And root's crontab is shared: a hook that replaces it takes away every other job.",
  authority: REHEARSED,
  needs: 'rehearsal',
  about: 'command',
  examples: {
    wrong: hooksAlone(
      { 'post-install.sh': [`jobs=$(crontab -l; echo "${JOB}")`, 'echo "$jobs" | crontab -'], ...REMOVES },
      {
        ...ONE_JOB,
        'upgrade post-install.sh': { ...table(JOB, JOB), trace: [ran(3, 'crontab', '-')] },
      },
    ),
    right: hooksAlone(
      { 'post-install.sh': [`jobs=$(${OTHERS}; echo "${JOB}")`, 'echo "$jobs" | crontab -'], ...REMOVES },
      ONE_JOB,
    ),
  },
  *check(pkg): Iterable<Fault> {
    for (const step of ownSteps(pkg)) {
      const lines = cronLines(step.after);
      const [doubled] = [...groupBy(lines, (line) => line).values()].find(({ length }) => length > 1) ?? [];
      const harm = doubled
        ? `adds the cron line ${quote(doubled)} again, so the job runs twice`
        : !lines.includes(SAMPLE_NAS.cronLine) &&
          "replaces root's crontab, and so drops the jobs of ADM and of other apps";
      if (!harm) continue;
      yield {
        at: placeOfCronChange(pkg, step),
        journeys: [step.journey],
        problem: `${occasionOf(step)}, this ${harm}.`,
        advice:
          'Keep the other lines, and take yours out before you add it. LINE is your job, and MARK a word that only it has:\n{ crontab -l | grep -vF MARK; echo "LINE # MARK"; } | crontab -',
      };
      return;
    }
  },
};
