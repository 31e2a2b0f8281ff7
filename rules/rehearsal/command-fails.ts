import { unhandledFailures } from '../../src/analysis/rehearsed/failures';
import type { Fault, Rule } from '../../src/lint/rule';
import { quote } from '../../src/support/wording';
import { hooksAlone, ran } from './samples';
import { callOf, occasionOf, REHEARSED } from './wording';

const MOST_FAILURES = 5;

const MESSAGE = "mkdir: can't create directory '/share/Notes/root/drafts': No such file or directory";
const making = (flag: string): Record<string, string[]> => ({
  'post-install.sh': ['umask 077', `mkdir${flag} "/share/Notes/$(id -un)/drafts"`, 'exit 0'],
});

export const commandFails: Rule = {
  id: 'rehearsal/command-fails',
  severity: 'warning',
  summary: 'A command fails, and its hook goes on as if it had worked.',
  why: 'The install then looks sound, and the app lacks a file, a folder or a container. Only a command that should change something counts, and only if it prints an error and the script does not test it. To make what is there already, or to remove or save what is not, is no failure. What fails because of it is not reported again.',
  authority: REHEARSED,
  needs: 'rehearsal',
  about: 'command',
  examples: {
    wrong: hooksAlone(making(''), {
      'install post-install.sh': {
        trace: [
          { ...ran(3, 'mkdir'), output: MESSAGE },
          { ...ran(4, 'exit', '0'), lastStatus: 1 },
        ],
      },
    }),
    right: hooksAlone(making(' -p')),
  },
  check: (pkg): Iterable<Fault> =>
    unhandledFailures(pkg)
      .slice(0, MOST_FAILURES)
      .map(({ step, fault: { command, message }, journeys }) => ({
        at: command.at,
        journeys,
        problem: `${occasionOf(step)}, this fails with ${quote(message)}, and ${callOf(step)} goes on without it.`,
        advice: 'Mend the command, or what it needs. If it may fail, say so with "|| true".',
      })),
};
