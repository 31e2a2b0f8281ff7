// Kinds of command that depend on the arguments as well as the program.
import type { Command } from '../effects';
import { isKnown } from '../values/value';
import { dockerCallOf } from './docker';
import type { Surroundings } from './recorder';
import { hasTrait, optionsOf, programNamed } from './table';

/** Whether a command that is not followed may make files that its words do not name. */
export function mayMakeAnyFile(command: Command, surroundings: Surroundings): boolean {
  const verb = dockerCallOf(command)?.verb;
  if (verb !== undefined) return !isKnown(verb) || /^(run|start|restart|up|exec|cp)$/.test(verb);
  return hasTrait(command.name, 'opaque') || surroundings.isOwn(command.path ?? '');
}

/** Whether a command changes the NAS in a way that neither its actions nor the facts about containers describe. */
export function changesMore(command: Command): boolean {
  const call = dockerCallOf(command);
  if (!call)
    return programNamed(command.name).changes?.test(command.args.map(({ value }) => ` ${value}`).join('')) ?? false;
  const { object, verb } = call;
  const isGeneral = /^(build|cp|import|install|load|login|prune)$/.test(verb) || object === 'swarm';
  return !isKnown(verb) || isGeneral || (object === 'network' && verb === 'create');
}

/** Whether a command asks a question, so that its failure is an answer. */
export function isProbe(command: Command): boolean {
  const { name, args } = command;
  if (name === 'start-stop-daemon') return optionsOf(command).has('-t', '-T', '--test', '--status');
  if (hasTrait(name, 'docker')) return /^(inspect|info|version)$/.test(dockerCallOf(command)?.verb ?? '');
  return hasTrait(name, 'probe') || (name.includes('kill') && args.some(({ value }) => value === '-0'));
}
