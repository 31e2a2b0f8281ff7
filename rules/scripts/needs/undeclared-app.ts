import { APPS_DIR } from '../../../src/adm/folders';
import { generalText } from '../../../src/analysis/config/document';
import { dependsOn, isOptional } from '../../../src/analysis/needs';
import { isTakenForHome } from '../../../src/analysis/presence/mistaken-homes';
import { effectsOf } from '../../../src/analysis/shell/life-cycle';
import { isKnown } from '../../../src/analysis/shell/values/value';
import type { Fault, Rule } from '../../../src/lint/rule';
import { groupBy } from '../../../src/support/collections';
import { clip, quote } from '../../../src/support/wording';
import { guide, PUBLIC_PACKAGES } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

/** The app whose home holds the path. */
function appAt(path: string): string {
  const [name = ''] = path.startsWith(`${APPS_DIR}/`) ? path.slice(APPS_DIR.length + 1).split('/', 1) : [];
  return isKnown(name) ? name : '';
}

const exporting = postInstall('/usr/local/AppCentral/diary/bin/export --all');

export const undeclaredApp: Rule = {
  id: 'scripts/undeclared-app',
  severity: 'warning',
  summary: "A hook uses another app's files, and the package does not depend on that app.",
  why: 'App Central installs first only what general.depends names. A script that looks whether the other app is there is accepted. Where it goes on without that app, or only hands the path to a program, this is a notice.',
  authority: `${guide('2.3')}; ${PUBLIC_PACKAGES}`,
  installerErrors: [-154],
  about: 'place',
  isGeneral: true,
  examples: { wrong: exporting, right: { ...exporting, config: { general: { depends: ['diary'] } } } },
  *check(pkg): Iterable<Fault> {
    const own = generalText(pkg, 'package');
    const uses = effectsOf(pkg, 'use').filter(
      ({ run, path }) => run.hook && appAt(path) !== '' && !isTakenForHome(pkg, path),
    );
    if (!own || uses.length === 0) return;
    const listsApps = effectsOf(pkg, 'command').some(({ name }) => name === 'apkg');
    const made = new Set(effectsOf(pkg, 'create', 'link').map(({ path }) => path));
    for (const [app, same] of groupBy(uses, ({ path }) => appAt(path))) {
      const name = app.toLowerCase();
      if (name === own.toLowerCase() || dependsOn(pkg, (one) => one === name) || made.has(`${APPS_DIR}/${app}`))
        continue;
      const isAskedFor = listsApps && same.every(({ isConditional }) => isConditional);
      if (isAskedFor || same.some(({ how }) => how === 'probe')) continue;
      const firm = same.find((use) => use.how !== 'mention' && !isOptional(pkg, use, use.arg.at));
      const first = firm ?? same[0];
      yield {
        at: first.arg.at,
        severity: firm ? 'warning' : 'notice',
        problem: `This is in the home of the app ${clip(app)}, on which the package does not depend, so it is missing on a NAS without that app.`,
        advice: `Add ${quote(app)} to general.depends in config.json, or test that the file is there first.`,
      };
    }
  },
};
