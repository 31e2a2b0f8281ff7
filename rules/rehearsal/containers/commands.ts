// The docker commands that a rehearsal saw.
import { placeOfCommand } from '../../../src/analysis/rehearsed/steps';
import { dockerCallOf } from '../../../src/analysis/shell/commands/docker';
import type { TracedCommand } from '../../../src/analysis/verdict/commands';
import type { JudgedStep } from '../../../src/analysis/verdict/judge';
import type { Package } from '../../../src/package/package';
import type { Place } from '../../../src/package/place';

export const hasVerb = ({ command }: TracedCommand, ...verbs: readonly string[]): boolean =>
  verbs.includes(dockerCallOf(command)?.verb ?? '');

export const makesContainer = (one: TracedCommand): boolean =>
  hasVerb(one, 'run', 'create', 'up') && /^(container|compose)$/.test(dockerCallOf(one.command)?.object ?? '');

/** No image runs, so what such a command would have done or said is not known. */
export const reachesInside = (one: TracedCommand): boolean =>
  hasVerb(one, 'exec', 'logs', 'cp') ||
  (hasVerb(one, 'run') && dockerCallOf(one.command)?.options.has('--rm') === true);

export const mentions = ({ words, assignments }: TracedCommand, text: string): boolean =>
  [...assignments, ...words].some((word) => word.includes(text));

/** The step's first command that mentions `text` among those that `mayBeIt`, or else the first of those. */
export function placeIn(
  pkg: Package,
  step: JudgedStep,
  mayBeIt: (command: TracedCommand) => boolean,
  text: string,
): Place {
  const commands = step.commands.filter(mayBeIt);
  return placeOfCommand(pkg, step, commands.find((command) => mentions(command, text)) ?? commands[0]);
}
