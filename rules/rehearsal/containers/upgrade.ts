import type { DockerState } from '../../../src/package/docker-record';
import type { Package } from '../../../src/package/package';
import type { Scene } from '../../../src/package/rehearsal-record';
import { scenesBefore, scenesOf } from '../scenes';
import { reachesInside } from './commands';

export interface Upgrade {
  readonly before: DockerState;
  readonly after: DockerState;
  readonly scenes: readonly Scene[];
}

/** Undefined unless it ran to its end with no hook failing. */
export function upgradeOf(pkg: Package): Upgrade | undefined {
  const scenes = scenesOf(pkg).filter(({ journey }) => journey === 'upgrade');
  const [before, last] = [scenes[0] && scenesBefore(pkg, scenes[0]).at(-1), scenes.at(-1)];
  if (!before || last?.action !== 'start' || scenes.some(({ step }) => step?.outcome === 'failed')) return undefined;
  return { before: before.after.docker, after: last.after.docker, scenes };
}

/** A program in a container may then have saved the data, and put it back. */
export const upgradeReachesInside = (pkg: Package): boolean =>
  scenesOf(pkg).some(({ journey, commands }) => journey === 'upgrade' && commands.some(reachesInside));
