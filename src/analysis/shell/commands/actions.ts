// From a command's words to what it does, whether it was read in a script or seen in a trace.
import type { Place } from '../../../package/place';
import { nameOf } from '../../../support/paths';
import type { Action, Command } from '../effects';
import { resolvePath, UNSET } from '../values/value';
import { mention } from './file-commands';
import { mayMakeAnyFile } from './kinds';
import { Recorder, type Surroundings } from './recorder';
import { hasTrait, optionsOf, programNamed } from './table';
import type { Invocation } from './wrappers';

const MOST_WRAPPERS = 8;

/** Looks through nohup, sudo and their like, to the command that they run. */
export function unwrap(invocation: Invocation, feeders: readonly Command[] = []): Invocation {
  const [program, ...args] = invocation.words;
  if (!program || invocation.wrappers.length >= MOST_WRAPPERS) return invocation;
  const name = nameOf(program.value);
  // An unset variable before a command, as in "$SUDO mkdir", is no word at all.
  const inner: Partial<Invocation> | undefined =
    name === UNSET ? { words: args } : programNamed(name).wraps?.(args, feeders);
  if (!inner?.words?.length) return invocation;
  return unwrap(
    {
      words: inner.words,
      wrappers: [...invocation.wrappers, name],
      assignments: [...invocation.assignments, ...(inner.assignments ?? [])],
      user: inner.user ?? invocation.user,
      cwd: inner.cwd ?? invocation.cwd,
      pidFile: inner.pidFile ?? invocation.pidFile,
      detaches: invocation.detaches === true || inner.detaches,
    },
    feeders,
  );
}

/** The command that plain words make, such as a trace has. Leading NAME=value words are its assignments. */
export function commandFrom(plain: readonly string[], at: Place, cwd = '/'): Command {
  const all = plain.map((value) => ({ value, at }));
  const first = plain.findIndex((word) => !/^\w+=/.test(word));
  const start = first < 0 ? plain.length : first;
  const inner = unwrap({ words: all.slice(start), wrappers: [], assignments: all.slice(0, start) });
  const { wrappers, assignments, user = 'root' } = inner;
  const [program = { value: '', at }, ...args] = inner.words;
  const folder = resolvePath(cwd, inner.cwd ?? '.');
  const path = program.value.includes('/') ? resolvePath(folder, program.value) : undefined;
  const name = nameOf(program.value);
  return { type: 'command', name, program, path, args, wrappers, assignments, cwd: folder, user, feeders: [] };
}

/** What a command does, as far as its words tell. It does not follow a script. */
export function actionsOf(command: Command, surroundings: Surroundings): Action[] {
  const actions: Action[] = [];
  const to = new Recorder(command, surroundings, (action) => actions.push(action));
  const { files, acts } = programNamed(command.name);
  const options = optionsOf(command);
  // The package's own "install" is not the system's, but its own Python is still Python.
  const isNamesake = surroundings.isOwn(command.path ?? '') && !hasTrait(command.name, 'opaque');
  if (files && !isNamesake) files(options, to, command);
  else mention(to, command.args);
  acts?.(options, to, command);
  if (mayMakeAnyFile(command, surroundings)) actions.push({ type: 'unseen', command });
  return actions;
}
