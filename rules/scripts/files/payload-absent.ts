import { TEMP_DIR } from '../../../src/adm/folders';
import { pathText } from '../../../src/analysis/home';
import { absencesOf, type Absence } from '../../../src/analysis/presence/absences';
import { effectsOf, hookScript, shellOf } from '../../../src/analysis/shell/life-cycle';
import { isProbed } from '../../../src/analysis/shell/queries';
import type { Fault, Rule } from '../../../src/lint/rule';
import type { Package } from '../../../src/package/package';
import { distinctBy, groupBy } from '../../../src/support/collections';
import { isWithin } from '../../../src/support/paths';
import { guide } from '../../data/authorities';
import { postInstall, sh } from '../../data/sample-scripts';

function isFatal(pkg: Package, { need }: Absence): boolean {
  const { run, isConditional } = need;
  // Some hooks tell an upgrade by the installed version.
  if (
    isConditional &&
    run.hook === 'pre-install.sh' &&
    hookScript(pkg, run.hook)?.source.text.includes('APKG_PKG_INST_VER')
  )
    return false;
  if (isProbed(pkg, need)) return false;
  // ash ends a script that sources a missing file, whatever follows the command.
  if (need.type === 'use' && need.how === 'source') return true;
  if (
    need.type === 'use' &&
    need.how === 'mention' &&
    (isConditional || shellOf(pkg).entryAt(need.path)?.kind !== 'file')
  )
    return false;
  return !need.isTolerated;
}

export const payloadAbsent: Rule = {
  id: 'scripts/payload-absent',
  severity: 'warning',
  summary: "A hook uses the app's files before they are unpacked, or after they are gone.",
  why: "On a first install pre-install.sh runs before the app's home and its CONTROL are there, and post-uninstall.sh runs after the app's home is removed. A use that is tested first, that may fail, or that saves state to $APKG_TEMP_DIR is accepted.",
  authority: guide('4.1'),
  installerErrors: [-154],
  yieldsTo: ['case/script-path'],
  examples: {
    wrong: { files: { 'CONTROL/pre-install.sh': sh('"$APKG_PKG_DIR/bin/notesd" --check') } },
    right: postInstall('"$APKG_PKG_DIR/bin/notesd" --check'),
  },
  *check(pkg): Iterable<Fault> {
    const homeless = absencesOf(pkg).filter(({ isHomeless }) => isHomeless);
    if (homeless.length === 0) return;
    const saved = new Set(effectsOf(pkg, 'create').flatMap(({ path, from }) => (isWithin(path, TEMP_DIR) ? from : [])));
    const needs = homeless.filter((one) => !saved.has(one.need.path) && isFatal(pkg, one)).map(({ need }) => need);
    // What a missing script would have needed in turn follows from the first fault.
    const reported = [...groupBy(needs, ({ run }) => run).values()].flatMap((group) =>
      distinctBy(group, ({ path }) => path).filter(({ arg }) => arg.at.file === group[0].arg.at.file),
    );
    for (const use of reported) {
      const path = pathText(pkg, use.path);
      const inControl = use.path.includes('/CONTROL/') ? ' A file beside the hook is "$(dirname "$0")/NAME".' : '';
      yield use.run.hook === 'pre-install.sh'
        ? {
            at: use.arg.at,
            problem: `${path} is not there yet: on a first install, pre-install.sh runs before the app's home is made.`,
            advice: `Move this to post-install.sh, or run it only when $APKG_PKG_STATUS is "upgrade".${inControl}`,
          }
        : {
            at: use.arg.at,
            problem: `${path} is gone: post-uninstall.sh runs after the app's home is removed.`,
            advice: 'Move this to pre-uninstall.sh.',
          };
    }
  },
};
