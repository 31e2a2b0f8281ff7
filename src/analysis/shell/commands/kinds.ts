// Kinds of command that depend on the arguments as well as the program.
import { nameOf } from '../../../support/paths';
import type { Command } from '../effects';
import { isKnown } from '../values/value';
import { dockerCallOf, type DockerCall } from './docker';
import type { Surroundings } from './recorder';
import { hasTrait, optionsOf, programNamed } from './table';

const wordsOf = ({ args }: Command): string => args.map(({ value }) => ` ${value}`).join('');

/** Whether a command that is not followed may make files that its words do not name. */
export function mayMakeAnyFile(command: Command, surroundings: Surroundings): boolean {
  const verb = dockerCallOf(command)?.verb;
  if (verb !== undefined) return !isKnown(verb) || /^(run|start|restart|up|exec|cp)$/.test(verb);
  const [, run] = (command.name === 'find' && / -exec(?:dir)? (\S+)/.exec(wordsOf(command))) || [];
  if (run !== undefined) return hasTrait(nameOf(run), 'opaque') || nameOf(run) === 'mkdir';
  return hasTrait(command.name, 'opaque') || surroundings.isOwn(command.path ?? '');
}

/** A removal counts where it takes data, or picks at run time what may be another app's. */
function changesMoreOfDocker({ object, verb, options }: DockerCall): boolean {
  if (verb === 'rm') return object === 'volume' || options.operands.some(({ value }) => !isKnown(value));
  if (verb === 'down') return options.has('-v', '--volumes');
  const isGeneral = /^(build|cp|import|install|load|login|prune)$/.test(verb) || object === 'swarm';
  return !isKnown(verb) || isGeneral || (object === 'network' && verb === 'create');
}

/** The words with which a command changes the NAS in a way that neither actions nor facts about containers describe. */
export function otherChangeOf(command: Command): { readonly words: string; readonly isToFiles: boolean } | undefined {
  const { name } = command;
  const call = dockerCallOf(command);
  if (call) {
    const words = `docker ${call.object} ${call.verb}${call.verb === 'down' ? ' --volumes' : ''}`;
    return changesMoreOfDocker(call) ? { words, isToFiles: false } : undefined;
  }
  const { changesSystem, changesFiles } = programNamed(name);
  const text = (changesSystem ?? changesFiles) ? wordsOf(command) : '';
  const [ofSystem, ofFiles] = [changesSystem, changesFiles].map((pattern) => pattern?.exec(text)?.[0]);
  const part = ofSystem ?? ofFiles;
  return part === undefined ? undefined : { words: `${name} ${part.trim()}`, isToFiles: ofSystem === undefined };
}

/** Whether a command asks a question, so that its failure is an answer. */
export function isProbe(command: Command): boolean {
  const { name, args } = command;
  if (name === 'start-stop-daemon') return optionsOf(command).has('-t', '-T', '--test', '--status');
  if (hasTrait(name, 'docker')) return /^(inspect|info|version)$/.test(dockerCallOf(command)?.verb ?? '');
  return hasTrait(name, 'probe') || (name.includes('kill') && args.some(({ value }) => value === '-0'));
}
