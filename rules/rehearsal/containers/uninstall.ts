// What an uninstall leaves in Docker, for the three rules that report it.
import { isDocker } from '../../../src/analysis/rehearsed/docker';
import type { DockerState } from '../../../src/package/docker-record';
import type { Package } from '../../../src/package/package';
import type { Place } from '../../../src/package/place';
import { quote } from '../../../src/support/wording';
import { inHook, scenesOf, someOf } from '../scenes';
import { placeIn } from './commands';

/** Whether Docker holds a certain thing. */
export type Holds = (docker: DockerState) => boolean;

/** Docker as the uninstall left it. Undefined unless each of its hooks passed. */
export function dockerAfterUninstall(pkg: Package): DockerState | undefined {
  const scenes = scenesOf(pkg).filter(({ journey }) => journey === 'uninstall');
  const isWhole =
    scenes.at(-1)?.hook === 'post-uninstall.sh' && scenes.every(({ step }) => !step || step.outcome === 'passed');
  return isWhole ? scenes.at(-1)?.after.docker : undefined;
}

/** Whether this package made it, and not the version that the upgrade started from. */
export function isOwn(pkg: Package, holds: Holds): boolean {
  return !scenesOf(pkg).find(({ after }) => holds(after.docker))?.isOtherVersion;
}

/** The hook that should have removed it or, where there is none, the command that made it. */
export function leftoverPlace(pkg: Package, holds: Holds, name: string): Place {
  const scene = scenesOf(pkg).find(({ after }) => holds(after.docker));
  const hasHook = scenesOf(pkg).some(({ journey, action, step }) => journey === 'uninstall' && !action && step);
  if (hasHook || !scene) return inHook(pkg, 'pre-uninstall.sh', 'post-uninstall.sh');
  return placeIn(pkg, scene, (command) => isDocker(command, ['run', 'create', 'up', 'pull']), name);
}

export function named(noun: string, names: readonly string[]): string {
  return `the ${noun}${names.length > 1 ? 's' : ''} ${someOf(names.map(quote))}`;
}

/** The names as the arguments of a command to paste. */
export const asArguments = (names: readonly string[]): string => names.slice(0, 10).join(' ');
