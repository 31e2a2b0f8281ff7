import { APPS_DIR } from '../../../src/adm/folders';
import { homeOf } from '../../../src/analysis/home';
import { mistakenHomes } from '../../../src/analysis/presence/mistaken-homes';
import type { Fault, Rule } from '../../../src/lint/rule';
import { nameOf } from '../../../src/support/paths';
import { clip, list } from '../../../src/support/wording';
import { guide } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

export const wrongHome: Rule = {
  id: 'scripts/wrong-home',
  severity: 'warning',
  summary: "A script looks for the package's own files in a folder that is not its home.",
  why: `The home is named after general.package, so a name from a template or an earlier release leads nowhere. $APKG_REPO_DIR is ${APPS_DIR}, the folder of all homes. An app that the package depends on, or that the script first looks for, is accepted.`,
  authority: guide('4.2'),
  installerErrors: [-154],
  examples: {
    wrong: postInstall('"$APKG_REPO_DIR/bin/notesd" --check'),
    right: postInstall('"$APKG_PKG_DIR/bin/notesd" --check'),
  },
  *check(pkg): Iterable<Fault> {
    const home = clip(homeOf(pkg));
    for (const { name, isNameLeftOut, at, alsoIn } of mistakenHomes(pkg)) {
      const problem = isNameLeftOut
        ? `This looks for the package's ${clip(name)} in ${APPS_DIR}, which is the folder of all apps, so it is not found.`
        : `This takes ${APPS_DIR}/${clip(name)} for the app's home, but ADM unpacks the package to the folder that general.package names.`;
      const others = alsoIn.length > 0 ? ` Do so in ${clip(list(alsoIn.map(nameOf), 'and'))} too.` : '';
      yield { at, problem, advice: `Write ${home}, which an install hook has as $APKG_PKG_DIR.${others}` };
    }
  },
};
