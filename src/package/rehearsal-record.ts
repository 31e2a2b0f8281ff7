// What a rehearsal saw. It lies here so that rules can judge it without loading the sandbox.
import { JOURNEYS, type Act, type Hook, type HookCall, type Journey } from '../adm/life-cycle';
import type { Protocol } from '../adm/ports';
import { nameOf } from '../support/paths';
import type { DockerState } from './docker-record';

export type { Journey };

/** How long one hook may take, unless the user says otherwise. */
export const DEFAULT_TIMEOUT_SECONDS = 60;

/** The file that stands for a user's data. It is put in the app's folders before the upgrade. */
export const USER_FILE = 'put-here-by-a-user.txt';

/** One run of a hook. The JSON report shows these fields as they are: add to them, but never rename or remove one. */
export interface Step {
  readonly journey: Journey;
  readonly hook: Hook;
  readonly action?: 'start' | 'stop';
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

export interface NasState {
  readonly processes: readonly NasProcess[];
  readonly listeners: readonly Listener[];
  /** Sorted by path. */
  readonly files: readonly NasFile[];
  readonly docker: DockerState;
}

/** A command that the shell ran. */
export interface RanCommand {
  /** In the package. */
  readonly file: string;
  /** 0 where it is not known. */
  readonly line: number;
  /** After expansion. Empty where the shell gave up before it had them. */
  readonly words: readonly string[];
}

export const programOf = ({ words: [program = ''] }: RanCommand): string => nameOf(program);

export interface Failure extends RanCommand {
  /** The error that it printed. */
  readonly message: string;
}

/** A point at which a hook is called, whether or not the package has it. */
export interface Cue extends HookCall {
  readonly journey: Journey;
  /** The start that is given while the app runs. */
  readonly isRepeat?: boolean;
}

/** ADM's own order, with a second start after the install. An uninstall needs a CONTROL that outlasts the home. */
export function stagesOf(journey: Journey): (Cue | { readonly act: Act })[] {
  const stages = JOURNEYS[journey].map((stage) => ('act' in stage ? stage : { ...stage, journey }));
  if (journey === 'install') return [...stages, { journey, hook: 'start-stop.sh', action: 'start', isRepeat: true }];
  return journey === 'uninstall' ? [{ act: 'unpack-control' }, ...stages] : stages;
}

export const ALL_JOURNEYS: readonly Journey[] = ['install', 'reboot', 'upgrade', 'uninstall'];

/** What happened at a cue, and the NAS as it was afterwards. */
export interface Scene extends Cue {
  /** The script is that of the .apk which the upgrade starts from, so its faults are not this package's. */
  readonly isOtherVersion?: boolean;
  /** Absent where the package has no such hook. A failed step has no `status` if it never ended. */
  readonly step?: Step;
  /** The edge of the sandbox that this step or an earlier one met. From there on, what is missing proves nothing. */
  readonly doubt?: string;
  readonly commands: readonly RanCommand[];
  readonly failures: readonly Failure[];
  readonly after: NasState;
}

export interface Rehearsal {
  /** In their order. They end where the rehearsal could not go on. */
  readonly scenes: readonly Scene[];
}
