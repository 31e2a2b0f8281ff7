// Takes the hooks' effects through a NAS's life.
import { JOURNEYS, type Journey } from '../../adm/life-cycle';
import type { Package } from '../../package/package';
import { ALL_JOURNEYS } from '../../package/rehearsal-record';
import { PathSet } from '../../support/paths';
import type { Effect } from '../shell/effects';
import { effectsIn } from '../shell/life-cycle';
import { Disk } from './disk';

export interface Moment {
  readonly effect: Effect;
  readonly journey: Journey;
  /** The NAS just before the effect. It changes as the walk goes on. */
  readonly disk: Disk;
  /** The paths that this run of the hook has asked about. */
  readonly probed: PathSet;
}

export function* momentsOf(pkg: Package, journeys = ALL_JOURNEYS, disk = new Disk(pkg)): Iterable<Moment> {
  for (const journey of journeys) {
    for (const stage of JOURNEYS[journey]) {
      if ('act' in stage) disk.perform(stage.act);
      const probed = new PathSet();
      for (const effect of 'hook' in stage ? effectsIn(pkg, journey, stage) : []) {
        if (effect.type === 'use' && effect.how === 'probe') probed.add(disk.spelled(effect.path));
        yield { effect, journey, disk, probed };
        disk.apply(effect);
      }
      disk.settle();
    }
  }
}
