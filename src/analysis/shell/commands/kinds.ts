// Kinds of command that depend on the arguments as well as the program.
import type { Command } from '../effects';
import { isKnown } from '../values/value';
import { dockerCallOf } from './docker';
import type { Surroundings } from './recorder';
import { hasTrait, optionsOf } from './table';

/** Whether a command that is not followed may make files that its words do not name. */
export function mayMakeAnyFile(command: Command, surroundings: Surroundings): boolean {
  const verb = dockerCallOf(command)?.verb;
  if (verb !== undefined) return !isKnown(verb) || /^(run|start|restart|up|exec|cp)$/.test(verb);
  return hasTrait(command.name, 'opaque') || surroundings.isOwn(command.path ?? '');
}

/** Whether a command asks a question, so that its failure is an answer. */
export function isProbe(command: Command): boolean {
  const { name, args } = command;
  if (name === 'start-stop-daemon') return optionsOf(command).has('-t', '-T', '--test', '--status');
  if (hasTrait(name, 'docker')) return /^(inspect|info|version)$/.test(dockerCallOf(command)?.verb ?? '');
  return hasTrait(name, 'probe') || (name.includes('kill') && args.some(({ value }) => value === '-0'));
}
