// Follows a script into functions, sourced files, other scripts and code in strings.
import { SYSTEM_LIBRARIES } from '../../../adm/folders';
import { readBytes, type FileEntry } from '../../../package/entry';
import { PARSED_FILE_BYTES } from '../../../support/limits';
import { isWithinAny, parentOf } from '../../../support/paths';
import { decode } from '../../../support/text';
import { byteSize } from '../../../support/wording';
import { HEAD_BYTES } from '../../readable-files';
import { hasTrait, optionsOf } from '../commands/table';
import { valuesOf, type Arg, type Command } from '../effects';
import { parseAsAsh, scriptOf, shebangOf, type Script } from '../script';
import { Scope, type Variable } from '../values/scope';
import { isKnown, UNSET } from '../values/value';
import {
  changed,
  CWD,
  emit,
  ERREXIT,
  pathOf,
  setPositional,
  UMASK,
  type Context,
  type Outcome,
  type Shell,
} from './context';

const MOST_NESTED_CALLS = 24;

/** A script may call itself once, as "restart" does; deeper recursion adds nothing new. */
function mayEnter(callee: object, { callers, world, file }: Context): boolean {
  if (callers.filter((caller) => caller === callee).length >= 2) return false;
  if (callers.length < MOST_NESTED_CALLS) return world.mayFollow();
  const cause = `This script nests calls past the limit of ${MOST_NESTED_CALLS} levels`;
  world.giveUp({ file }, cause, 'Call the inner functions or scripts one after another.');
  return false;
}

/** The package's script at a path, where it can be read. */
function scriptFileAt(path: string, { world }: Context): FileEntry | undefined {
  const entry = world.entryAt(path);
  if (entry?.kind === 'file' && entry.size > PARSED_FILE_BYTES && entry.path.endsWith('.sh')) {
    const cause = `This script is past the limit of ${byteSize(PARSED_FILE_BYTES)} for a file that is parsed`;
    world.giveUp({ file: entry.path }, cause, 'Move the data in it to a file of its own.');
  }
  return world.textFileAt(path);
}

const returned = ({ jump, succeeds, output }: Outcome): Outcome => ({
  succeeds,
  output,
  jump: jump === 'exit' ? jump : undefined,
});

export function newShell(isBash: boolean): Shell {
  return {
    isBash,
    functions: new Map(),
    aliases: new Map(),
    exported: new Set(),
    hasUnseenCode: false,
    hasUnseenSettings: false,
    exportsAll: false,
  };
}

export function markUnseenSettings(context: Context): void {
  context.shell.hasUnseenCode = true;
  context.shell.hasUnseenSettings = true;
  emit(context, { type: 'unseen' });
}

/** Undefined where no function has that name. */
export function callFunction(name: string, args: readonly Arg[], context: Context): Outcome | undefined {
  const definition = context.shell.functions.get(name);
  if (!definition) return undefined;
  const { node, origin } = definition;
  if (name === context.run.action) emit(context, { type: 'dispatch' });
  if (!mayEnter(node, context)) return {};
  const hidden = new Map<string, Variable>();
  const restore = setPositional(context.scope, valuesOf(args));
  const inner = changed(context, { ...origin, hidden, callers: [...context.callers, node] });
  const outcome = context.executeNode(node.body, inner);
  restore();
  for (const [variableName, variable] of hidden) context.scope.set(variableName, variable);
  return returned(outcome);
}

export function enterScript(script: Script, context: Context): Outcome {
  const isReached = context.run.hook !== undefined && context.world.isAsShipped(script.path);
  context.world.admit(script, { isReached, isReadByAsh: !context.shell.isBash });
  if (!mayEnter(script, context)) return {};
  const inner = changed(context, { file: script.path, pinned: undefined, callers: [...context.callers, script] });
  return returned(context.execute(script.ast.commands, inner));
}

