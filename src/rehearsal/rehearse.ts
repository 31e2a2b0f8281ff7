// One package's whole rehearsal.
import type { Journey } from '../adm/life-cycle';
import { Judge, type JudgedStep } from '../analysis/verdict/judge';
import { unknownFactsBehind } from '../analysis/verdict/unknown-facts';
import {
  ALL_JOURNEYS,
  stepKey,
  type RecordedStep,
  type Rehearsal,
  type Step,
  type UnknownFact,
} from '../package/rehearsal-record';
import { Halt, Life, type LifeOptions } from './life';
import { deliver, sizeOf, type Subject } from './nas/delivery';
import { Nas } from './nas/nas';
import { hostProcessor } from './nas/variables';
import { SANDBOX_LIMITS, type SandboxLimits } from './sandbox/limits';
import { Sandbox } from './sandbox/sandbox';
import { SandboxEnded } from './sandbox/shell';

export interface RehearsalOptions {
  /** The version to upgrade from, if that is not the package itself. */
  readonly from?: Subject;
  readonly timeoutSeconds: number;
  readonly limits?: SandboxLimits;
  readonly signal?: AbortSignal;
  /** For showing progress. A step comes again where the rehearsal is tried another way. */
  readonly onStep?: (step: Step) => void;
}

/** The tar file, the home, and a copy that a hook may make. */
const COPIES_ON_DISK = 3;

/** What a step may take besides its hook. It ends a sandbox whose package has stalled our own shells. */
const SPARE_SECONDS = 120;

/** One NAS, on which `earlier` is installed first if it is given. */
async function live(
  subject: Subject,
  earlier: Subject | undefined,
  journeys: readonly Journey[],
  { timeoutSeconds, limits = SANDBOX_LIMITS, signal }: RehearsalOptions,
  { otherWay, onStep }: Omit<LifeOptions, 'timeoutSeconds'>,
): Promise<void> {
  const others = earlier ? [earlier.pkg] : [];
  const packageBytes = COPIES_ON_DISK * [subject.pkg, ...others].map(sizeOf).reduce((sum, size) => sum + size);
  await Sandbox.with({ ...limits, diskBytes: limits.diskBytes + packageBytes }, signal, async (sandbox) => {
    const delivered = await deliver(sandbox, subject, 'new');
    const first = earlier && (await deliver(sandbox, earlier, 'old'));
    const stall = (): void => sandbox.end('The package kept the rehearsal from looking at the NAS.');
    const watchdog = setTimeout(stall, (3 * timeoutSeconds + SPARE_SECONDS) * 1000);
    const noteStep = (step: RecordedStep): void => {
      watchdog.refresh();
      onStep(step);
    };
    await Nas.with(sandbox, [subject.pkg, ...others], async (nas) => {
      const life = new Life(nas, delivered, { timeoutSeconds, otherWay, onStep: noteStep });
      if (first) await life.travel('install', first);
      for (const journey of journeys) await life.travel(journey);
    }).finally(() => clearTimeout(watchdog));
  });
}

interface Try {
  readonly steps: readonly RecordedStep[];
  readonly judged: readonly JudgedStep[];
  readonly ended?: string;
}

/** All the journeys, once. It gives up as soon as `isLost` says so of a step. */
async function tryJourneys(
  subject: Subject,
  options: RehearsalOptions,
  otherWay: ReadonlySet<UnknownFact>,
  isLost: (step: JudgedStep) => boolean = () => false,
): Promise<Try> {
  const { from, signal } = options;
  const judge = new Judge(subject.pkg, hostProcessor(), from?.pkg);
  const steps: RecordedStep[] = [];
  const onStep = (step: RecordedStep): void => {
    signal?.throwIfAborted();
    steps.push(step);
    const judged = judge.add(step);
    if (judged.result) options.onStep?.(judged.result);
    if (isLost(judged)) throw new Halt();
  };
  try {
    await live(subject, undefined, from ? ['install', 'reboot'] : ALL_JOURNEYS, options, { otherWay, onStep });
    if (from) await live(subject, from, ['upgrade', 'uninstall'], options, { otherWay, onStep });
    return { steps, judged: judge.steps };
  } catch (error) {
    signal?.throwIfAborted();
    if (!(error instanceof Halt || error instanceof SandboxEnded)) throw error;
    return { steps, judged: judge.steps, ended: error.message };
  }
}

const hasFailed = ({ result, isOtherVersion }: JudgedStep): boolean => result?.outcome === 'failed' && !isOtherVersion;

/**
 * A failure that may rest on what is not known of ADM is tried the other way, on a new NAS.
 * Throws a UserError where this machine cannot make the sandbox.
 */
export async function rehearse(subject: Subject, options: RehearsalOptions): Promise<Rehearsal> {
  const earlierTries: NonNullable<Rehearsal['earlierTries']>[number][] = [];
  let otherWay = new Set<UnknownFact>();
  let best = await tryJourneys(subject, options, otherWay);
  for (;;) {
    const index = best.judged.findIndex(hasFailed);
    const failed = best.judged[index];
    const facts = failed ? unknownFactsBehind(subject.pkg, failed).filter((fact) => !otherWay.has(fact)) : [];
    if (!failed || facts.length === 0) break;
    otherWay = new Set([...otherWay, ...facts]);
    const isDue = new Set(best.steps.slice(0, index + 1).map(stepKey));
    const next = await tryJourneys(subject, options, otherWay, (step) => hasFailed(step) && isDue.has(stepKey(step)));
    if (next.steps.length <= index || next.judged.slice(0, index + 1).some(hasFailed)) break;
    earlierTries.push({ facts, steps: best.steps.slice(0, index + 1) });
    best = next;
  }
  return { processor: hostProcessor(), steps: best.steps, ended: best.ended, earlierTries };
}
