import { stepName } from '../../report/rehearsal';
import { rehearseResults } from '../../run/rehearse';
import { interruptibly } from '../../support/interrupt';
import type { CheckFlags } from '../flags';
import { progressLine } from '../progress';
import { baselineFilter, report } from '../reporting';
import { lintPaths } from './lint';

export interface RehearseFlags extends CheckFlags {
  readonly fix?: boolean;
  readonly timeout?: number;
}

export async function rehearse(paths: readonly string[], flags: RehearseFlags): Promise<void> {
  const applyBaseline = await baselineFilter(flags, paths);
  const linted = await lintPaths(paths, flags);
  const progress = progressLine(process.stderr, 'each');
  progress.show(() => 'Rehearsing…');
  const results = await interruptibly((signal) =>
    rehearseResults(linted, {
      timeoutSeconds: flags.timeout,
      signal,
      onStep: ({ path }, step) =>
        progress.show(() => `Rehearsing ${path}: ${step.journey}, ${stepName(step)} ${step.outcome}`),
    }).finally(progress.clear),
  );
  await report(results.map(applyBaseline), flags);
}
