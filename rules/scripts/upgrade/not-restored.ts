import { isTemporary, TEMP_DIR } from '../../../src/adm/folders';
import { homeOf, pathText } from '../../../src/analysis/home';
import { roleOf } from '../../../src/analysis/path-roles';
import { upgradeOf } from '../../../src/analysis/presence/upgrade';
import type { Effect, EffectOf } from '../../../src/analysis/shell/effects';
import { effectsIn, shellOf } from '../../../src/analysis/shell/life-cycle';
import { extentOf } from '../../../src/analysis/shell/queries';
import { INTERPRETERS } from '../../../src/analysis/shell/script';
import { knownPath } from '../../../src/analysis/shell/values/value';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import type { Package } from '../../../src/package/package';
import { distinctBy } from '../../../src/support/collections';
import { isWithin, nameOf, parentOf } from '../../../src/support/paths';
import { guide } from '../../data/authorities';
import { sh } from '../../data/sample-scripts';

type Copy = EffectOf<'create'> & { readonly from: string };

const copiesIn = (effects: readonly Effect[]): Copy[] =>
  effects.filter((effect): effect is Copy => effect.type === 'create' && effect.from !== undefined);

/** A word of unknown meaning counts only where it is plainly a path. */
const pathsUsedIn = (effects: readonly Effect[]): string[] =>
  effects.flatMap((one) =>
    one.type === 'use' && (one.how === 'read' || (one.how !== 'probe' && one.path.startsWith('/'))) ? one.path : [],
  );

/** Whether code that cannot be followed runs in a hook that has $APKG_TEMP_DIR, and so may use it. */
const mayUseUnseen = (pkg: Package, effects: readonly Effect[]): boolean =>
  effects.some((effect) => {
    if (effect.run.action) return false;
    if (effect.type === 'command') return effect.assignments.some(({ value }) => value.includes(TEMP_DIR));
    if (effect.type !== 'unseen') return false;
    if (!effect.command) return true;
    const { name, path = '', cwd, args, stdin } = effect.command;
    const texts = [cwd, stdin?.text ?? '', ...args.map(({ value }) => value)];
    const runsOwnCode = INTERPRETERS.test(name) || shellOf(pkg).inPackage(path) !== undefined;
    return runsOwnCode || texts.some((text) => text.includes(TEMP_DIR));
  });

function* neverPutBack(pkg: Package, saves: readonly Copy[]): Iterable<Fault> {
  const { after } = upgradeOf(pkg);
  if (mayUseUnseen(pkg, after)) return;
  // By the time of the start, ADM has removed its temporary folder.
  const later = [...after, ...effectsIn(pkg, 'uninstall', { hook: 'post-uninstall.sh' })];
  const hasTemp = ({ run }: Effect): boolean => run.hook === 'post-install.sh';
  const fetched = extentOf(
    pathsUsedIn(later.filter((one) => hasTemp(one) || !('arg' in one && isWithin(one.path, TEMP_DIR)))),
  );
  const movedOn = extentOf(copiesIn(upgradeOf(pkg).before).map(({ from }) => from));
  for (const { path, from, arg } of distinctBy(saves, (save) => save.arg.at.start)) {
    if (fetched.overlaps(knownPath(path)) || movedOn.covers(knownPath(path))) continue;
    yield {
      at: arg.at,
      problem: `${pathText(pkg, from)} is saved as ${pathText(pkg, path)}, and post-install.sh never puts it back, so an upgrade loses it.`,
      advice: `In post-install.sh, copy it back when it is there:\ncp -a "${pathText(pkg, path).replace(/\*$/, '.')}" "${pathText(pkg, parentOf(from))}/"`,
    };
  }
}

function* putBackAmiss(pkg: Package, saves: readonly Copy[]): Iterable<Fault> {
  const { before, after } = upgradeOf(pkg);
  const restores = copiesIn(after).filter(({ from }) => isWithin(from, TEMP_DIR));
  const origins = new Map(saves.map(({ path, from }) => [path, from]));
  for (const { path, from, arg } of restores) {
    const origin = origins.get(from);
    if (origin === undefined || path !== `${origin}/${nameOf(from)}` || !shellOf(pkg).remainingAt(origin)) continue;
    yield {
      at: arg.at,
      problem: `The package ships ${pathText(pkg, origin)}, so the saved folder lands inside it, as ${pathText(pkg, path)}, where the app does not look.`,
      advice: `Copy what it holds:\ncp -a "${pathText(pkg, from)}/." "${pathText(pkg, origin)}/"`,
    };
  }
  const mayFill = (one: Effect): one is EffectOf<'create' | 'edit' | 'use'> =>
    one.type === 'create' ||
    one.type === 'edit' ||
    (one.type === 'use' && one.how === 'mention' && one.path.startsWith('/'));
  const isEverFilled = extentOf([...before, ...after].filter(mayFill).map(({ path }) => path)).overlaps(TEMP_DIR);
  const [first] = restores;
  if (!first || isEverFilled || mayUseUnseen(pkg, [...before, ...after])) return;
  yield {
    at: first.arg.at,
    problem: `This puts back ${pathText(pkg, first.from)}, but no hook saves anything there before the old home is removed.`,
    advice: 'Copy it to $APKG_TEMP_DIR in pre-install.sh.',
  };
}

const upgrading = (...restore: readonly string[]): Example => ({
  files: {
    'CONTROL/pre-install.sh': sh('if [ -d "$APKG_PKG_DIR/etc" ]; then cp -a "$APKG_PKG_DIR/etc" "$APKG_TEMP_DIR"; fi'),
    'CONTROL/post-install.sh': sh(...restore, 'echo Installed'),
  },
});

export const notRestored: Rule = {
  id: 'scripts/not-restored',
  severity: 'warning',
  summary: 'What is saved for an upgrade is not put back where it was, or what is put back was never saved.',
  why: '$APKG_TEMP_DIR lasts from pre-install.sh to post-install.sh. A copy to a shared folder may be a backup for the user, and is accepted.',
  authority: guide('4.1'),
  examples: {
    wrong: upgrading(),
    right: upgrading('if [ -d "$APKG_TEMP_DIR/etc" ]; then cp -a "$APKG_TEMP_DIR/etc" "$APKG_PKG_DIR"; fi'),
  },
  *check(pkg): Iterable<Fault> {
    if (!shellOf(pkg).isComplete) return;
    const saves = copiesIn(upgradeOf(pkg).before).filter(
      ({ from, path, run }) =>
        !run.action && isWithin(from, homeOf(pkg)) && isTemporary(path) && roleOf(pkg, from) !== 'transient',
    );
    yield* neverPutBack(pkg, saves);
    yield* putBackAmiss(pkg, saves);
  },
};
