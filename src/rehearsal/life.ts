// Takes one NAS through journeys, a stage at a time, and keeps a scene for each cue.
import { CONTROL } from '../adm/layout';
import { STOP_SECONDS, type Journey } from '../adm/life-cycle';
import { homeOf } from '../analysis/home';
import { absenceOf, isRunning, survivorsOf } from '../analysis/rehearsed/running';
import { hookScript } from '../analysis/shell/life-cycle';
import type { Script } from '../analysis/shell/script';
import { EMPTY_DOCKER } from '../package/docker-record';
import {
  DEFAULT_TIMEOUT_SECONDS,
  stagesOf,
  type Cue,
  type NasState,
  type Scene,
  type Step,
} from '../package/rehearsal-record';
import { nameOf } from '../support/paths';
import type { Call } from './hooks/call';
import { doubt, standingEdges, type Edge } from './hooks/edges';
import { observe, overhear, stateOf, type Observation, type Patience } from './hooks/observe';
import { initLinkOf, UNPACKED_CONTROL } from './nas/installer';
import type { Nas } from './nas/nas';
import type { Parcel } from './nas/parcel';
import { appCentralVariables, BOOT_VARIABLES } from './nas/variables';
import { SandboxEnded } from './sandbox/shell';
import { putUserData } from './user-data';
import { isPlainClash, troubleOf, verdictOn } from './verdict';

export interface LifeOptions {
  readonly timeoutSeconds: number;
  readonly onScene: (scene: Scene) => void;
}

/** The journeys cannot go on. The message says why the steps that remain are skipped. */
export class Halt extends Error {}

/** How long the app may take to come up or go. A longer timeout stretches them. */
const APP_SECONDS = { start: 15, stop: 10, onceItHasFailed: 1 };
const OUTPUT_LENGTH = 4000;

export class Life {
  private readonly scenes: Scene[] = [];
  private readonly edges: Edge[];
  private readonly failedActions = new Set<Cue['action']>();
  private state: NasState = { processes: [], listeners: [], files: [], docker: EMPTY_DOCKER };
  private installed?: Parcel;
  private edgesBeforeJourney = 0;

  /** `subject` is the package under test. */
  constructor(
    private readonly nas: Nas,
    private readonly subject: Parcel,
    private readonly options: LifeOptions,
  ) {
    this.edges = standingEdges(subject.pkg);
  }

  /** `incoming` is the package that the journey installs. */
  async travel(journey: Journey, incoming = this.subject): Promise<void> {
    const old = this.installed;
    if (old) this.edgesBeforeJourney = this.edges.length;
    if (journey === 'upgrade' && old) await putUserData(this.nas, old.pkg);
    for (const stage of stagesOf(journey)) {
      const isOld = 'act' in stage ? stage.act === 'unregister' : stage.isOld;
      const parcel = (isOld && old) || incoming;
      if ('act' in stage) await this.nas.perform(stage.act, parcel);
      else if (!stage.isRepeat || parcel === this.subject) await this.play(stage, parcel, old);
    }
    this.installed = incoming;
  }

  private callOf({ journey, hook, action, isRepeat }: Cue, script: Script, { pkg }: Parcel, old?: Parcel): Call {
    const args = action ? [action] : [];
    if (journey === 'reboot' && action === 'start')
      return { script, path: initLinkOf(pkg), args, variables: BOOT_VARIABLES };
    const hasNoHome = hook === 'pre-install.sh' || hook === 'post-uninstall.sh';
    const path = `${hasNoHome ? UNPACKED_CONTROL : `${homeOf(pkg)}/${CONTROL}`}/${nameOf(script.path)}`;
    const status = journey === 'reboot' || isRepeat ? 'switch' : journey;
    const installing = journey === 'upgrade' ? this.subject.pkg : pkg;
    return { script, path, args, variables: appCentralVariables(installing, status, old?.pkg) };
  }

