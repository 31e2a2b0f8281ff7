import type { RanCommand } from '../../package/rehearsal-record';
import { commandFrom } from '../shell/commands/actions';
import { dockerCallOf } from '../shell/commands/docker';

/** Whether it runs docker or Compose with one of these as its object, its verb or an option. */
export function isDocker({ words, file }: RanCommand, names: readonly string[]): boolean {
  const call = dockerCallOf(commandFrom(words, { file }));
  return call !== undefined && (names.includes(call.object) || names.includes(call.verb) || call.options.has(...names));
}
