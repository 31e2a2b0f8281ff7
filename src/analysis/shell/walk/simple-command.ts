// Runs one command: its assignments, its words, and then a function, a builtin or a program.
import type { Assignment, Command as CommandNode, Word } from 'unbash';
import { nameOf } from '../../../support/paths';
import { actionsOf, unwrap } from '../commands/actions';
import { hasTrait } from '../commands/table';
import type { Invocation } from '../commands/wrappers';
import { wordsIn } from '../comparisons';
import type { Arg, Command } from '../effects';
import { BASH_BUILTINS } from '../script';
import { Scope } from '../values/scope';
import { bounded, isKnown, UNKNOWN, UNSET } from '../values/value';
import { expandFields, expandText } from '../values/word-expansion';
import { assign, runBuiltin } from './builtins';
import { callFunction, runScript } from './calls';
import { markVariablesChecked } from './conditions';
import { changed, CWD, emit, pathOf, placeOfNode, processOf, recorderOf, type Context, type Outcome } from './context';
import { outputOf } from './output';
import { withRedirects } from './redirects';

const MOST_FEEDERS = 8;

function assignedValue({ name, value, append, index }: Assignment, context: Context): string {
  if (value.type === 'ArrayValue' || index) return UNKNOWN;
  return bounded((append ? context.scope.value(name) : '') + expandText(value, context));
}

function assignmentArg(assignment: Assignment, context: Context): Arg {
  const mark = context.world.effects.length;
  const value = `${assignment.name}=${assignedValue(assignment, context)}`;
  return { value, at: placeOfNode(context, assignment), printedBy: commandsSince(mark, context) };
}

/** The last few commands recorded since there were `mark` effects. */
export function commandsSince(mark: number, { world }: Context): Command[] {
  const recent = world.effects.slice(Math.max(mark, world.effects.length - MOST_FEEDERS * 4));
  return recent.filter((effect) => effect.type === 'command').slice(-MOST_FEEDERS);
}

function locate(program: Arg, context: Context): string | undefined {
  const { world } = context;
  if (program.value.includes('/')) return pathOf(context, program);
  // A bare name is the package's own program where it ships one, since apps link theirs into the PATH.
  const folder = ['bin', 'sbin'].find(
    (name) => world.tree.get(name) && world.entryAt(`${world.home}/${name}/${program.value}`)?.kind === 'file',
  );
  return folder && `${world.home}/${folder}/${program.value}`;
}

function environmentOf({ shell, scope, world }: Context): Map<string, string> {
  world.spend(shell.exported.size >> 2);
  return new Map(world.mayFollow() ? [...shell.exported].map((name) => [name, scope.value(name)]) : []);
}

function looksForBash({ name, args }: Command): boolean {
  return name !== 'which' && hasTrait(name, 'look-up') && BASH_BUILTINS.includes(args.at(-1)?.value ?? '');
}

function runProgram(invocation: Invocation, outer: Context): Outcome {
  const inner = unwrap(invocation, outer.feeders);
  const { wrappers, assignments, user = outer.user, detaches, cwd: moved, pidFile } = inner;
  const [program, ...args] = inner.words;
  if (!program) return {};
  if (pidFile) recorderOf(outer).needFolder(pidFile);
  const context = changed(outer, {
    user,
    scope: moved === undefined ? outer.scope : new Scope(outer.scope),
    isBackground: outer.isBackground || detaches === true,
  });
  const { stdin, feeders, via, scope, shell } = context;
  if (moved !== undefined) scope.set(CWD, outer.world.resolve(scope.value(CWD), moved));
  const [name, path] = [nameOf(program.value), locate(program, context)];
  const environment =
    hasTrait(name, 'docker') || (path && context.run.action === 'start') ? environmentOf(context) : undefined;
  if (environment && shell.hasUnseenCode) environment.set(UNKNOWN, UNKNOWN);
  const { cwd, umask } = processOf(context);
  const command: Command = {
    type: 'command',
    name,
    program,
    path,
    args,
    wrappers,
    assignments,
    cwd,
    user,
    umask,
    stdin,
    feeders,
    environment,
    via,
  };
  emit(context, command);
  if (path && program.value.includes('/')) emit(context, { type: 'use', how: 'execute', path, arg: program });

  let outcome = runScript(command, changed(context, { feeders: [] }));
  if (!outcome) {
    for (const action of actionsOf(command, context.world)) emit(context, action);
    outcome = {
      succeeds: !shell.isBash && looksForBash(command) ? false : name === 'echo' || undefined,
      output: context.captures ? outputOf(command, context) : undefined,
    };
  } else if (/^s?bin\/[^.]+$/.test(context.world.inPackage(path ?? '') ?? '')) {
    // A script among the programs may be a launcher, or a stand-in that the build replaces.
    emit(context, { type: 'unseen', command });
  }
  if (wrappers[0] !== 'exec') return outcome;
  emit(context, { type: 'leave', jump: 'exit' });
  return { ...outcome, jump: 'exit', mayLeave: true };
}

