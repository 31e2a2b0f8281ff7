import { TEMP_DIR } from '../../src/adm/folders';
import { homeOf, pathText } from '../../src/analysis/home';
import type { EffectOf } from '../../src/analysis/shell/effects';
import { effectsOf, hookScript, shellOf } from '../../src/analysis/shell/life-cycle';
import { isProbed } from '../../src/analysis/shell/queries';
import type { Fault, Rule } from '../../src/lint/rule';
import { textOf } from '../../src/package/file-text';
import type { Package } from '../../src/package/package';
import { distinctBy } from '../../src/support/collections';
import { ancestorsOf, isWithin } from '../../src/support/paths';
import { guide } from '../data/authorities';
import { postInstall, sh } from '../data/sample-scripts';

type Use = EffectOf<'use' | 'attributes'>;

function whenAbsent({ run, path, arg, isConditional }: Use, pkg: Package): 'before' | 'after' | undefined {
  const home = homeOf(pkg);
  if (!isWithin(path, home)) return undefined;
  const isInControl = isWithin(path, `${home}/CONTROL`);
  if (run.hook === 'pre-install.sh' && run.journey === 'install') {
    // Some hooks tell an upgrade by the installed version.
    const mayBeUpgrade = isConditional && hookScript(pkg, run.hook)?.source.text.includes('APKG_PKG_INST_VER') === true;
    return isInControl || path === home || mayBeUpgrade ? undefined : 'before';
  }
  if (run.hook !== 'post-uninstall.sh') return undefined;
  // The hook itself runs from somewhere, so what it finds through $0 may be there.
  const script = pkg.tree.file(arg.at.file);
  const word = script ? textOf(pkg.tree, script).text.slice(arg.at.start, arg.at.end) : '';
  return (isInControl || path === home) && !/APKG_PKG_DIR|AppCentral/.test(word) ? undefined : 'after';
}

export const payloadAbsent: Rule = {
  id: 'scripts/payload-absent',
  severity: 'warning',
  summary: "A hook uses the app's files before they are unpacked, or after they are gone.",
  why: "On a first install pre-install.sh runs before the payload is there, and post-uninstall.sh runs after the app's home is removed. A use that is tested first, that may fail, or that saves state to $APKG_TEMP_DIR is accepted.",
  authority: guide('4.1'),
  installerErrors: [-154],
  yieldsTo: ['case/script-path'],
  examples: {
    wrong: { files: { 'CONTROL/pre-install.sh': sh('"$APKG_PKG_DIR/bin/notesd" --check') } },
    right: postInstall('"$APKG_PKG_DIR/bin/notesd" --check'),
  },
  *check(pkg): Iterable<Fault> {
    const world = shellOf(pkg);
    const creations = effectsOf(pkg, 'create');
    const saved = new Set(creations.filter(({ path }) => isWithin(path, TEMP_DIR)).map(({ from }) => from));
    const madeEarly = new Set(
      creations.filter(({ run }) => run.hook === 'pre-install.sh').flatMap(({ path }) => [path, ...ancestorsOf(path)]),
    );
    const uses = effectsOf(pkg, 'use', 'attributes').filter((use) => {
      if (
        use.isTolerated ||
        use.via ||
        !whenAbsent(use, pkg) ||
        saved.has(use.path) ||
        madeEarly.has(use.path) ||
        isProbed(pkg, use)
      )
        return false;
      return (
        use.type !== 'use' || use.how !== 'mention' || (world.entryAt(use.path)?.kind === 'file' && !use.isConditional)
      );
    });
    for (const use of distinctBy(uses, ({ run, path }) => `${run.hook ?? ''} ${path}`)) {
      const path = pathText(pkg, use.path);
      yield whenAbsent(use, pkg) === 'before'
        ? {
            at: use.arg.at,
            problem: `${path} is not there yet: on a first install, pre-install.sh runs before the payload is unpacked.`,
            advice: 'Move this to post-install.sh, or run it only when $APKG_PKG_STATUS is "upgrade".',
          }
        : {
            at: use.arg.at,
            problem: `${path} is gone: post-uninstall.sh runs after the app's home is removed.`,
            advice: 'Move this to pre-uninstall.sh.',
          };
    }
  },
};
