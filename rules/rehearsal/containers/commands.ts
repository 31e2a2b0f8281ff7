// The docker commands that a rehearsal saw.
import { isDocker } from '../../../src/analysis/rehearsed/docker';
import type { Package } from '../../../src/package/package';
import type { Place } from '../../../src/package/place';
import type { RanCommand, Scene } from '../../../src/package/rehearsal-record';
import { placeOf } from '../scenes';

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
