import { isOnDataVolume } from '../../src/adm/folders';
import { fileIn } from '../../src/analysis/rehearsed/files';
import type { Fault, Rule } from '../../src/lint/rule';
import { USER_FILE } from '../../src/package/rehearsal-record';
import { lostFiles, namesOf, undoerOf } from './observations';
import { hooksAlone, made, ran, withFiles } from './samples';
import { inHook, REHEARSED, sceneAt } from './scenes';

const USED = { 'upgrade stop': withFiles(made(`/share/Notes/${USER_FILE}`, 'notes')) };

export const removedData: Rule = {
  id: 'rehearsal/removed-data',
  severity: 'warning',
  summary: "An uninstall deletes a user's data on a share.",
  why: 'People uninstall an app to install it again, and expect what is on their shares to stay. ADM itself leaves a shared folder in place.',
  authority: REHEARSED,
  needs: 'rehearsal',
  about: 'command',
  examples: {
    wrong: hooksAlone(
      { 'post-uninstall.sh': ['find /share/Notes -type f | xargs rm -f'] },
      {
        ...USED,
        'uninstall post-uninstall.sh': {
          ...withFiles(),
          commands: [ran('post-uninstall.sh', 2, 'find', '/share/Notes')],
        },
      },
    ),
    right: hooksAlone({ 'post-uninstall.sh': ['echo "Your notes are still in the shared folder Notes."'] }, USED),
  },
  *check(pkg): Iterable<Fault> {
    const [stop, end] = [sceneAt(pkg, 'uninstall', 'stop'), sceneAt(pkg, 'uninstall', 'post-uninstall.sh')];
    if (!stop || !end) return;
    // What an upgrade deletes as well is reported there.
    const upgrade = sceneAt(pkg, 'upgrade', 'post-install.sh');
    const [first, ...others] = lostFiles(pkg, stop.after, [end.after]).filter(
      ({ path }) => isOnDataVolume(path) && !fileIn(end.after, path) && upgrade && fileIn(upgrade.after, path),
    );
    if (!first) return;
    yield {
      at: undoerOf(pkg, 'uninstall', first) ?? inHook(pkg, 'pre-uninstall.sh', 'post-uninstall.sh'),
      problem: `An uninstall deletes ${namesOf(pkg, [first, ...others])}, which the user cannot get back.`,
      advice: 'Leave what is on a share, and say in the description where it is.',
    };
  },
};
