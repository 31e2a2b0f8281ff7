// The commands that change the shell itself.
import type { Place } from '../../../package/place';
import { Options } from '../commands/options';
import { valuesOf, type Arg } from '../effects';
import { Scope, type Variable } from '../values/scope';
import { isKnown, MAYBE_EMPTY, UNKNOWN, UNSET } from '../values/value';
import { evaluate, markUnseenSettings, source } from './calls';
import { evaluateTest } from './conditions';
import {
  changed,
  CWD,
  emit,
  ERREXIT,
  pathOf,
  positional,
  recorderOf,
  setPositional,
  UMASK,
  type Context,
  type Outcome,
} from './context';

type Builtin = (args: readonly Arg[], context: Context) => Outcome | undefined;

const DONE: Outcome = { succeeds: true };

export function assign(context: Context, name: string, variable: Variable, at: Place): void {
  const { scope, shell, world } = context;
  const { value } = variable;
  scope.set(name, variable);
  if (value.includes('/AppCentral/') && value.startsWith('/'))
    emit(context, { type: 'name-home', variable: name, path: world.resolve('/', value), arg: { value, at } });
  if (shell.exportsAll) shell.exported.add(name);
}

const declaring =
  (how: 'export' | 'local' | 'plain'): Builtin =>
  (args, context) => {
    const { scope, shell, hidden } = context;
    for (const { value, at, printedBy } of new Options(args).operands) {
      const [name = ''] = value.split('=', 1);
      // As in `export $(cat .env)`.
      if (!isKnown(name)) markUnseenSettings(context);
      if (how === 'local' && hidden && !hidden.has(name)) hidden.set(name, scope.get(name) ?? { value: UNSET });
      if (name !== value) assign(context, name, { value: value.slice(name.length + 1), printedBy }, at);
      if (how === 'export') shell.exported.add(name);
    }
    return DONE;
  };

const forgetting =
  (valued: string, value: string): Builtin =>
  (args, context) => {
    for (const { value: word } of new Options(args, valued).operands) {
      const name = /^[a-z_]\w*/i.exec(word)?.[0];
      if (name) context.scope.set(name, value);
      if (value === MAYBE_EMPTY && !isKnown(word)) markUnseenSettings(context);
    }
    return {};
  };

const leaving =
  (jump: Outcome['jump']): Builtin =>
  ([status], context) => {
    if (jump === 'exit' || jump === 'return') emit(context, { type: 'leave', jump, status });
    return {
      jump,
      mayLeave: jump !== 'continue',
      succeeds: status && isKnown(status.value) ? status.value === '0' : undefined,
    };
  };

const changeFolder: Builtin = (args, context) => {
  const [folder] = new Options(args).operands;
  const path = folder && folder.value !== '-' ? pathOf(context, folder) : UNKNOWN;
  if (folder) recorderOf(context).use(folder);
  if (folder && !context.isTested) recorderOf(context).needFolder(folder, path);
  context.scope.set(CWD, path);
  // With another way to go on, it is a test. In "cd x && y" it is taken to succeed, so that y is certain.
  const isTest = folder && context.isTested && context.isTolerated && isKnown(path) && !context.world.isFolder(path);
  return isTest ? { shows: { path, arg: folder, operator: '-d', exists: true } } : DONE;
};

const BUILTINS: Readonly<Record<string, Builtin>> = {
  ':': () => DONE,
  true: () => DONE,
  false: () => ({ succeeds: false }),
  '[': (args, context) => (args.at(-1)?.value === ']' ? evaluateTest(args.slice(0, -1), context) : {}),
  test: evaluateTest,
  '.': source,
  source,
  eval(args, context) {
    return args[0] ? evaluate({ at: args[0].at, value: valuesOf(args).join(' ') }, context) : DONE;
  },
  alias(args, { shell }) {
    for (const { value } of args) {
      // One with quotes or operators in it would need parsing.
      const [, name, words] = /^([\w-]+)=([\w./ -]+)$/.exec(value) ?? [];
      if (name && words) shell.aliases.set(name, words);
    }
    return DONE;
  },
  export: declaring('export'),
  local: declaring('local'),
  readonly: declaring('plain'),
  declare: declaring('plain'),
  typeset: declaring('plain'),
  unset: forgetting('', ''),
  read: forgetting('-p -t -n -d -u', MAYBE_EMPTY),
  let: forgetting('', UNKNOWN),
  getopts: (args, context) => forgetting('', UNKNOWN)(args.slice(1, 2), context),
  printf: (args, context) => (args[0]?.value === '-v' ? forgetting('', UNKNOWN)(args.slice(1, 2), context) : undefined),
  exit: leaving('exit'),
  return: leaving('return'),
  break: leaving('break'),
  continue: leaving('continue'),
  cd: changeFolder,
  pushd: changeFolder,
  popd: (_, context) => changeFolder([], context),
  umask([mask], { scope }) {
    if (mask) scope.set(UMASK, mask.value);
    return DONE;
  },
  shift([amount], { scope }) {
    const values = positional(scope);
    const rest = values.slice(Number(amount?.value ?? 1));
    setPositional(scope, rest.length > 0 || values.every(isKnown) ? rest : [UNKNOWN]);
    return DONE;
  },
  set(args, { scope, shell }) {
    const options = new Options(
      args.filter(({ value }) => !value.startsWith('+')),
      '-o',
      true,
    );
    if (options.has('-a') || options.get('-o')?.value === 'allexport') shell.exportsAll = true;
    const errexit = /(?:^| )([-+])(?:[a-z]*e|[a-z]*o errexit)/.exec(valuesOf(args).join(' '))?.[1];
    if (errexit && args[0]?.value !== '--') scope.set(ERREXIT, errexit === '-' ? 'on' : '');
    const setsArguments = args[0] && (!/^[-+]/.test(args[0].value) || args[0].value === '--');
    if (setsArguments) setPositional(scope, valuesOf(options.operands));
    return DONE;
  },
  trap([handler], context) {
    // A handler may run at any later time, so only its functions and commands count, not its place in the order.
    const shell = { ...context.shell, hasUnseenCode: true, hasUnseenSettings: true };
    const later = { shell, scope: new Scope(context.scope), isConditional: true, isTolerated: true, guard: undefined };
    if (handler) evaluate(handler, changed(context, later));
    return DONE;
  },
};

/** Undefined where no builtin has that name. */
export function runBuiltin(name: string, args: readonly Arg[], context: Context): Outcome | undefined {
  return Object.hasOwn(BUILTINS, name) ? BUILTINS[name]?.(args, context) : undefined;
}
