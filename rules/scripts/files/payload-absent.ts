import { TEMP_DIR } from '../../../src/adm/folders';
import { homeOf, isNamedForApp, pathText } from '../../../src/analysis/home';
import { absencesOf, type Absence, type Need } from '../../../src/analysis/presence/absences';
import { copiesIn } from '../../../src/analysis/presence/upgrade';
import { isProbe } from '../../../src/analysis/shell/commands/kinds';
import { hasTrait } from '../../../src/analysis/shell/commands/table';
import type { EffectOf } from '../../../src/analysis/shell/effects';
import { effectsOf, hookScript, shellOf } from '../../../src/analysis/shell/life-cycle';
import { extentOf, isProbed, unassignedReads } from '../../../src/analysis/shell/queries';
import { knownPath } from '../../../src/analysis/shell/values/value';
import type { Fault, Rule } from '../../../src/lint/rule';
import type { Package } from '../../../src/package/package';
import { distinctBy, groupBy } from '../../../src/support/collections';
import { isWithin, nameOf } from '../../../src/support/paths';
import { guide } from '../../data/authorities';
import { postInstall, sh } from '../../data/sample-scripts';

/** Some hooks tell an upgrade by the installed version, by the app's process, or by another of its files. */
function followsSignOfUpgrade(pkg: Package, { run, isConditional, guard, arg }: Need): boolean {
  if (!isConditional || run.hook !== 'pre-install.sh') return false;
  if (guard?.exists && isNamedForApp(pkg, nameOf(guard.path))) return true;
  const files = [arg.at.file, hookScript(pkg, run.hook)?.path];
  const asks = (one: EffectOf<'command'>): boolean =>
    one.name === 'apkg' || (isProbe(one) && (one.name === 'kill' || hasTrait(one.name, 'finds-processes')));
  return (
    unassignedReads(pkg).some(({ name, at }) => name === 'APKG_PKG_INST_VER' && files.includes(at.file)) ||
    effectsOf(pkg, 'command').some((one) => one.run === run && asks(one))
  );
}

/** What is copied aside for an upgrade: to ADM's folder for that, or to a place from which it comes back. */
function savedPaths(pkg: Package): Set<string> {
  const copies = copiesIn(shellOf(pkg).effects);
  const stores = extentOf([TEMP_DIR, ...copies.flatMap(({ path, from }) => (isWithin(path, homeOf(pkg)) ? from : []))]);
  return new Set(copies.filter(({ path }) => stores.overlaps(knownPath(path))).map(({ from }) => from));
}

function isFatal(pkg: Package, { need }: Absence): boolean {
  if (followsSignOfUpgrade(pkg, need) || isProbed(pkg, need)) return false;
  // ash ends a script that sources a missing file, whatever follows the command.
  if (need.type === 'use' && need.how === 'source') return true;
  const isMention = need.type === 'use' && need.how === 'mention';
  if (isMention && (need.isConditional || shellOf(pkg).entryAt(need.path)?.kind !== 'file')) return false;
  return !need.isTolerated;
}

export const payloadAbsent: Rule = {
  id: 'scripts/payload-absent',
  severity: 'warning',
  summary: "A hook uses the app's files before they are unpacked, or after they are gone.",
  why: "On a first install pre-install.sh runs before the app's home and its CONTROL are there, and post-uninstall.sh runs after the app's home is removed. A use that is tested first, that may fail, or that saves state for an upgrade is accepted.",
  authority: guide('4.1'),
  installerErrors: [-154],
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: { files: { 'CONTROL/pre-install.sh': sh('"$APKG_PKG_DIR/bin/notesd" --check') } },
    right: postInstall('"$APKG_PKG_DIR/bin/notesd" --check'),
  },
  *check(pkg): Iterable<Fault> {
    const withoutHome = absencesOf(pkg).filter(({ isHomeAbsent }) => isHomeAbsent);
    if (withoutHome.length === 0) return;
    const saved = savedPaths(pkg);
    const needs = withoutHome.filter((one) => !saved.has(one.need.path) && isFatal(pkg, one)).map(({ need }) => need);
    // What a missing script would have needed in turn, or a missing folder would have held, follows from the first fault.
    const reported = [...groupBy(needs, ({ run }) => run).values()].flatMap(([first, ...rest]) => [
      first,
      ...distinctBy(rest, ({ path }) => path).filter(
        ({ path, arg }) => arg.at.file === first.arg.at.file && !isWithin(path, first.path),
      ),
    ]);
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
