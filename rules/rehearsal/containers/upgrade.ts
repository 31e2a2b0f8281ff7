import { stepsBefore } from '../../../src/analysis/rehearsed/steps';
import { judgedSteps, type JudgedStep } from '../../../src/analysis/verdict/judge';
import type { DockerState } from '../../../src/package/docker-record';
import type { Package } from '../../../src/package/package';
import { reachesInside } from './commands';

export interface Upgrade {
  readonly before: DockerState;
  readonly after: DockerState;
  readonly steps: readonly JudgedStep[];
}

/** Undefined unless it ran to its end with no hook failing. */
export function upgradeOf(pkg: Package): Upgrade | undefined {
  const steps = judgedSteps(pkg).filter(({ journey }) => journey === 'upgrade');
  const [before, last] = [steps[0] && stepsBefore(pkg, steps[0]).at(-1), steps.at(-1)];
  if (!before || last?.action !== 'start' || steps.some(({ result }) => result?.outcome === 'failed')) return undefined;
  return { before: before.after.docker, after: last.after.docker, steps };
}

/** A program in a container may then have saved the data, and put it back. */
export const upgradeReachesInside = (pkg: Package): boolean =>
  judgedSteps(pkg).some(({ journey, commands }) => journey === 'upgrade' && commands.some(reachesInside));