function nameFields(name: Word, context: Context): Arg[] {
  const aliased = context.shell.aliases.get(name.text)?.match(/\S+/g);
  return aliased?.map((value) => ({ value, at: placeOfNode(context, name) })) ?? expandFields(name, context, true);
}

/** Assignments before a function's name hold while it runs. Undefined where no function has that name. */
function callWith(
  assignments: readonly Arg[],
  name: string,
  args: readonly Arg[],
  context: Context,
): Outcome | undefined {
  const { scope, shell } = context;
  if (!shell.functions.has(name)) return undefined;
  const earlier = assignments.map(({ value }) => {
    const [variable = ''] = value.split('=', 1);
    const old = scope.get(variable) ?? UNSET;
    scope.set(variable, value.slice(variable.length + 1));
    shell.exported.add(variable);
    return [variable, old] as const;
  });
  const outcome = callFunction(name, args, context);
  for (const [variable, old] of earlier.reverse()) scope.set(variable, old);
  return outcome;
}

/** A here-document that nothing reads is a comment of many lines. */
const isComment = ({ name, prefix, redirects }: CommandNode): boolean =>
  (name ? name.text === ':' : prefix.every(({ type }) => type !== 'Assignment')) &&
  redirects.length > 0 &&
  redirects.every(({ type }) => type === 'HereDoc');

export function runSimpleCommand(node: CommandNode, outer: Context): Outcome {
  if (isComment(node)) return { succeeds: true };
  const prefix = node.prefix.filter((part) => part.type === 'Assignment');
  if (!node.name) {
    for (const one of prefix) {
      const mark = outer.world.effects.length;
      const value = assignedValue(one, outer);
      // "$DOCKER compose" is as good a guess as $DOCKER is.
      const mayGuess = !isKnown(value) && !/\$\(|`/.test(one.text);
      const guess = mayGuess && one.value.type === 'Word' ? expandText(one.value, outer, true) : undefined;
      assign(outer, one.name, { value, guess, printedBy: commandsSince(mark, outer) }, placeOfNode(outer, one));
    }
    return withRedirects(node.redirects, outer, () => ({
      succeeds: prefix.some(({ text }) => /\$\(|`/.test(text)) ? undefined : true,
    }));
  }

  if (['[', 'test'].includes(node.name.value)) markVariablesChecked(wordsIn(node), outer);
  const mark = outer.world.effects.length;
  const assignments = prefix.map((one) => assignmentArg(one, outer));
  const words = nameFields(node.name, outer);
  for (const arg of node.args) {
    for (const field of arg.type === 'Word' ? expandFields(arg, outer) : [assignmentArg(arg, outer)]) words.push(field);
  }
  outer.world.spend(words.length >> 2);
  const feeders = [...commandsSince(mark, outer), ...outer.feeders].slice(-MOST_FEEDERS);
  const [first, ...args] = words;
  return withRedirects(node.redirects, outer, (context) => {
    if (!first) return {};
    // What feeds an eval matters as much as what feeds a shell.
    if (first.value === 'eval' && feeders.length > 0)
      runProgram({ words, wrappers: [], assignments }, changed(context, { feeders }));
    return (
      callWith(assignments, first.value, args, context) ??
      runBuiltin(first.value, args, context) ??
      runProgram({ words, wrappers: [], assignments }, changed(context, { feeders }))
    );
  });
}
