// An upgrade removes the old home before post-install.sh runs, so that hook cannot read what was in it.
import { TEMP_DIR } from '../../adm/folders';
import type { Package } from '../../package/package';
import { isWithin } from '../../support/paths';
import { isCode, isDatabase, roleOf } from '../path-roles';
import type { Effect, EffectOf } from '../shell/effects';
import { effectsIn, effectsOf, shellOf } from '../shell/life-cycle';
import { knownPath } from '../shell/values/value';
import { absencesOf } from './absences';
import { momentsOf } from './moments';
import { isPayloadWhole, meantEntry } from './payload';
import { copiesIn, extentIn, upgradeOf, type Copy } from './upgrade';

/** The first read in post-install.sh of data that only the old home had. */
export function soughtLate(pkg: Package): Pick<Copy, 'from' | 'arg'>[] {
  const [world, { after, saves }] = [shellOf(pkg), upgradeOf(pkg)];
  const copies = new Map(copiesIn(after).map((copy) => [copy.from, copy]));
  const isRead = (one: Effect): one is EffectOf<'use'> =>
    one.type === 'use' &&
    one.run.hook === 'post-install.sh' &&
    isWithin(one.path, world.home) &&
    (one.how === 'read' || one.how === 'source' || (one.how === 'mention' && copies.has(one.path)));
  if (!after.some(isRead)) return [];
  const install = effectsIn(pkg, 'install', { hook: 'post-install.sh' });
  const [onInstall, made] = [
    new Set(install.filter(isRead).map(({ path }) => path)),
    extentIn(world.effects, 'create'),
  ];
  const lacksFolder = new Set(absencesOf(pkg).flatMap(({ need }) => (need.type === 'need-folder' ? need.arg : [])));
  const remade = extentIn(after, 'create');
  const setUp = extentIn(install, 'create').filter((path) => !remade.reaches(path));
  const linked = new Set(effectsOf(pkg, 'link').map(({ target }) => target));
  for (const { effect, disk } of momentsOf(pkg, ['upgrade'])) {
    if (!isRead(effect) || !disk.gapIn(effect.path)?.isSure) continue;
    const { path, arg, guard } = effect;
    const [known, isForUpgrade] = [knownPath(path), !onInstall.has(path)];
    // A cd or a link takes no data, and what the install alone makes is another loss.
    if (lacksFolder.has(arg) || linked.has(path) || (!copies.has(path) && setUp.reaches(known))) continue;
    // ADM removes its temporary folder after this hook, so a copy to there was meant to be made earlier.
    const isSave = isForUpgrade && isWithin(copies.get(path)?.path ?? '', TEMP_DIR) && saves.length === 0;
    // A hook that looks for a settings file on every install may offer a choice to whoever builds the package.
    const isMigration = guard?.exists === true && copies.has(path) && (guard.operator === '-d' || isDatabase(path));
    // What a script makes was in the old home. Anything else, a later build may add to the new one.
    const wasThere =
      (made.reaches(known) && copies.has(path)) || (isPayloadWhole(pkg) && (isForUpgrade || isMigration));
    const isData =
      !['transient', 'marker'].includes(roleOf(pkg, known)) &&
      (effect.how === 'source' ? !!guard : !isCode(pkg, known));
    if (isData && (isSave || wasThere) && !meantEntry(pkg, world.inPackage(known) ?? '')) return [{ from: path, arg }];
  }
  return [];
}
