import { pathText } from '../../../src/analysis/home';
import { lossesOf } from '../../../src/analysis/presence/losses';
import type { Effect } from '../../../src/analysis/shell/effects';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { LATER_GUIDE } from '../../data/authorities';
import { sh } from '../../data/sample-scripts';

function advise({ run }: Effect): string {
  return run.hook === 'pre-uninstall.sh'
    ? 'An upgrade runs pre-uninstall.sh too. Do this only when $APKG_PKG_STATUS is "uninstall", or leave the data to the user.'
    : 'Leave the user\'s data as it is, or do this only when $APKG_PKG_STATUS is "install".';
}

const removing = (line: string): Example => ({ files: { 'CONTROL/pre-uninstall.sh': sh(line) } });

export const wipedData: Rule = {
  id: 'scripts/wiped-data',
  severity: 'warning',
  summary: "Each upgrade removes or overwrites the user's data.",
  why: 'An upgrade runs the old pre-uninstall.sh and both install hooks. Data is what a container mounts, the app’s whole folder, and a folder or database named as data. Logs, caches, what is saved first and what the package itself puts there are accepted. A settings file that is overwritten is a notice, since it may be the package’s own.',
  authority: LATER_GUIDE,
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: removing('rm -rf /share/Docker/notes'),
    right: removing('if [ "$APKG_PKG_STATUS" = uninstall ]; then rm -rf /share/Docker/notes; fi'),
  },
  async *check(pkg): AsyncIterable<Fault> {
    const { removedVolumes = [], removed = [], overwritten = [] } = await lossesOf(pkg);
    yield* removedVolumes.map((effect) => ({
      at: effect.program.at,
      problem: "Each upgrade removes the containers' volumes here, with the data in them.",
      advice: advise(effect),
    }));
    yield* removed.map((effect) => ({
      at: effect.arg.at,
      problem: `Each upgrade removes ${pathText(pkg, effect.path)}, with all that the user has there.`,
      advice: advise(effect),
    }));
    yield* overwritten.map(({ arg, path }): Fault => ({
      at: arg.at,
      severity: 'notice',
      problem: `Each upgrade overwrites ${pathText(pkg, path)}, so what the user or the app has changed in it is lost.`,
      advice: 'If it is theirs to change, write it only where it is not there yet.',
    }));
  },
};