  private patienceFor({ action }: Cue): Patience {
    const { timeoutSeconds } = this.options;
    const allowed = APP_SECONDS[action ?? 'start'] * Math.max(1, timeoutSeconds / DEFAULT_TIMEOUT_SECONDS);
    const appSeconds = this.failedActions.has(action) ? APP_SECONDS.onceItHasFailed : Math.round(allowed);
    return { hookSeconds: action === 'stop' ? Math.min(timeoutSeconds, STOP_SECONDS) : timeoutSeconds, appSeconds };
  }

  private record(cue: Cue, parcel: Parcel, seen: Omit<Scene, keyof Cue>): void {
    const scene = {
      ...cue,
      ...seen,
      isOtherVersion: parcel !== this.subject,
      doubt: this.edges.find(({ weight }) => weight === 'doubt')?.reason,
    };
    this.state = scene.after;
    this.scenes.push(scene);
    this.options.onScene(scene);
  }

  private async play(cue: Cue, parcel: Parcel, old?: Parcel): Promise<void> {
    const script = hookScript(parcel.pkg, cue.hook);
    if (!script) {
      this.record(cue, parcel, { commands: [], failures: [], after: await stateOf(this.nas) });
      return;
    }
    try {
      await this.runHook(cue, parcel, this.callOf(cue, script, parcel, old));
    } catch (error) {
      if (!(error instanceof SandboxEnded)) throw error;
      this.edges.push(doubt(error.message));
      const { journey, hook, action } = cue;
      const step: Step = { journey, hook, action, outcome: 'inconclusive', reason: error.message };
      this.record(cue, parcel, { step, commands: [], failures: [], after: this.state });
      throw error;
    }
  }

  private async runHook(cue: Cue, parcel: Parcel, call: Call): Promise<void> {
    const { journey, hook, action } = cue;
    const setting = { nas: this.nas, pkg: parcel.pkg, cue };
    const running = this.state.processes;
    const seen = await observe(setting, call, this.state, this.patienceFor(cue));
    const { status, seconds, trace: commands, after } = seen;
    const absence = action === 'start' ? absenceOf(parcel.pkg, { after, commands }, this.scenes) : undefined;
    const trouble = troubleOf(cue, seen, absence);
    const isSilentDeath = absence && status !== undefined && !isRunning(after) && !this.failedActions.has(action);
    const heard = isSilentDeath
      ? await overhear(setting, call, after, { hookSeconds: seconds + 2, appSeconds: 2 })
      : undefined;
    const edges = [...seen.edges, ...(heard?.edges ?? [])];
    const verdict = verdictOn(trouble, edges, this.edges.slice(isPlainClash(seen) ? this.edgesBeforeJourney : 0));
    this.edges.push(...edges);
    if (verdict.outcome === 'inconclusive') this.edges.push(doubt(verdict.reason ?? ''));
    if (verdict.outcome === 'failed' && parcel !== this.subject)
      this.edges.push(doubt(`The earlier version's ${hook} failed.`));
    const output = (heard ?? seen).said.slice(-OUTPUT_LENGTH);
    const step: Step = { journey, hook, action, ...verdict, status, seconds, output };
    this.record(cue, parcel, { step, commands, failures: this.unexcused(seen), after });
    if (absence) this.failedActions.add(action);
    if (status === undefined) throw new Halt(`${hook} did not end.`);
    if (status !== 0 && hook.endsWith('-install.sh')) throw new Halt(`The ${journey} ended at ${hook}.`);
    if (action !== 'stop') return;
    if (survivorsOf(running, after.processes).length > 0) this.failedActions.add(action);
    // What a stop leaves is one fault, and must not cause others.
    await this.nas.sandbox.boot.kill(after.processes);
  }

  /** Once a file may be missing for the sandbox's sake, so may any other. */
  private unexcused({ failures }: Observation): Scene['failures'] {
    return failures.filter(
      ({ message }) => this.edges.length === 0 || !/no such file|nonexistent|can't cd/i.test(message),
    );
  }
}
