// One package's whole rehearsal.
import type { Journey } from '../adm/life-cycle';
import { hookScript } from '../analysis/shell/life-cycle';
import { ALL_JOURNEYS, stagesOf, type Cue, type Rehearsal, type Scene, type Step } from '../package/rehearsal-record';
import { PRELUDE, preludeFor } from './hooks/call';
import { Halt, Life } from './life';
import { Nas } from './nas/nas';
import { deliver, sizeOf, type Subject } from './nas/parcel';
import { SANDBOX_LIMITS, type SandboxLimits } from './sandbox/limits';
import { Sandbox } from './sandbox/sandbox';
import { SandboxEnded } from './sandbox/shell';

export interface RehearsalOptions {
  /** The version to upgrade from, if that is not the package itself. */
  readonly from?: Subject;
  readonly timeoutSeconds: number;
  readonly limits?: SandboxLimits;
  readonly signal?: AbortSignal;
  readonly onStep?: (step: Step) => void;
}

export interface Rehearsed extends Rehearsal {
  /** Those that ran, and then those that were skipped. */
  readonly steps: readonly Step[];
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
  onScene: (scene: Scene) => void,
): Promise<void> {
  const others = earlier ? [earlier.pkg] : [];
  const packageBytes = COPIES_ON_DISK * [subject.pkg, ...others].map(sizeOf).reduce((sum, size) => sum + size);
  await Sandbox.with({ ...limits, diskBytes: limits.diskBytes + packageBytes }, signal, async (sandbox) => {
    sandbox.writeToKit(PRELUDE, preludeFor(subject.pkg));
    const parcel = await deliver(sandbox, subject, 'new');
    const first = earlier && (await deliver(sandbox, earlier, 'old'));
    const stall = (): void => sandbox.end('The package kept the rehearsal from looking at the NAS.');
    const watchdog = setTimeout(stall, (2 * timeoutSeconds + SPARE_SECONDS) * 1000);
    const noteScene = (scene: Scene): void => {
      watchdog.refresh();
      onScene(scene);
    };
    await Nas.with(sandbox, [subject.pkg, ...others], async (nas) => {
      const life = new Life(nas, parcel, { timeoutSeconds, onScene: noteScene });
      if (first) await life.travel('install', first);
      for (const journey of journeys) await life.travel(journey);
    }).finally(() => clearTimeout(watchdog));
  });
}

const keyOf = ({ journey, hook, action, isRepeat }: Cue): string => [journey, hook, action, isRepeat].join();
const isShown = ({ journey, isOtherVersion }: Scene): boolean => !(isOtherVersion && journey === 'install');

/** Throws a UserError where this machine cannot make the sandbox. */
export async function rehearse(subject: Subject, options: RehearsalOptions): Promise<Rehearsed> {
  const { from, signal, onStep } = options;
  const scenes: Scene[] = [];
  const steps: Step[] = [];
  const addStep = (step: Step): void => {
    steps.push(step);
    onStep?.(step);
  };
  const onScene = (scene: Scene): void => {
    signal?.throwIfAborted();
    scenes.push(scene);
    if (scene.step && isShown(scene)) addStep(scene.step);
  };
  try {
    await live(subject, undefined, from ? ['install', 'reboot'] : ALL_JOURNEYS, options, onScene);
    if (from) await live(subject, from, ['upgrade', 'uninstall'], options, onScene);
  } catch (error) {
    signal?.throwIfAborted();
    if (!(error instanceof Halt || error instanceof SandboxEnded)) throw error;
    const last = scenes.at(-1);
    const reason =
      last && !isShown(last)
        ? `The earlier version did not install, at ${last.hook}. ${last.step?.reason ?? error.message}`
        : error.message;
    const played = new Set(scenes.filter(isShown).map(keyOf));
    for (const cue of ALL_JOURNEYS.flatMap(stagesOf).filter((stage) => 'hook' in stage)) {
      const { journey, hook, action, isOld } = cue;
      const isSkipped = !played.has(keyOf(cue)) && hookScript(((isOld && from) || subject).pkg, hook);
      if (isSkipped) addStep({ journey, hook, action, outcome: 'skipped', reason });
    }
  }
  return { scenes, steps };
}
