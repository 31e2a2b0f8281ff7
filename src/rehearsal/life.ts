// Takes one NAS through journeys, a stage at a time, and records each step.
import { CONTROL } from '../adm/layout';
import { isInstallHook, STOP_SECONDS, type Journey } from '../adm/life-cycle';
import { homeOf } from '../analysis/home';
import { absenceOf, isRunning } from '../analysis/rehearsed/running';
import { hookScript } from '../analysis/shell/life-cycle';
import type { Script } from '../analysis/shell/script';
import type { Package } from '../package/package';
import {
  DEFAULT_TIMEOUT_SECONDS,
  stagesOf,
  type HookRun,
  type PlannedStep,
  type RecordedStep,
  type StepName,
  type UnknownFact,
} from '../package/rehearsal-record';
import { nameOf } from '../support/paths';
import type { Call } from './hooks/call';
import type { Recorder, Wait } from './hooks/recorder';
import { StartWatch, waitForStop } from './hooks/waiting';
import type { DeliveredPackage } from './nas/delivery';
import { initLinkOf, UNPACKED_CONTROL } from './nas/installer';
import type { Nas } from './nas/nas';
import { appCentralVariables, BOOT_VARIABLES, hostProcessor } from './nas/variables';
import { SandboxEnded } from './sandbox/shell';
import { putUserData } from './user-data';

export interface LifeOptions {
  readonly timeoutSeconds: number;
  /** The facts that are played the other way than usual. */
  readonly otherWay: ReadonlySet<UnknownFact>;
  /** One for all on a NAS, since it numbers the calls. */
  readonly recorder: Recorder;
  /** What each app's first start has shown. It may be from another NAS. */
  readonly watches: Map<Package, StartWatch>;
  /** Leaves out the second start. */
  readonly isBrief?: boolean;
  readonly onStep: (step: RecordedStep) => void;
  /** Is called when a step has run, before anything is tidied. It may throw a Halt. */
  readonly onRun?: (step: StepName, call?: Call) => void;
  /** Lets other apps stop and start around `own`, which plays this step. */
  readonly atReboot?: (step: PlannedStep, pkg: Package, own: () => Promise<void>) => Promise<void>;
}

/** The journeys cannot go on. The message says why the steps that remain are skipped. */
export class Halt extends Error {}

/** How long the app may take to come up or go. A longer timeout stretches them. */
const APP_SECONDS = { start: 15, stop: 10, stopThatHasFailed: 1 };

/** A rerun gets this much more time than the run that it repeats. */
const RERUN_SECONDS = 2;

export class Life {
  private readonly steps: RecordedStep[] = [];
  private installed?: DeliveredPackage;

  /** `subject` is the package under test. */
  constructor(
    private readonly nas: Nas,
    private readonly subject: DeliveredPackage,
    private readonly options: LifeOptions,
  ) {}

  /** `incoming` is the package that the journey installs. */
  async travel(journey: Journey, incoming = this.subject): Promise<void> {
    const old = this.installed;
    if (journey === 'upgrade' && old) await putUserData(this.nas, old.pkg);
    for (const stage of stagesOf(journey)) {
      const isOld = 'act' in stage ? stage.act === 'unregister' : stage.isOld;
      const app = (isOld && old) || incoming;
      if ('act' in stage) await this.nas.perform(stage.act, app);
      else if (journey === 'reboot') await this.playAtReboot(stage);
      else if (!stage.isRepeat || (app === this.subject && !this.options.isBrief)) await this.play(stage, app);
    }
    this.installed = incoming;
  }

  /** A reboot with no stop. */
  async cutPower(): Promise<void> {
    for (const stage of stagesOf('reboot')) {
      if ('act' in stage) await this.nas.perform(stage.act, this.subject);
      else if (stage.action === 'start') await this.playAtReboot(stage);
    }
  }

  /** For an app that is not under test. */
  async callUnrecorded(step: PlannedStep): Promise<void> {
    const script = hookScript(this.subject.pkg, step.hook);
    const wait = step.action === 'start' ? this.waitAfter(step, this.subject) : undefined;
    if (!script) return;
    const { status } = await this.options.recorder.run(
      this.callOf(step, script, this.subject),
      this.timeoutFor(step),
      wait,
    );
    if (status === undefined)
      throw new Halt(
        `The ${step.action ?? ''} of ${nameOf(homeOf(this.subject.pkg))}, which is installed beside it, did not end.`,
      );
  }

  private playAtReboot(step: PlannedStep): Promise<void> {
    const own = (): Promise<void> => this.play(step, this.subject);
    return this.options.atReboot?.(step, this.subject.pkg, own) ?? own();
  }

