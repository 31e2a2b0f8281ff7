// Takes the hooks' effects through a NAS's life, and finds each that needs a path which is not there then.
import { JOURNEYS, type Journey } from '../../adm/life-cycle';
import { fact } from '../../package/fact';
import { PathSet } from '../../support/path-set';
import { isWithin } from '../../support/paths';
import { homeOf } from '../home';
import type { Effect, EffectOf } from '../shell/effects';
import { effectsIn } from '../shell/life-cycle';
import { Disk, type Gap } from './disk';

export type Need = EffectOf<'use' | 'attributes' | 'need-folder'>;

export interface Absence extends Gap {
  readonly need: Need;
  /** The first journey on which it is absent. */
  readonly journey: Journey;
  /** The path is in the home, and the home is not there. */
  readonly isHomeAbsent: boolean;
}

const LIFE: readonly Journey[] = ['install', 'reboot', 'upgrade', 'uninstall'];

const isNeed = (effect: Effect): effect is Need =>
  effect.type === 'attributes' || effect.type === 'need-folder' || (effect.type === 'use' && effect.how !== 'probe');

/** A script that has asked about a path knows that it may be absent, unless it goes on in just that case. */
function isExpected({ guard }: Need, { missing }: Gap, probed: PathSet, disk: Disk): boolean {
  return probed.reaches(missing) && !(guard?.exists === false && isWithin(disk.spelled(guard.path), missing));
}

export const absencesOf = fact((pkg): Absence[] => {
  const disk = new Disk(pkg);
  const absences = new Map<Need, Absence>();
  for (const journey of LIFE) {
    for (const stage of JOURNEYS[journey]) {
      if ('act' in stage) disk.perform(stage.act);
      const probed = new PathSet();
      for (const effect of 'hook' in stage ? effectsIn(pkg, journey, stage) : []) {
        if (effect.type === 'use' && effect.how === 'probe') probed.add(disk.spelled(effect.path));
        if (isNeed(effect) && !absences.get(effect)?.isSure) {
          const gap = disk.gapIn(effect.path);
          const isHomeAbsent = !disk.hasHome && isWithin(effect.path, homeOf(pkg));
          if (gap && !isExpected(effect, gap, probed, disk))
            absences.set(effect, { ...gap, need: effect, journey, isHomeAbsent });
        }
        disk.apply(effect);
      }
      disk.settle();
    }
  }
  return [...absences.values()];
});