export function source([file, ...args]: readonly Arg[], context: Context): Outcome {
  if (!file) return {};
  const { world, scope } = context;
  const path = pathOf(context, file);
  emit(context, { type: 'use', how: 'source', path, arg: file });
  // With no cd before it, a relative name can only mean the file beside the script.
  const beside = isKnown(scope.value(CWD))
    ? path
    : world.resolve(`${world.home}/${parentOf(context.file)}`, file.value);
  const entry = scriptFileAt(beside, context);
  if (isWithinAny(path, SYSTEM_LIBRARIES)) context.shell.hasUnseenCode = true;
  else if (!entry || world.wasWritten(path) || scriptOf(world.tree, entry).errors.length > 0)
    markUnseenSettings(context);
  if (!entry) {
    const written = world.contentAt(path);
    return written ? returned(evaluate({ value: written.text, at: file.at }, context)) : {};
  }
  const restore = args.length > 0 ? setPositional(scope, valuesOf(args)) : undefined;
  const outcome = enterScript(scriptOf(world.tree, entry), context);
  restore?.();
  return outcome;
}

/** Runs the code in a string, as eval and sh -c do. */
export function evaluate({ value, at }: Arg, context: Context): Outcome {
  const { ast, errors } = parseAsAsh(value);
  context.world.spend(value.length >> 3);
  // The first word may be any command, or set any variable, as in eval "port_$name=80".
  if (errors.length > 0 || !isKnown(/^[^\s=]+=/.exec(value)?.[0] ?? value.charAt(0))) markUnseenSettings(context);
  if (errors.length > 0 || !mayEnter(ast, context)) return {};
  return context.execute(ast.commands, changed(context, { pinned: at, callers: [...context.callers, ast] }));
}

/** The context of a new shell process, which sees only what was exported. */
function childOf(command: Command, isBash: boolean, args: readonly Arg[], name: string, context: Context): Context {
  const [shell, scope] = [newShell(isBash), new Scope()];
  context.world.spend(context.shell.exported.size >> 2);
  for (const variable of [...context.shell.exported, CWD, UMASK]) {
    scope.set(variable, context.scope.get(variable) ?? UNSET);
    shell.exported.add(variable);
  }
  for (const { value } of command.assignments) {
    const [variable = ''] = value.split('=', 1);
    scope.set(variable, value.slice(variable.length + 1));
    shell.exported.add(variable);
  }
  shell.hasUnseenCode = context.shell.hasUnseenCode;
  shell.hasUnseenSettings = context.shell.hasUnseenSettings;
  scope.set('0', name);
  setPositional(scope, valuesOf(args));
  return changed(context, { shell, scope, hidden: undefined, isTested: false, via: command });
}

export const exited = ({ succeeds, output }: Outcome): Outcome => ({ succeeds, output });

function runByShell(command: Command, context: Context): Outcome | undefined {
  const options = optionsOf(command);
  const [first, ...args] = options.operands;
  const isBash = command.name === 'bash';
  if (!first || options.has('-n', '-s')) return undefined;
  const child = (given: readonly Arg[], name: string): Context => {
    const inner = childOf(command, isBash, given, name, context);
    if (options.has('-e')) inner.scope.set(ERREXIT, 'on');
    return inner;
  };
  if (options.has('-c')) return exited(evaluate(first, child(args.slice(1), command.name)));
  const path = pathOf(context, first);
  emit(context, { type: 'use', how: 'interpret', path, arg: first });
  const file = scriptFileAt(path, context);
  return file && exited(enterScript(scriptOf(context.world.tree, file), child(args, path)));
}

/** Follows a command into one of the package's shell scripts. Undefined where it leads to none. */
export function runScript(command: Command, context: Context): Outcome | undefined {
  if (!context.world.mayFollow()) return undefined;
  if (hasTrait(command.name, 'shell')) return runByShell(command, context);
  const file = command.path === undefined ? undefined : scriptFileAt(command.path, context);
  if (!file) return undefined;
  const shebang = shebangOf(decode(readBytes(file, 0, HEAD_BYTES)).text);
  if (shebang ? !hasTrait(shebang.name, 'shell') : !file.path.endsWith('.sh')) return undefined;
  const child = childOf(command, shebang?.name === 'bash', command.args, command.path ?? '', context);
  if (shebang?.exitsOnError) child.scope.set(ERREXIT, 'on');
  return exited(enterScript(scriptOf(context.world.tree, file), child));
}
