// What the hooks do in an upgrade, on each side of the old home's removal.
import { JOURNEYS } from '../../adm/life-cycle';
import { fact } from '../../package/fact';
import type { Effect } from '../shell/effects';
import { effectsIn } from '../shell/life-cycle';

export interface Upgrade {
  /** While the old home is there. */
  readonly before: readonly Effect[];
  /** In the new home, the start included. */
  readonly after: readonly Effect[];
}

export const upgradeOf = fact((pkg): Upgrade => {
  const stages = JOURNEYS.upgrade;
  const removal = stages.findIndex((stage) => 'act' in stage && stage.act === 'remove-home');
  const effectsOfStages = (from: number, to?: number): Effect[] =>
    stages.slice(from, to).flatMap((stage) => ('hook' in stage ? effectsIn(pkg, 'upgrade', stage) : []));
  return { before: effectsOfStages(0, removal), after: effectsOfStages(removal) };
});
