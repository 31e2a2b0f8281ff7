import { TEMP_DIR } from '../../src/adm/folders';
import { isDisposable } from '../../src/analysis/path-roles';
import { siteOf } from '../../src/analysis/rehearsed/command-sites';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { Failure, Scene } from '../../src/package/rehearsal-record';
import { nameOf } from '../../src/support/paths';
import { quote } from '../../src/support/wording';
import { hasFailed } from './hook-fails';
import { hooksAlone, ran } from './samples';
import { callOf, occasionOf, placeOf, READ_FAULTS, REHEARSED, settledScenes } from './scenes';

/** Commands that are run for their effect. One that reads, removes or stops may well find nothing. */
const CHANGES_SOMETHING = /^(cp|mv|ln|mkdir|touch|install|chown|chgrp|chmod|sed|tee|tar|unzip|gunzip|rsync|crontab)$/;
const DOCKER_VERBS =
  /^(create|run|start|restart|up|pull|tag|rename|connect|rm|rmi|stop|kill|down|inspect|network|volume)$/;
const DOCKER_MAKES = /^(create|run|start|restart|up|pull)$/;
const SHELL_FAULT = /^can't (create|cd)/;

function isMeantToWork(pkg: Package, { words: [program, ...args], message }: Failure): boolean {
  if (program === undefined) return SHELL_FAULT.test(message);
  const name = nameOf(program);
  if (name.startsWith('docker')) return DOCKER_MAKES.test(args.find((arg) => DOCKER_VERBS.test(arg)) ?? '');
  const absent = /'?([^\s':]+)'?: No such file/.exec(message)?.[1];
  // To make what is there, or to save, restore or adjust what is not, changes nothing.
  const isIdle =
    /file exists|same file/i.test(message) ||
    (absent !== undefined &&
      !/can't create/.test(message) &&
      (absent.includes('*') || isDisposable(pkg, absent) || args.some((arg) => arg.startsWith(TEMP_DIR))));
  return CHANGES_SOMETHING.test(name) && !isIdle;
}

/** The commands that failed in earnest while their hook went on. A second start may find everything done. */
export function earnestFailures(pkg: Package, scene: Scene): Failure[] {
  if (hasFailed(scene) || scene.isRepeat) return [];
  return scene.failures.filter((failure) => isMeantToWork(pkg, failure) && siteOf(pkg, failure)?.isTested() === false);
}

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
  yieldsTo: READ_FAULTS,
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
