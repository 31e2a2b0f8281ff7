// What scripts do, in the form that rules read. Paths are absolute, and may hold the marks of value.ts.
import type { Hook } from '../../adm/life-cycle';
import type { Place } from '../../package/place';
import type { Document } from './values/document';

/** One execution of a script by ADM. */
export interface Run {
  readonly journey: 'install' | 'upgrade' | 'uninstall' | 'other';
  /** Absent for a script in CONTROL that no hook is seen to run. */
  readonly hook?: Hook;
  /** The argument of start-stop.sh, where it is one of these. */
  readonly action?: 'start' | 'stop';
}

/** One word of a command, after expansion. */
export interface Arg {
  readonly value: string;
  readonly at: Place;
  /** The value is the script's default, which settings that cannot be seen may have replaced. */
  readonly mayBeOverridden?: boolean;
  /** The word is a variable, or sets one, that holds the output of these commands. */
  readonly printedBy?: readonly Command[];
}

/** What a test such as [ -d PATH ] has shown. */
export interface ExistenceTest extends OnPath {
  readonly operator: '-e' | '-f' | '-d';
  readonly exists: boolean;
}

export interface Guard extends ExistenceTest {
  /** The test itself depends on something that cannot be known. */
  readonly isNested: boolean;
  /** How many effects came before those that it guards. */
  readonly since: number;
}

export interface Circumstances {
  readonly run: Run;
  /** It depends on something that cannot be known. */
  readonly isConditional: boolean;
  /** Set where the last thing that it depends on is whether a path exists. */
  readonly guard?: Guard;
  readonly isBackground: boolean;
  /** The author expects that it may fail: it is tested, followed by ||, or has its errors discarded. */
  readonly isTolerated: boolean;
  /** The command that started the package's script in which this happens. */
  readonly via?: Command;
}

export interface Command {
  readonly type: 'command';
  /** The program's name without its folder, after wrappers such as nohup and sudo. */
  readonly name: string;
  readonly program: Arg;
  /** Where the program is, if the command says so or the package ships it. */
  readonly path?: string;
  readonly args: readonly Arg[];
  readonly wrappers: readonly string[];
  /** The assignments before the command, each as NAME=value. */
  readonly assignments: readonly Arg[];
  readonly cwd: string;
  /** The account that it runs as. */
  readonly user: string;
  /** Absent where it cannot be known. */
  readonly umask?: number;
  readonly stdin?: Document;
  /** The commands before it in its pipeline, and those substituted into its words. */
  readonly feeders: readonly Command[];
  /** The exported variables; kept for Docker, and for what a start runs by its path. */
  readonly environment?: ReadonlyMap<string, string>;
  readonly via?: Command;
}

interface OnPath {
  readonly path: string;
  readonly arg: Arg;
}

export interface Create extends OnPath {
  readonly type: 'create';
  readonly kind: 'file' | 'folder';
  readonly user: string;
  /** Absent where it cannot be known. */
  readonly umask?: number;
  /** Set for a copy or a move. */
  readonly from?: string;
  /** It is an archive of `from`, which comes back when it is unpacked in this folder. */
  readonly unpacksIn?: string;
  /** It keeps the owner and mode that it had at `from`. */
  readonly keepsAttributes?: boolean;
  /** It leaves alone what is there already. */
  readonly keepsExisting?: boolean;
  /** The command copies files alone, as cp does with no -r. */
  readonly skipsFolders?: boolean;
  /** It adds to a file that may be there already. */
  readonly appends?: boolean;
  readonly content?: Document;
}

export interface AttributeChange extends OnPath {
  readonly type: 'attributes';
  /** The word that gives the owner, group or mode. */
  readonly spec: Arg;
  readonly owner?: string;
  readonly group?: string;
  readonly mode?: string;
  readonly recursive: boolean;
  /** Set where find limits it to one kind. */
  readonly only?: 'file' | 'folder';
}

export interface Download {
  readonly type: 'download';
  readonly from: 'url' | 'git' | 'pip' | 'npm' | 'opkg';
  /** The address, or the name of what is installed. */
  readonly what: Arg;
  /** The word only leads to what is fetched: it is a file that lists it, or a verb such as "pull". */
  readonly isIndirect?: boolean;
}

export interface AccountChange {
  readonly type: 'account';
  readonly change: 'add' | 'remove' | 'modify';
  readonly kind: 'user' | 'group';
  readonly name?: string;
  readonly at: Place;
}

/** A signal that is more than a test of whether the process is there. */
export interface Signal {
  readonly type: 'signal';
  /** How `target` picks the processes. "pattern" is matched against their names, "command-line" against all their words. */
  readonly by: 'pid' | 'pid-file' | 'program' | 'name' | 'pattern' | 'command-line';
  readonly target: Arg;
}

export type Action =
  | Command
  | Create
  | AttributeChange
  | Download
  | AccountChange
  | Signal
  /** Changes what is there already: a file by sed -i, or a folder by unpacking into it. */
  | (OnPath & { readonly type: 'edit'; readonly args: readonly Arg[] })
  | (OnPath & { readonly type: 'remove'; readonly recursive: boolean })
  | (OnPath & { readonly type: 'link'; readonly target: string; readonly isForced: boolean })
  /** Needs the path to exist. "probe" only asks whether it does, and "mention" is an argument of unknown meaning. */
  | (OnPath & {
      readonly type: 'use';
      readonly how: 'execute' | 'interpret' | 'source' | 'read' | 'probe' | 'mention';
      /** A probe's test, such as -d. */
      readonly operator?: string;
    })
  /** Is about to write into this folder, and will not make it. */
  | (OnPath & { readonly type: 'need-folder' })
  /** Gives a variable a path among the apps' homes. */
  | (OnPath & { readonly type: 'name-home'; readonly variable: string })
  /** Runs code that may make any file: an app's program, a container, or a script that cannot be read. */
  | { readonly type: 'unseen'; readonly command?: Command }
  /** Reads a command's status under -e, which has ended the script if that status was a failure. */
  | { readonly type: 'read-status'; readonly at: Place; readonly isProbe: boolean; readonly isRecovery: boolean }
  /** An exit or a return. `status` is absent where it passes on that of the command before it. */
  | { readonly type: 'leave'; readonly jump: 'exit' | 'return'; readonly status?: Arg }
  /** The run ends with a failure on the path that was walked to its end. */
  | { readonly type: 'fail' }
  /** Takes APKG_PKG_DIR from the environment. */
  | { readonly type: 'trust-home'; readonly at: Place }
  /** A case or a test that picks out the run's action. */
  | { readonly type: 'dispatch' }
  | { readonly type: 'endless-loop'; readonly at: Place };

export type Effect = Action & Circumstances;
export type EffectOf<Type extends Effect['type']> = Extract<Effect, { readonly type: Type }>;

export function ofType<T extends Action, Type extends Action['type']>(
  actions: readonly T[],
  ...types: readonly Type[]
): Extract<T, { readonly type: Type }>[] {
  const wanted: readonly string[] = types;
  return actions.filter((action): action is Extract<T, { readonly type: Type }> => wanted.includes(action.type));
}

export const valuesOf = (args: readonly Arg[]): string[] => args.map(({ value }) => value);

export const hasArg = ({ args }: Pick<Command, 'args'>, pattern: RegExp): boolean =>
  args.some(({ value }) => pattern.test(value));

/** The word that an action points at. */
export const placeOfAction = (action: Command | OnPath | { readonly at: Place }): Place =>
  'program' in action ? action.program.at : 'arg' in action ? action.arg.at : action.at;
