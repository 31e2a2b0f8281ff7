// What a rehearsal saw, as plain data with no verdict in it. It can be saved, and judged again with no sandbox.
import { JOURNEYS, type Act, type Hook, type HookCall, type Journey } from '../adm/life-cycle';
import type { Protocol } from '../adm/ports';
import type { DockerState } from './docker-record';

export type { Journey };

/** How long one hook may take, unless the user says otherwise. */
export const DEFAULT_TIMEOUT_SECONDS = 60;

/** The least and the most that the user may say. */
export const TIMEOUT_RANGE = [1, 3600] as const;

/** The file that stands for a user's data. It is put in the app's folders before the upgrade. */
export const USER_FILE = 'put-here-by-a-user.txt';

/** A power cut is none of ADM's own journeys. */
export type ReportJourney = Journey | 'power-cut';

export type ScriptName = 'seed' | 'check';

export interface StepName {
  readonly journey: ReportJourney;
  /** "icon" is a click on the desktop icon. */
  readonly hook: Hook | ScriptName | 'icon';
  readonly action?: 'start' | 'stop';
}

/** The verdict on one run of a hook. The JSON report shows these fields as they are: add to them, but never rename or remove one. */
export interface Step extends StepName {
  readonly outcome: 'passed' | 'failed' | 'inconclusive' | 'skipped';
  /** The hook's exit status, where it ended by itself. */
  readonly status?: number;
  readonly seconds?: number;
  /** The end of what it printed. */
  readonly output?: string;
  /** One line on why it did not pass. */
  readonly reason?: string;
}

export interface NasProcess {
  readonly pid: number;
  readonly parent: number;
  readonly command: string;
}

export interface Listener {
  readonly port: number;
  readonly protocol: Protocol;
  readonly isLoopback: boolean;
}

/** Something that is not as the NAS had it, nor as the package shipped it. */
export interface NasFile {
  /** As scripts spell it: under /usr/local and /share, not under their volumes. */
  readonly path: string;
  readonly kind: 'file' | 'folder' | 'link';
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  /** A link's target, or a digest of a file's content. */
  readonly content?: string;
  /** For a file of text, its end. */
  readonly text?: string;
  /** Set where the NAS or the package had a file here, which was changed. */
  readonly origin?: 'nas' | 'package';
}

/** The NAS at one moment. */
export interface Snapshot {
  readonly processes: readonly NasProcess[];
  readonly listeners: readonly Listener[];
  /** Sorted by path. */
  readonly files: readonly NasFile[];
  readonly docker: DockerState;
}

/** A command, as the shell's "set -x" shows it. */
export interface TraceEntry {
  /** The shell does not say of which file. */
  readonly line: number;
  /** The value of $? before the command ran. */
  readonly lastStatus: number;
  readonly cwd: string;
  /** After expansion, each as NAME=value. */
  readonly assignments?: readonly string[];
  readonly words: readonly string[];
  /** Two processes wrote their entries at once, so the words are not known. */
  readonly isMixed?: boolean;
  /** The end of what any process printed from here until the next entry. */
  readonly output?: string;
}

/** The sandbox was asked for something that it does not have. */
export interface EdgeEvent {
  /** "refused" is a connection to a port of the NAS on which nothing listens. */
  readonly kind: 'network' | 'refused' | 'stand-in' | 'docker' | 'limit';
  /** A sentence. */
  readonly reason: string;
  /** The address that was asked for, or the name of the stand-in. */
  readonly what?: string;
  /** How many entries the trace had by then. */
  readonly position: number;
  /** Set where it was noticed late: it happened in one of this many entries before that position. */
  readonly among?: number;
}

export interface HookRun {
  /** Absent where the hook did not end. */
  readonly status?: number;
  readonly seconds: number;
  /** The environment that it started with. */
  readonly variables: Readonly<Record<string, string>>;
  readonly trace: readonly TraceEntry[];
  readonly events: readonly EdgeEvent[];
  /** The end of all that it printed. */
  readonly output: string;
  /** Of the paths and programs that the trace names, those that the NAS did not have at the end. */
  readonly absent: readonly string[];
  /** After a start: all that listened while the app was watched. */
  readonly listened?: readonly Listener[];
  /** After a stop: how long the app's processes went on. */
  readonly lingeredSeconds?: number;
  /** A process was still computing when the wait for the hook or the app ended. */
  readonly wasBusy?: boolean;
  /** After a failure: the same call once more, with what it sends to /dev/null kept. */
  readonly rerun?: HookRun;
}

