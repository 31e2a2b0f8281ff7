// One package's whole rehearsal.
import { hookScript } from '../analysis/shell/life-cycle';
import { Judge, type JudgedStep } from '../analysis/verdict/judge';
import { unknownFactsBehind } from '../analysis/verdict/unknown-facts';
import {
  ALL_JOURNEYS,
  stepKey,
  type OtherApp,
  type RecordedStep,
  type Rehearsal,
  type ReportJourney,
  type Step,
  type UnknownFact,
  type UserStep,
} from '../package/rehearsal-record';
import { Halt } from './life';
import type { Subject } from './nas/delivery';
import { hostProcessor } from './nas/variables';
import { SandboxEnded } from './sandbox/shell';
import { tour, type Setup, type TourOptions } from './tour';

export interface RehearsalOptions extends Setup, Pick<TourOptions, 'timeoutSeconds' | 'reach' | 'limits' | 'signal'> {
  /** For showing progress. A step comes again where the rehearsal is tried another way. */
  readonly onStep?: (step: Step) => void;
}

/** The journeys of each NAS, but for the power cut. */
export const toursOf = ({ from }: Setup): (readonly ReportJourney[])[] =>
  from
    ? [
        ['install', 'reboot'],
        ['upgrade', 'uninstall'],
      ]
    : [ALL_JOURNEYS];

/** How a try is played, and what its starts have shown. */
type Manner = Pick<TourOptions, 'otherWay' | 'watches'>;

interface Try extends Manner {
  readonly steps: readonly RecordedStep[];
  readonly judged: readonly JudgedStep[];
  readonly userSteps: readonly UserStep[];
  readonly otherApps: readonly OtherApp[];
  readonly ended?: string;
}

/** These tours, once. It gives up as soon as `isLost` says so of a step. */
async function tryTours(
  subject: Subject,
  tours: readonly (readonly ReportJourney[])[],
  options: RehearsalOptions,
  { otherWay, watches }: Manner,
  isLost: (step: JudgedStep) => boolean = () => false,
): Promise<Try> {
  const { from, signal } = options;
  const judge = new Judge(subject.pkg, hostProcessor(), from?.pkg);
  const [steps, userSteps, otherApps]: [RecordedStep[], UserStep[], OtherApp[]] = [[], [], []];
  const observers: Pick<TourOptions, 'onRecord' | 'onAct' | 'onOtherApp'> = {
    onRecord(step): void {
      signal?.throwIfAborted();
      steps.push(step);
      const judged = judge.add(step);
      if (judged.result) options.onStep?.(judged.result);
      if (isLost(judged)) throw new Halt();
    },
    onAct: (act): void => void userSteps.push({ ...act, position: steps.length }),
    onOtherApp(app): void {
      if (!otherApps.some(({ name }) => name === app.name)) otherApps.push(app);
    },
  };
  const tried = { otherWay, watches, steps, judged: judge.steps, userSteps, otherApps };
  try {
    for (const journeys of tours) await tour(subject, journeys, { ...options, otherWay, watches, ...observers });
    return tried;
  } catch (error) {
    signal?.throwIfAborted();
    if (!(error instanceof Halt || error instanceof SandboxEnded)) throw error;
    return { ...tried, ended: error.message };
  }
}

const hasFailed = ({ result, isOtherVersion }: JudgedStep): boolean => result?.outcome === 'failed' && !isOtherVersion;

/** Not where the app fails at an orderly boot too, since that is the same fault. */
async function cutPower(subject: Subject, options: RehearsalOptions, best: Try): Promise<Rehearsal['powerCut']> {
  const boot = best.judged.find(({ journey, action }) => journey === 'reboot' && action === 'start');
  if (!boot || hasFailed(boot) || !(hookScript(subject.pkg, 'start-stop.sh') ?? options.scripts?.check))
    return undefined;
  const onStep = (step: Step): void => {
    if (step.journey === 'reboot') options.onStep?.({ ...step, journey: 'power-cut' });
  };
  const { steps, userSteps, ended } = await tryTours(subject, [['power-cut']], { ...options, onStep }, best);
  return { steps, userSteps, ended };
}

/**
 * A failure that may rest on what is not known of ADM is tried the other way, on a new NAS.
 * Throws a UserError where this machine cannot make the sandbox.
 */
export async function rehearse(subject: Subject, options: RehearsalOptions): Promise<Rehearsal> {
  const earlierTries: NonNullable<Rehearsal['earlierTries']>[number][] = [];
  let otherWay = new Set<UnknownFact>();
  const tours = toursOf(options);
  let best = await tryTours(subject, tours, options, { otherWay, watches: new Map() });
  const { isOtherVersion, journey, result, edge } = best.judged.at(-1) ?? {};
  if (isOtherVersion && journey === 'install' && result && result.outcome !== 'passed') {
    const earlierSetback = { step: result, address: edge?.address };
    return { ...(await rehearse(subject, { ...options, from: undefined })), earlierSetback };
  }
  for (;;) {
    const index = best.judged.findIndex(hasFailed);
    const failed = best.judged[index];
    const facts = failed ? unknownFactsBehind(subject.pkg, failed).filter((fact) => !otherWay.has(fact)) : [];
    if (!failed || facts.length === 0) break;
    otherWay = new Set([...otherWay, ...facts]);
    const isDue = new Set(best.steps.slice(0, index + 1).map(stepKey));
    const isLost = (step: JudgedStep): boolean => hasFailed(step) && isDue.has(stepKey(step));
    const next = await tryTours(subject, tours, options, { otherWay, watches: new Map() }, isLost);
    if (next.steps.length <= index || next.judged.slice(0, index + 1).some(hasFailed)) break;
    earlierTries.push({ facts, steps: best.steps.slice(0, index + 1) });
    best = next;
  }
  const { steps, userSteps, otherApps, ended } = best;
  const powerCut = await cutPower(subject, options, best);
  return {
    processor: hostProcessor(),
    steps,
    ended,
    earlierTries,
    scripts: options.scripts,
    userSteps,
    otherApps,
    powerCut,
  };
}