  private timeoutFor({ action }: PlannedStep): number {
    return Math.min(this.options.timeoutSeconds, action === 'stop' ? STOP_SECONDS : Infinity);
  }

  private callOf({ journey, hook, action, isRepeat }: PlannedStep, script: Script, { pkg }: DeliveredPackage): Call {
    const { otherWay } = this.options;
    const status = journey === 'reboot' || isRepeat ? 'switch' : journey;
    const variables = {
      ...appCentralVariables(journey === 'upgrade' ? this.subject.pkg : pkg, status, this.installed?.pkg),
      ...(otherWay.has('processor-name') && { AS_NAS_ARCH: hostProcessor() }),
    };
    const call = { script, args: action ? [action] : [], variables, ignoresShebang: otherWay.has('shebang') };
    if (journey === 'reboot' && action === 'start')
      return { ...call, path: initLinkOf(pkg), variables: otherWay.has('boot-variables') ? variables : BOOT_VARIABLES };
    const hasNoHome = hook === 'pre-install.sh' || hook === 'post-uninstall.sh';
    return { ...call, path: `${hasNoHome ? UNPACKED_CONTROL : `${homeOf(pkg)}/${CONTROL}`}/${nameOf(script.path)}` };
  }

  private waitAfter({ action }: PlannedStep, app: DeliveredPackage): Wait | undefined {
    const { nas, steps } = this;
    const stretch = Math.max(1, this.options.timeoutSeconds / DEFAULT_TIMEOUT_SECONDS);
    if (action === 'start') {
      const watch = this.options.watches.get(app.pkg) ?? new StartWatch(app.pkg);
      this.options.watches.set(app.pkg, watch);
      return () => watch.wait(nas, APP_SECONDS.start * stretch);
    }
    if (action !== 'stop') return undefined;
    // The stop before the reboot follows two starts, so it may fail where the others do not.
    const hasFailed = steps.some(
      (step) => step.journey !== 'reboot' && (step.run?.lingeredSeconds ?? 0) >= APP_SECONDS.stop * stretch,
    );
    const seconds = hasFailed ? APP_SECONDS.stopThatHasFailed : APP_SECONDS.stop * stretch;
    const running = nas.processes();
    return async () => ({ lingeredSeconds: await waitForStop(nas, running, seconds) });
  }

  /** Whether what a failed step discarded is worth a second run. The second run must not spoil a later step. */
  private needsRerun(step: RecordedStep, { pkg }: DeliveredPackage, { status }: HookRun): boolean {
    if (status === undefined || step.isRepeat) return false;
    if (isInstallHook(step.hook)) return status !== 0;
    if (step.action !== 'start' || isRunning(step.after) || this.steps.some(({ run }) => run?.rerun)) return false;
    return status !== 0 || absenceOf(pkg, step, this.steps, true) !== undefined;
  }

  private record(step: RecordedStep): void {
    this.steps.push(step);
    this.options.onStep(step);
  }

  private async play(planned: PlannedStep, app: DeliveredPackage): Promise<void> {
    const { nas } = this;
    const { recorder, onRun } = this.options;
    const { journey, hook, action } = planned;
    const script = hookScript(app.pkg, hook);
    const known = {
      ...planned,
      isOtherVersion: app !== this.subject || undefined,
      wholeApps: nas.wholeApps.length > 0 ? [...nas.wholeApps] : undefined,
    };
    const before = this.steps.at(-1)?.after ?? (await recorder.snapshot());
    if (!script) {
      this.record({ ...known, after: await recorder.snapshot() });
      return;
    }
    const [call, wait] = [this.callOf(planned, script, app), this.waitAfter(planned, app)];
    const run = await recorder.run(call, this.timeoutFor(planned), wait);
    if (!nas.sandbox.boot.hasEnded) onRun?.(planned, call);
    let step: RecordedStep = { ...known, run, after: before };
    try {
      step = { ...step, after: await recorder.snapshot() };
      if (this.needsRerun(step, app, run))
        step = { ...step, run: { ...run, rerun: await recorder.rerun(call, run.seconds + RERUN_SECONDS, wait) } };
    } catch (error) {
      if (!(error instanceof SandboxEnded)) throw error;
      const end = { kind: 'limit', reason: error.message, position: run.trace.length } as const;
      this.record({ ...step, run: { ...run, status: undefined, events: [...run.events, end] } });
      throw error;
    }
    this.record(step);
    if (run.status === undefined) throw new Halt(`${hook} did not end.`);
    if (run.status !== 0 && isInstallHook(hook)) throw new Halt(`The ${journey} ended at ${hook}.`);
    // What a stop leaves is one fault, and must not cause others.
    if (action === 'stop') await nas.sandbox.boot.kill(step.after.processes);
  }
}
