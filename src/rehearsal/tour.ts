// One NAS, from its first boot through some of the journeys.
import { clearTimeout, setTimeout } from 'node:timers';
import type { Package } from '../package/package';
import type { OtherApp, RecordedStep, Rehearsal, ReportJourney, StepName, UserAct } from '../package/rehearsal-record';
import type { Download } from './gateway/downloads';
import type { Reach } from './gateway/gateway';
import type { Call } from './hooks/call';
import { Recorder } from './hooks/recorder';
import { Halt, Life, type LifeOptions } from './life';
import { deliver, sizeOf, type DeliveredPackage, type Subject } from './nas/delivery';
import { Nas } from './nas/nas';
import { OtherApps } from './other-apps';
import { SANDBOX_LIMITS, type SandboxLimits } from './sandbox/limits';
import { Sandbox } from './sandbox/sandbox';
import { User } from './user';

/** What a rehearsal is given beside its package. */
export interface Setup {
  /** The version to upgrade from, if that is not the package itself. */
  readonly from?: Subject;
  /** In the order of their install. */
  readonly others?: readonly Subject[];
  readonly scripts?: Rehearsal['scripts'];
  readonly downloads?: readonly Download[];
}

export interface TourOptions extends Setup, Pick<LifeOptions, 'timeoutSeconds' | 'otherWay' | 'watches'> {
  readonly reach?: Reach;
  readonly limits?: SandboxLimits;
  readonly signal?: AbortSignal;
  readonly onRecord?: (step: RecordedStep) => void;
  readonly onAct?: (act: UserAct) => void;
  readonly onOtherApp?: (app: OtherApp) => void;
  readonly pause?: Pause;
}

/** Ends a tour early, and keeps its NAS for as long as `hold` takes. No limit on time applies to that. */
export interface Pause {
  /** Is asked once each step that a report shows has run. */
  isDue(step: StepName): boolean;
  /** `call` is the step at which the tour was cut short. */
  hold(nas: Nas, pkg: Package, call?: Call): Promise<void>;
}

/** The tar file, the home, and a copy that a hook may make. */
const COPIES_ON_DISK = 3;

/** What a step may take besides its hook. It ends a sandbox whose package has stalled our own shells. */
const SPARE_SECONDS = 120;

interface Delivery {
  readonly subject: DeliveredPackage;
  /** What is installed before the journeys, where they do not begin with an install. */
  readonly first?: DeliveredPackage;
  readonly others: readonly DeliveredPackage[];
}

async function travel(
  nas: Nas,
  { subject, first, others }: Delivery,
  journeys: readonly ReportJourney[],
  options: TourOptions,
  onProgress: (call?: Call) => void,
): Promise<void> {
  const { timeoutSeconds, otherWay, watches, scripts, pause } = options;
  const shared = { timeoutSeconds, watches, recorder: new Recorder(nas) };
  let journey: ReportJourney | undefined;
  const onRun = (step: StepName, call?: Call): void => {
    onProgress(call);
    if (journey && pause?.isDue({ ...step, journey })) throw new Halt();
  };
  const user = new User(nas, { ...shared, scripts, onRun, onAct: (act): void => options.onAct?.(act) });
  const otherApps = new OtherApps(nas, shared);
  for (const app of others) await otherApps.install(app, (done) => options.onOtherApp?.(done)).finally(onProgress);
  const life = new Life(nas, subject, {
    ...shared,
    otherWay,
    isBrief: first === subject,
    onStep: (step): void => options.onRecord?.(step),
    onRun,
    atReboot: (step, pkg, own): Promise<void> => otherApps.inOrder(step, pkg, own),
  });
  if (first) {
    await life.travel('install', first);
    journey = journeys[0];
    await user.runScript('seed', journey ?? 'install', first.pkg);
  }
  for (journey of journeys) {
    if (journey === 'power-cut') await life.cutPower();
    else await life.travel(journey);
    if (journey !== 'power-cut' && journey !== 'uninstall') await user.clickIcon(journey, subject.pkg);
    if (journey === 'install') await user.runScript('seed', journey, subject.pkg);
    await user.runScript('check', journey, subject.pkg);
  }
}

/** Throws a Halt or a SandboxEnded where the journeys cannot go on. */
export async function tour(subject: Subject, journeys: readonly ReportJourney[], options: TourOptions): Promise<void> {
  const { others = [], timeoutSeconds, limits = SANDBOX_LIMITS, signal, pause } = options;
  const earlier = journeys[0] === 'upgrade' ? options.from : undefined;
  const versions = [subject.pkg, ...(earlier ? [earlier.pkg] : [])] as const;
  const otherPackages = others.map(({ pkg }) => pkg);
  const packageBytes = COPIES_ON_DISK * [...versions, ...otherPackages].map(sizeOf).reduce((sum, size) => sum + size);
  await Sandbox.with({ ...limits, diskBytes: limits.diskBytes + packageBytes }, signal, async (sandbox) => {
    const own = await deliver(sandbox, subject, 'new');
    const first = earlier ? await deliver(sandbox, earlier, 'old') : journeys[0] === 'install' ? undefined : own;
    const delivered = await Promise.all(others.map((other, index) => deliver(sandbox, other, `other-${index}`)));
    const stall = (): void => sandbox.end('The package kept the rehearsal from looking at the NAS.');
    const watchdog = setTimeout(stall, ((3 + 2 * others.length) * timeoutSeconds + SPARE_SECONDS) * 1000);
    const live = async (nas: Nas): Promise<void> => {
      let last: Call | undefined;
      try {
        await travel(nas, { subject: own, first, others: delivered }, journeys, options, (call) => {
          watchdog.refresh();
          last = call;
        });
        last = undefined;
      } catch (error) {
        if (!pause || !(error instanceof Halt)) throw error;
      }
      clearTimeout(watchdog);
      await pause?.hold(nas, subject.pkg, last);
    };
    const surroundings = { ...options.reach, downloads: options.downloads, others: otherPackages };
    await Nas.with(sandbox, versions, live, surroundings).finally(() => clearTimeout(watchdog));
  });
}
