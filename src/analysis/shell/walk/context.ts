// The state that the parts of the interpreter hand to each other.
import type { Function as FunctionNode, Statement, SyntaxNode } from 'unbash';
import type { Place } from '../../../package/place';
import { Recorder } from '../commands/recorder';
import type { Action, Arg, Circumstances, Command, ExistenceTest } from '../effects';
import type { Document } from '../values/document';
import { Scope, type Variable } from '../values/scope';
import type { World } from './world';

export interface Outcome {
  /** Absent where it cannot be known. */
  readonly succeeds?: boolean;
  readonly jump?: 'exit' | 'return' | 'break' | 'continue';
  /** Some path through it leaves the loop around it. */
  readonly mayLeave?: boolean;
  readonly output?: Document;
  /** What its success shows, where it is a lone test of existence. Its failure shows the opposite. */
  readonly shows?: ExistenceTest;
  /** What holds for the commands after it, since the other case has jumped away. */
  readonly leaves?: ExistenceTest;
}

/** Which text the nodes in hand were parsed from. */
export interface Origin {
  readonly file: string;
  /** Set for code parsed from a string, as with sh -c: all of it points at that string. */
  readonly pinned?: Place;
}

/** One running shell. A script that is executed gets a new one; one that is sourced does not. */
export interface Shell {
  readonly isBash: boolean;
  readonly functions: Map<string, { readonly node: FunctionNode; readonly origin: Origin }>;
  readonly aliases: Map<string, string>;
  readonly exported: Set<string>;
  /** It ran code that cannot be seen, which may have set any variable. */
  hasUnseenCode: boolean;
  /** Some of that code is not ADM's, and so may have set the script's own variables. */
  hasUnseenSettings: boolean;
  exportsAll: boolean;
  /** Values that its first argument, though not known, is known not to have. */
  argumentIsNot?: readonly string[];
}

export interface Context extends Circumstances, Origin {
  readonly world: World;
  readonly shell: Shell;
  readonly scope: Scope;
  readonly user: string;
  /** Its status decides a condition, so -e does not apply to it. */
  readonly isTested: boolean;
  readonly stdin?: Document;
  readonly feeders: readonly Command[];
  /** Something reads the output, so it is worth working out. */
  readonly captures: boolean;
  /** The functions and scripts under way, to stop recursion. */
  readonly callers: readonly object[];
  /** How deep the interpreter is in the syntax tree, over all calls. */
  readonly depth: number;
  /** What `local` hid in the running function. */
  readonly hidden?: Map<string, Variable>;
  /** Runs statements. It is passed along so that words and commands can call back into the interpreter. */
  readonly execute: (statements: readonly Statement[], context: Context) => Outcome;
  readonly executeNode: (node: SyntaxNode, context: Context) => Outcome;
}

/** A copy with these changes. Spreading gives copies many shapes, which makes every use of them several times slower. */
export function changed(context: Context, changes: Partial<Context>): Context {
  const copy: Context & Record<keyof Context, unknown> = {
    run: context.run,
    isConditional: context.isConditional,
    guard: context.guard,
    isBackground: context.isBackground,
    isTested: context.isTested,
    isTolerated: context.isTolerated,
    via: context.via,
    file: context.file,
    pinned: context.pinned,
    world: context.world,
    shell: context.shell,
    scope: context.scope,
    user: context.user,
    stdin: context.stdin,
    feeders: context.feeders,
    captures: context.captures,
    callers: context.callers,
    depth: context.depth,
    hidden: context.hidden,
    execute: context.execute,
    executeNode: context.executeNode,
  };
  return Object.assign(copy, changes);
}

/** What a subshell sets is not seen outside it. */
export const inSubshell = (context: Context, changes?: Partial<Context>): Context =>
  changed(context, { scope: new Scope(context.scope), hidden: undefined, ...changes });

// Kept among the variables, so that branches and subshells treat them alike. No script can name those with a space.
export const CWD = 'PWD';
/** The process id of the last job that was put in the background. */
export const LAST_JOB = '!';
export const UMASK = ' umask';
/** "on" under set -e. */
export const ERREXIT = ' errexit';
const POSITIONAL = ' arguments';

export function positional(scope: Scope): string[] {
  const packed = scope.value(POSITIONAL);
  return packed === '' ? [] : packed.replace(/^\0/, '').split('\0');
}

/** Sets $1 and the rest. Returns a function that puts the earlier ones back. */
export function setPositional(scope: Scope, values: readonly string[]): () => void {
  const earlier = scope.value(POSITIONAL);
  scope.set(POSITIONAL, values.map((value) => `\0${value}`).join(''));
  return () => scope.set(POSITIONAL, earlier);
}

export function placeOfNode({ file, pinned }: Origin, node: { readonly pos: number; readonly end: number }): Place {
  return pinned ?? { file, start: node.pos, end: node.end };
}

export function emit(context: Context, action: Action): void {
  const { run, isConditional, guard, isBackground, isTolerated, via } = context;
  context.world.record({ run, isConditional, guard, isBackground, isTolerated, via, ...action });
}

export const pathOf = ({ world, scope }: Context, arg: Arg): string => world.resolve(scope.value(CWD), arg.value);

export function processOf({ scope, user }: Context): Pick<Command, 'cwd' | 'user' | 'umask'> {
  const mask = scope.value(UMASK);
  return { cwd: scope.value(CWD), user, umask: /^[0-7]+$/.test(mask) ? parseInt(mask, 8) : undefined };
}

/** For what the shell itself does to files. */
export const recorderOf = (context: Context): Recorder =>
  new Recorder(processOf(context), context.world, (action) => emit(context, action));
