// The docker commands that a rehearsal saw.
import { DOCKER } from '../../../src/adm/apps';
import type { Package } from '../../../src/package/package';
import type { Place } from '../../../src/package/place';
import type { RanCommand, Scene } from '../../../src/package/rehearsal-record';
import { nameOf } from '../../../src/support/paths';
import { placeOf } from '../scenes';

/** Whether it runs docker or Compose with one of these words, such as "exec". */
export function isDocker({ words }: RanCommand, verbs: readonly string[]): boolean {
  const start = words.findIndex((word) => DOCKER.programs.includes(nameOf(word)));
  return start >= 0 && words.slice(start + 1).some((word) => verbs.includes(word));
}

export const makesContainer = (command: RanCommand): boolean =>
  isDocker(command, ['run', 'create', 'up']) && !isDocker(command, ['network', 'volume']);

/** No image runs, so what such a command would have done or said is not known. */
export const reachesInside = (command: RanCommand): boolean => isDocker(command, ['exec', 'logs', 'cp', '--rm']);

export const mentions = ({ words }: RanCommand, text: string): boolean => words.some((word) => word.includes(text));

/** The scene's first command that mentions `text` among those that `mayBeIt`, or else the first of those. */
export function placeIn(pkg: Package, scene: Scene, mayBeIt: (command: RanCommand) => boolean, text: string): Place {
  const commands = scene.commands.filter(mayBeIt);
  return placeOf(pkg, scene, commands.find((command) => mentions(command, text)) ?? commands[0]);
}
