import type { Fault, Rule } from '../../src/lint/rule';
import { quote } from '../../src/support/wording';
import { earnestFailures } from './observations';
import { hooksAlone, ran } from './samples';
import { callOf, occasionOf, placeOf, REHEARSED, settledScenes } from './scenes';

const MESSAGE = "mkdir: can't create directory '/share/Notes/root/drafts': No such file or directory";
const making = (flag: string): Record<string, string[]> => ({
  'post-install.sh': ['umask 077', `mkdir${flag} "/share/Notes/$(id -un)/drafts"`, 'exit 0'],
});

export const commandFails: Rule = {
  id: 'rehearsal/command-fails',
  severity: 'warning',
  summary: 'A command fails, and its hook goes on as if it had worked.',
  why: 'The install then looks sound, and the app lacks a file, a folder or a container. Only a command that should change something counts, and only if it prints an error and the script does not test it. To make what is there already, or to remove or save what is not, is no failure.',
  authority: REHEARSED,
  needs: 'rehearsal',
  about: 'command',
  examples: {
    wrong: hooksAlone(making(''), {
      'install post-install.sh': { failures: [{ ...ran('post-install.sh', 3, 'mkdir'), message: MESSAGE }] },
    }),
    right: hooksAlone(making(' -p')),
  },
  *check(pkg): Iterable<Fault> {
    const failed = settledScenes(pkg).flatMap((scene) =>
      earnestFailures(pkg, scene).map((failure) => ({ scene, failure })),
    );
    // What fails after the first mostly follows from it.
    for (const { scene, failure } of failed.slice(0, 1)) {
      yield {
        at: placeOf(pkg, scene, failure),
        problem: `${occasionOf(scene)}, this fails with ${quote(failure.message)}, and ${callOf(scene)} goes on without it.`,
        advice: 'Mend the command, or what it needs. If it may fail, say so with "|| true".',
      };
    }
  },
};
