// The record of an example's rehearsal, written out so that a rule's page needs no sandbox.
// A test rehearses each example for real, and compares the findings.
import { CONTROL } from '../adm/layout';
import { isInstallHook } from '../adm/life-cycle';
import { EMPTY_DOCKER } from '../package/docker-record';
import type { Package } from '../package/package';
import {
  ALL_JOURNEYS,
  plannedSteps,
  stepKey,
  type HookRun,
  type RecordedStep,
  type Rehearsal,
  type Snapshot,
  type UserStep,
} from '../package/rehearsal-record';
import type { Example, SampleStep } from './rule';

const READS_HOOK = { line: 0, lastStatus: 0, cwd: '/', words: ['.', 'hook'] };

type Samples = NonNullable<Example['rehearsal']>;

function runOf({ trace = [], ...sample }: Omit<SampleStep, 'after'>): HookRun {
  const sound = { status: 0, seconds: 0, variables: { APKG_PKG_DIR: '' }, events: [], output: '', absent: [] };
  return { ...sound, ...sample, trace: [READS_HOOK, ...trace] };
}

/** The check and the clicks that the samples name. A click's sample gives the status of its answer. */
function userStepsOf(steps: readonly RecordedStep[], samples: Samples): UserStep[] {
  return ALL_JOURNEYS.flatMap((journey): UserStep[] => {
    const position = steps.findLastIndex((step) => step.journey === journey) + 1;
    const [click, check] = [samples[`${journey} icon`], samples[`${journey} check`]];
    return [
      ...(click ? [{ name: 'icon' as const, journey, position, answer: click.status, events: [] }] : []),
      ...(check ? [{ name: 'check' as const, journey, position, run: runOf(check) }] : []),
    ];
  });
}

function powerCutOf(steps: readonly RecordedStep[], sample: SampleStep | undefined): Rehearsal['powerCut'] {
  const boot = steps.find((step) => stepKey(step) === 'reboot start');
  if (!sample || !boot) return undefined;
  const start = { ...boot, run: runOf(sample), after: { ...boot.after, ...sample.after } };
  return { steps: [...steps.filter(({ journey }) => journey === 'install'), start], userSteps: [] };
}

/** Every hook ends well, and start-stop.sh starts and stops the containers, unless its sample says otherwise. An install hook that does not ends the record. */
export function exampleRehearsal({ tree, settings }: Package, { files, rehearsal: samples = {} }: Example): Rehearsal {
  const steps: RecordedStep[] = [];
  let snapshot: Snapshot = { processes: [], listeners: [], files: [], docker: EMPTY_DOCKER };
  for (const planned of plannedSteps()) {
    const { after, ...sample } = samples[stepKey(planned)] ?? {};
    const run = tree.file(`${CONTROL}/${planned.hook}`) && runOf(sample);
    const { docker } = snapshot;
    const containers = docker.containers.map((one) =>
      planned.action ? { ...one, isRunning: planned.action === 'start' } : one,
    );
    snapshot = { ...snapshot, docker: { ...docker, containers }, ...after };
    steps.push({ ...planned, run, after: snapshot });
    if (run && run.status !== 0 && isInstallHook(planned.hook)) break;
  }
  const path = settings.rehearsal.check?.path ?? '';
  const text = files?.[path];
  return {
    processor: 'x86-64',
    steps,
    scripts: typeof text === 'string' ? { check: { path, text } } : undefined,
    userSteps: userStepsOf(steps, samples),
    powerCut: powerCutOf(steps, samples['power-cut start']),
  };
}
