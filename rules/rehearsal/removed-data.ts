import { isOnDataVolume } from '../../src/adm/folders';
import { lostFiles, placeOfLoss } from '../../src/analysis/rehearsed/data';
import { fileIn } from '../../src/analysis/rehearsed/files';
import { inHook, stepAt } from '../../src/analysis/rehearsed/steps';
import type { Fault, Rule } from '../../src/lint/rule';
import { USER_FILE } from '../../src/package/rehearsal-record';
import { hooksAlone, made, ran, withFiles } from './samples';
import { REHEARSED, namesOf } from './wording';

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
          trace: [ran(2, 'find', '/share/Notes', '-type', 'f')],
        },
      },
    ),
    right: hooksAlone({ 'post-uninstall.sh': ['echo "Your notes are still in the shared folder Notes."'] }, USED),
  },
  *check(pkg): Iterable<Fault> {
    const [stop, end] = [stepAt(pkg, 'uninstall', 'stop'), stepAt(pkg, 'uninstall', 'post-uninstall.sh')];
    if (!stop || !end) return;
    // What an upgrade deletes as well is reported there.
    const upgrade = stepAt(pkg, 'upgrade', 'post-install.sh');
    const [first, ...others] = lostFiles(pkg, stop, [end]).filter(
      ({ path }) => isOnDataVolume(path) && !fileIn(end.after, path) && upgrade && fileIn(upgrade.after, path),
    );
    if (!first) return;
    yield {
      at: placeOfLoss(pkg, 'uninstall', first) ?? inHook(pkg, 'pre-uninstall.sh', 'post-uninstall.sh'),
      journeys: ['uninstall'],
      problem: `An uninstall deletes ${namesOf(pkg, [first, ...others])}, which the user cannot get back.`,
      advice: 'Leave what is on a share, and say in the description where it is.',
    };
  },
};