/** A point at which a hook is called, whether or not the package has it. */
export interface PlannedStep extends HookCall {
  readonly journey: Journey;
  /** The start that is given while the app runs. */
  readonly isRepeat?: boolean;
}

/** ADM's own order, with a second start after the install. An uninstall needs a CONTROL that outlasts the home. */
export function stagesOf(journey: Journey): (PlannedStep | { readonly act: Act })[] {
  const stages = JOURNEYS[journey].map((stage) => ('act' in stage ? stage : { ...stage, journey }));
  if (journey === 'install') return [...stages, { journey, hook: 'start-stop.sh', action: 'start', isRepeat: true }];
  return journey === 'uninstall' ? [{ act: 'unpack-control' }, ...stages] : stages;
}

export const ALL_JOURNEYS: readonly Journey[] = ['install', 'reboot', 'upgrade', 'uninstall'];

export const plannedSteps = (): PlannedStep[] => ALL_JOURNEYS.flatMap(stagesOf).filter((stage) => 'hook' in stage);

export const stepKey = ({ journey, hook, action, isRepeat }: PlannedStep): string =>
  `${journey} ${action ?? hook}${isRepeat ? ' again' : ''}`;

export interface RecordedStep extends PlannedStep {
  /** The script is that of the .apk which the upgrade starts from, so its faults are not this package's. */
  readonly isOtherVersion?: boolean;
  /** Absent where the package has no such hook. */
  readonly run?: HookRun;
  readonly after: Snapshot;
  /** The other apps that are installed whole, so that what they lack is not for the sandbox's sake. */
  readonly wholeApps?: readonly string[];
}

/** What is not known of ADM, so that a rehearsal can play it in two ways. */
export type UnknownFact = 'boot-variables' | 'processor-name' | 'shebang';

/** The author's seed or check. */
export interface AuthorScript {
  /** From the package's root. It may start with "../". */
  readonly path: string;
  readonly text: string;
}

export interface ScriptRun {
  readonly name: ScriptName;
  readonly journey: ReportJourney;
  readonly run: HookRun;
}

export interface Click {
  readonly name: 'icon';
  readonly journey: Journey;
  /** The HTTP status. "other" is an answer in another protocol. Absent where none came. */
  readonly answer?: number | 'other';
  /** The same for HTTPS in place of HTTP, or the other way round, where that was tried. */
  readonly otherAnswer?: number | 'other';
  readonly events: readonly EdgeEvent[];
  /** The end of the log of what stands for ADM's web server. */
  readonly log?: string;
  readonly lacksPhp?: boolean;
}

export type UserAct = ScriptRun | Click;

/** `position` is how many of the hooks' steps came before it. */
export type UserStep = UserAct & { readonly position: number };

/** The first step that did not pass in the install of another app or version, and the address that it asked for in vain. */
export interface Setback {
  readonly step: Step;
  readonly address?: string;
}

/** An app that was installed first. */
export interface OtherApp {
  readonly name: string;
  readonly setback?: Setback;
}

export interface Rehearsal {
  /** The sandbox's, as config.json spells it. */
  readonly processor: string;
  /** In their order. */
  readonly steps: readonly RecordedStep[];
  /** Why it could not go on. */
  readonly ended?: string;
  readonly scripts?: Readonly<Partial<Record<ScriptName, AuthorScript>>>;
  readonly userSteps?: readonly UserStep[];
  readonly otherApps?: readonly OtherApp[];
  /** Set where the earlier version did not install, so that the package was upgraded from itself. */
  readonly earlierSetback?: Setback;
  /** On a NAS of its own: an install, and then a reboot with no stop. */
  readonly powerCut?: {
    readonly steps: readonly RecordedStep[];
    readonly userSteps: readonly UserStep[];
    readonly ended?: string;
  };
  /** Earlier tries, each up to a step that failed there and not once these facts were played the other way. */
  readonly earlierTries?: readonly {
    readonly facts: readonly UnknownFact[];
    readonly steps: readonly RecordedStep[];
  }[];
}
