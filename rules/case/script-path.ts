import { APPS_DIR, CONTROL_COPY_DIR } from '../../src/adm/folders';
import { generalText } from '../../src/analysis/config/document';
import { registeredShare } from '../../src/analysis/config/values';
import { pathIn, pathText } from '../../src/analysis/home';
import type { EffectOf } from '../../src/analysis/shell/effects';
import { effectsOf, shellOf } from '../../src/analysis/shell/life-cycle';
import { isProbed, mayBeMadeByScripts, severityOf } from '../../src/analysis/shell/queries';
import { isKnown } from '../../src/analysis/shell/values/value';
import type { Fault, Rule } from '../../src/lint/rule';
import { textOf } from '../../src/package/file-text';
import type { Package } from '../../src/package/package';
import { placeKey, type Place } from '../../src/package/place';
import { distinctBy } from '../../src/support/collections';
import { childOf, isWithin, parentOf } from '../../src/support/paths';
import { whereNamesDiffer } from '../../src/support/spelling';
import { guide } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

type Use = EffectOf<'use' | 'attributes'>;

/** The path as the NAS spells it, where that differs from `path` in case alone. */
function rightSpelling(pkg: Package, path: string): string | undefined {
  const world = shellOf(pkg);
  const startsLike = (prefix: string): boolean => isWithin(path.toLowerCase(), prefix.toLowerCase());
  const share = registeredShare(pkg, path.split('/')[2] ?? '');
  const holders = [world.home, CONTROL_COPY_DIR];
  const root = [...holders, APPS_DIR, ...(share ? [`/share/${share}`] : [])].find(startsLike);
  if (!root || !isKnown(path)) return undefined;
  const rest = path.slice(root.length + 1);
  const corrected = holders.includes(root) ? pkg.tree.caseCorrection(rest) : undefined;
  const right = childOf(root, corrected ?? rest).replace(/\/$/, '');
  return right === path ? undefined : right;
}

/** The part of the word that differs, where the script spells it out. */
function literalDifference(pkg: Package, { arg, path }: Use, right: string): { at: Place; text: string } | undefined {
  const { file, start, end } = arg.at;
  const script = pkg.tree.file(file);
  const rightNames = right.split('/');
  const differs = path.split('/').map((name, index) => name !== rightNames[index]);
  const [first, last] = [differs.indexOf(true), differs.lastIndexOf(true) + 1];
  const wrong = path.split('/').slice(first, last).join('/');
  const word = script && start !== undefined ? textOf(pkg.tree, script).text.slice(start, end) : '';
  const offset = word.indexOf(wrong);
  const isWholeName = /(^|[/"'=])$/.test(word.slice(0, offset)) && /^($|[/"'])/.test(word.slice(offset + wrong.length));
  if (start === undefined || offset < 0 || offset !== word.lastIndexOf(wrong) || !isWholeName) return undefined;
  return {
    at: { file, start: start + offset, end: start + offset + wrong.length },
    text: rightNames.slice(first, last).join('/'),
  };
}

export const scriptPathCase: Rule = {
  id: 'case/script-path',
  severity: 'error',
  summary: 'A path in a script matches a file only when case is ignored.',
  why: 'It works on a Windows or Mac disk and fails on the NAS. It is a warning where the script expects that the path may be missing, or only passes it on. A path that a script creates is accepted.',
  authority: guide('3.1.1'),
  installerErrors: [-154],
  about: 'place',
  examples: {
    wrong: postInstall('"$APKG_PKG_DIR/bin/NotesD" --check'),
    right: postInstall('"$APKG_PKG_DIR/bin/notesd" --check'),
  },
  *check(pkg): Iterable<Fault> {
    if (generalText(pkg, 'package') === undefined) return;
    const world = shellOf(pkg);
    // A script may rename what an earlier version spelled otherwise.
    const moves = new Set(
      effectsOf(pkg, 'create').flatMap(({ from = '', path }) => [`${from}\0${path}`, `${from}\0${parentOf(path)}`]),
    );
    const uses = effectsOf(pkg, 'use', 'attributes');
    const miscased = distinctBy(uses, ({ path, arg }) => `${path} ${placeKey(arg.at)}`).flatMap((use) => {
      const right = rightSpelling(pkg, use.path);
      const isMade = right !== undefined && mayBeMadeByScripts(pkg, use.path) && isWithin(use.path, world.home);
      return right === undefined || isMade || moves.has(`${use.path}\0${right}`) ? [] : { use, right };
    });
    const isProbe = (use: Use): boolean => use.type === 'use' && use.how === 'probe';
    const usedForReal = new Set(miscased.filter(({ use }) => !isProbe(use)).map(({ use }) => use.path));
    for (const { use, right } of miscased) {
      if (isProbe(use) && usedForReal.has(use.path)) continue;
      // A share is made once, under the name that it was first given, and an app may look for its own former name.
      const isOfOldVersion = use.run.hook === 'pre-install.sh' && !isWithin(world.inPackage(right) ?? '', 'CONTROL');
      const isCertain =
        world.inPackage(right) !== undefined &&
        !isOfOldVersion &&
        !(use.type === 'use' && use.how === 'mention') &&
        !isProbed(pkg, use);
      const difference = literalDifference(pkg, use, right);
      yield {
        at: difference?.at ?? use.arg.at,
        severity: isCertain ? severityOf(use) : 'warning',
        problem: `${pathText(pkg, use.path)} does not exist on the NAS, ${whereNamesDiffer(use.path, right)}.`,
        advice: `Write ${world.inPackage(use.path) !== undefined ? pathIn(pkg, right, use.run) : right}.`,
        fix: difference && isCertain ? { kind: 'replace', text: difference.text } : undefined,
      };
    }
  },
};
