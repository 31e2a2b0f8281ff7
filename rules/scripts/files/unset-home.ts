import { APPS_DIR } from '../../../src/adm/folders';
import { homeOf, packageName } from '../../../src/analysis/home';
import { effectsOf } from '../../../src/analysis/shell/life-cycle';
import type { Fault, Rule } from '../../../src/lint/rule';
import { clip } from '../../../src/support/wording';
import { guide, PUBLIC_PACKAGES } from '../../data/authorities';
import { onStart } from '../../data/sample-scripts';

export const unsetHome: Rule = {
  id: 'scripts/unset-home',
  severity: 'warning',
  summary: 'start-stop.sh relies on APKG_PKG_DIR, which may be unset there.',
  why: "App Central sets the variable for the install hooks, but start-stop.sh is also run without it. A script that assigns it, gives it a default, or first sources another file such as ADM's apkg_path.sh is accepted.",
  authority: `${guide('3.1.1')}; ${PUBLIC_PACKAGES}`,
  examples: { wrong: onStart('"$APKG_PKG_DIR/bin/notesd" &'), right: onStart('"$APP/bin/notesd" &') },
  *check(pkg): Iterable<Fault> {
    const first = effectsOf(pkg, 'trust-home').find(({ run }) => run.hook === 'start-stop.sh');
    if (!first) return;
    yield {
      at: first.at,
      problem:
        'APKG_PKG_DIR may be unset when ADM runs start-stop.sh, and then this path starts at the root of the NAS.',
      advice: packageName(pkg)
        ? `Set it at the top of the script:\nAPKG_PKG_DIR=${clip(homeOf(pkg))}`
        : `Set it at the top of the script, to the folder in ${APPS_DIR} that has the package's name.`,
    };
  },
};
