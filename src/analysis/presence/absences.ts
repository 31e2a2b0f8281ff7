// Each of the hooks' effects that needs a path which is not there then.
import type { Journey } from '../../adm/life-cycle';
import { fact, type Package } from '../../package/package';
import { isWithin, PathSet } from '../../support/paths';
import { homeOf } from '../home';
import type { Effect, EffectOf } from '../shell/effects';
import { effectsOf } from '../shell/life-cycle';
import type { Disk, Gap } from './disk';
import { momentsOf } from './moments';

export type Need = EffectOf<'use' | 'attributes' | 'need-folder'>;

export interface Absence extends Gap {
  readonly need: Need;
  /** The first journey on which it is absent. */
  readonly journey: Journey;
  /** The path is in the home, and the home is not there. */
  readonly isHomeAbsent: boolean;
}

const isNeed = (effect: Effect): effect is Need =>
  effect.type === 'attributes' || effect.type === 'need-folder' || (effect.type === 'use' && effect.how !== 'probe');

/** A script that has asked about a path knows that it may be absent, unless it goes on in just that case. */
function isExpected({ guard }: Need, { missing }: Gap, probed: PathSet, disk: Disk): boolean {
  return probed.reaches(missing) && !(guard?.exists === false && isWithin(disk.spelled(guard.path), missing));
}

const RUN_LATER = /^(?!CONTROL\/).*\.(cgi|php|sh)$/;

/** Where "stop" ends a process, "start" runs one program alone, and no script that a user runs later may fetch it. */
const onlyDaemon = fact((pkg) => {
  const launches = effectsOf(pkg, 'unseen').filter(({ run }) => run.action === 'start');
  const [path, ...others] = new Set(launches.map(({ command }) => command?.path));
  if (others.length > 0 || !effectsOf(pkg, 'signal').some(({ run }) => run.action === 'stop')) return undefined;
  return pkg.tree.files.some((file) => RUN_LATER.test(file.path)) ? undefined : path;
});

/** "[ -x DAEMON ] || exit" is a habit, and no sign that the app can do without its daemon. */
export const isOnlyDaemon = (pkg: Package, { run, path, isBackground }: Need): boolean =>
  run.action === 'start' && isBackground && path === onlyDaemon(pkg);

export const absencesOf = fact((pkg): Absence[] => {
  const absences = new Map<Need, Absence>();
  for (const { effect, journey, disk, probed } of momentsOf(pkg)) {
    if (!isNeed(effect) || absences.get(effect)?.isSure) continue;
    const gap = disk.gapIn(effect.path);
    const isHomeAbsent = !disk.hasHome && isWithin(effect.path, homeOf(pkg));
    if (gap && (isOnlyDaemon(pkg, effect) || !isExpected(effect, gap, probed, disk)))
      absences.set(effect, { ...gap, need: effect, journey, isHomeAbsent });
  }
  return [...absences.values()];
});
