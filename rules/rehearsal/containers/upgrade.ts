import type { DockerState } from '../../../src/package/docker-record';
import type { Package } from '../../../src/package/package';
import type { Scene } from '../../../src/package/rehearsal-record';
import { scenesBefore, scenesOf } from '../scenes';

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
