import { CONTROL } from '../../src/adm/layout';
import { HOOKS } from '../../src/adm/life-cycle';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { placeInSettings } from '../../src/package/place';
import { groupBy } from '../../src/support/collections';
import { nameOf } from '../../src/support/paths';
import { list, quote } from '../../src/support/wording';
import { OWN_SETTINGS } from '../data/authorities';
import { postInstall, sh } from '../data/sample-scripts';

const excluding = (pattern: string): Example => ({
  files: {
    ...postInstall('echo Installed').files,
    'build.sh': sh('make'),
    'asustor-apk.json': `{ "exclude": ["${pattern}"] }\n`,
  },
});

export const excludedHook: Rule = {
  id: 'settings/excluded-hook',
  severity: 'warning',
  summary: 'A pattern of exclude also leaves out a hook.',
  why: 'The package still installs, but ADM cannot run a hook that does not ship, and what does not ship is not checked. A pattern that names the hook itself is accepted.',
  authority: OWN_SETTINGS,
  examples: { wrong: excluding('**/*.sh'), right: excluding('*.sh') },
  *check({ leftOut, settings }): Iterable<Fault> {
    const hooks = HOOKS.map((hook) => `${CONTROL}/${hook}`).filter((path) => leftOut.includes(path));
    const byGlob = groupBy(hooks, (path) =>
      settings.exclude.findLast(
        (glob) => glob.matches(path) && !glob.takesBack && nameOf(glob.pattern) !== nameOf(path),
      ),
    );
    for (const [glob, paths] of byGlob) {
      if (!glob) continue;
      yield {
        at: placeInSettings(glob),
        problem: `This also leaves out ${list(paths, 'and')}, which ADM then cannot run.`,
        advice: `Narrow it, or add ${quote(`!**/${CONTROL}/*.sh`)} after it.`,
      };
    }
  },
};
