// The record of an example's rehearsal, written out so that a rule's page needs no sandbox.
// A test rehearses each example for real, and compares the findings.
import { CONTROL } from '../adm/layout';
import { isInstallHook } from '../adm/life-cycle';
import { EMPTY_DOCKER } from '../package/docker-record';
import type { Package } from '../package/package';
import { plannedSteps, stepKey, type RecordedStep, type Rehearsal, type Snapshot } from '../package/rehearsal-record';
import type { Example } from './rule';

const READS_HOOK = { line: 0, lastStatus: 0, cwd: '/', words: ['.', 'hook'] };

/** Every hook ends well, unless its sample says otherwise. An install hook that does not ends the record. */
export function exampleRehearsal({ tree }: Package, samples: NonNullable<Example['rehearsal']>): Rehearsal {
  const steps: RecordedStep[] = [];
  let snapshot: Snapshot = { processes: [], listeners: [], files: [], docker: EMPTY_DOCKER };
  for (const planned of plannedSteps()) {
    const { after, trace = [], ...sample } = samples[stepKey(planned)] ?? {};
    const sound = { status: 0, seconds: 0, variables: { APKG_PKG_DIR: '' }, events: [], output: '', absent: [] };
    const run = tree.file(`${CONTROL}/${planned.hook}`) && { ...sound, ...sample, trace: [READS_HOOK, ...trace] };
    snapshot = { ...snapshot, ...after };
    steps.push({ ...planned, run, after: snapshot });
    if (run && run.status !== 0 && isInstallHook(planned.hook)) break;
  }
  return { processor: 'x86-64', steps };
}
