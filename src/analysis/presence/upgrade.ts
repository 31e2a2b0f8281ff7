// What the hooks do in an upgrade, on each side of the old home's removal.
import { isTemporary, TEMP_DIR } from '../../adm/folders';
import { JOURNEYS } from '../../adm/life-cycle';
import { fact, type Package } from '../../package/package';
import { isWithin, PathSet } from '../../support/paths';
import { hasTrait } from '../shell/commands/table';
import type { Effect, EffectOf } from '../shell/effects';
import { effectsIn, shellOf } from '../shell/life-cycle';
import { extentOf } from '../shell/queries';

export type Copy = EffectOf<'create'> & { readonly from: string };

export const copiesIn = (effects: readonly Effect[]): Copy[] =>
  effects.filter((effect): effect is Copy => effect.type === 'create' && effect.from !== undefined);

export const sourcesIn = (effects: readonly Effect[]): PathSet => extentOf(copiesIn(effects).map(({ from }) => from));

/** Where the effects of these types happen. A test uses nothing, and a word of unknown meaning must be a whole path. */
export function extentIn(effects: readonly Effect[], ...types: readonly Effect['type'][]): PathSet {
  const counts = (one: Effect): boolean =>
    one.type !== 'use' || one.how === 'read' || (one.how !== 'probe' && one.path.startsWith('/'));
  return extentOf(effects.flatMap((one) => ('arg' in one && types.includes(one.type) && counts(one) ? one.path : [])));
}

/** `before` is while the old home is there. `after` is in the new home, the start included. */
export const upgradeOf = fact((pkg) => {
  const removal = JOURNEYS.upgrade.findIndex((stage) => 'act' in stage && stage.act === 'remove-home');
  const effectsOfStages = (from: number, to?: number): Effect[] =>
    JOURNEYS.upgrade.slice(from, to).flatMap((stage) => ('hook' in stage ? effectsIn(pkg, 'upgrade', stage) : []));
  const [before, after] = [effectsOfStages(0, removal), effectsOfStages(removal)];
  const saving = before.filter(({ run }) => !run.action);
  const saves = copiesIn(saving).filter(({ from, path }) => isWithin(from, shellOf(pkg).home) && isTemporary(path));
  return { before, after, all: [...before, ...after], saves, mayBeSaved: extentIn(saving, 'use') };
});

/** Whether this runs code that cannot be followed in a hook that has $APKG_TEMP_DIR, and so may use that. */
export function mayUseTempUnseen(pkg: Package, effect: Effect): boolean {
  if (effect.run.action) return false;
  if (effect.type === 'command') return effect.assignments.some(({ value }) => value.includes(TEMP_DIR));
  if (effect.type !== 'unseen' || !effect.command) return effect.type === 'unseen';
  const { name, path = '', cwd, args, stdin } = effect.command;
  const texts = [cwd, stdin?.text ?? '', ...args.map(({ value }) => value)];
  const runsOwnCode = hasTrait(name, 'interpreter') || shellOf(pkg).inPackage(path) !== undefined;
  return runsOwnCode || texts.some((text) => text.includes(TEMP_DIR));
}

/** What the install and uninstall hooks do in every upgrade, or whenever the path in question is there. */
export function inEachUpgrade(pkg: Package): Effect[] {
  const mayHaveLeft = new Set<Effect['run']>();
  return upgradeOf(pkg).all.filter((effect) => {
    const { run, guard, isConditional } = effect;
    const isSuccess = effect.type === 'leave' && (effect.status?.value ?? '0') === '0';
    if (isSuccess && isConditional && guard?.exists !== false) mayHaveLeft.add(run);
    const isOnlyIfThere = guard?.exists && !guard.isNested && 'arg' in effect && isWithin(effect.path, guard.path);
    return !run.action && !mayHaveLeft.has(run) && (!isConditional || isOnlyIfThere);
  });
}
