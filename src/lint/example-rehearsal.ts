// The record of an example's rehearsal, written by hand so that a rule's page needs no sandbox.
// A test rehearses each example for real, and compares the findings.
import { CONTROL } from '../adm/layout';
import { EMPTY_DOCKER } from '../package/docker-record';
import type { Package } from '../package/package';
import { ALL_JOURNEYS, stagesOf, type NasState, type Rehearsal, type Scene } from '../package/rehearsal-record';
import type { Example } from './rule';

/** Every step passes, unless its sample says otherwise. A failed install hook ends the record. */
export function exampleRehearsal({ tree }: Package, samples: NonNullable<Example['rehearsal']>): Rehearsal {
  const scenes: Scene[] = [];
  let after: NasState = { processes: [], listeners: [], files: [], docker: EMPTY_DOCKER };
  for (const cue of ALL_JOURNEYS.flatMap(stagesOf).filter((stage) => 'hook' in stage)) {
    const { journey, hook, action, isRepeat } = cue;
    const sample = samples[`${journey} ${action ?? hook}${isRepeat ? ' again' : ''}`];
    const step = tree.file(`${CONTROL}/${hook}`) && {
      journey,
      hook,
      action,
      outcome: 'passed' as const,
      status: 0,
      ...sample?.step,
    };
    after = { ...after, ...sample?.after };
    scenes.push({ ...cue, commands: [], failures: [], ...sample, step, after });
    if (step?.outcome === 'failed' && hook.endsWith('-install.sh')) break;
  }
  return { scenes };
}
