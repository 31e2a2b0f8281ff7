// What an uninstall leaves in Docker, for the three rules that report it.
import { hasUnrunCode, inHook } from '../../../src/analysis/rehearsed/steps';
import { dockerCallOf } from '../../../src/analysis/shell/commands/docker';
import { judgedSteps } from '../../../src/analysis/verdict/judge';
import type { DockerState } from '../../../src/package/docker-record';
import type { Package } from '../../../src/package/package';
import type { Place } from '../../../src/package/place';
import { quote } from '../../../src/support/wording';
import { someOf } from '../wording';
import { hasVerb, placeIn } from './commands';

/** Whether Docker holds a certain thing. */
export type Holds = (docker: DockerState) => boolean;

/** Docker as the uninstall left it. Undefined where a failure or an edge kept it from removing something. */
export function dockerAfterUninstall(pkg: Package): DockerState | undefined {
  const steps = judgedSteps(pkg).filter(({ journey }) => journey === 'uninstall');
  const isWhole =
    steps.at(-1)?.hook === 'post-uninstall.sh' &&
    !steps.some(({ trouble, action }) => trouble && !action) &&
    !hasUnrunCode(pkg, steps) &&
    !steps.some(({ undone }) =>
      undone.some((action) => action.type === 'command' && /^(rm|down|prune)$/.test(dockerCallOf(action)?.verb ?? '')),
    );
  return isWhole ? steps.at(-1)?.after.docker : undefined;
}

/** Whether this package made it, and not the version that the upgrade started from. */
export function isOwn(pkg: Package, holds: Holds): boolean {
  return !judgedSteps(pkg).find(({ after }) => holds(after.docker))?.isOtherVersion;
}

/** The hook that should have removed it or, where there is none, the command that made it. */
export function leftoverPlace(pkg: Package, holds: Holds, name: string): Place {
  const step = judgedSteps(pkg).find(({ after }) => holds(after.docker));
  const hasHook = judgedSteps(pkg).some(({ journey, action, run }) => journey === 'uninstall' && !action && run);
  if (hasHook || !step) return inHook(pkg, 'pre-uninstall.sh', 'post-uninstall.sh');
  return placeIn(pkg, step, (command) => hasVerb(command, 'run', 'create', 'up', 'pull'), name);
}

export function named(noun: string, names: readonly string[]): string {
  return `the ${noun}${names.length > 1 ? 's' : ''} ${someOf(names.map(quote))}`;
}

/** The names as the arguments of a command to paste. */
export const asArguments = (names: readonly string[]): string => names.slice(0, 10).join(' ');
