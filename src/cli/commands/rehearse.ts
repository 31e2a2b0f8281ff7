import type { ShellOptions } from '../../rehearsal/shell';
import { stepName } from '../../report/rehearsal';
import { rehearseResults } from '../../run/rehearse';
import { interruptibly } from '../../support/interrupt';
import { printable } from '../../support/wording';
import { progressLine, type ProgressLine } from '../progress';
import type { RehearseFlags } from '../rehearse-flags';
import { baselineFilter, report } from '../reporting';
import { lintPaths } from './lint';

/** With a report that programs read, standard output holds nothing else. */
function shellFor({ format }: RehearseFlags, progress: ProgressLine): ShellOptions {
  const greet: ShellOptions['greet'] = (failed, lines) => {
    const where = failed
      ? [`A shell in the sandbox, where ${failed.journey} failed at ${stepName(failed)}. ${failed.reason ?? ''}`]
      : [];
    progress.clear();
    for (const line of [...where, ...lines]) process.stderr.write(`${printable(line)}\n`);
  };
  return {
    input: process.stdin,
    output: format === 'text' && (process.stdout.isTTY || !process.stdin.isTTY) ? process.stdout : process.stderr,
    greet,
  };
}

export async function rehearse(paths: readonly string[], flags: RehearseFlags): Promise<void> {
  const applyBaseline = await baselineFilter(flags, paths);
  const linted = await lintPaths(paths, flags);
  const progress = progressLine(process.stderr, 'each');
  progress.show(() => 'Rehearsing…');
  const results = await interruptibly((signal) =>
    rehearseResults(linted, {
      timeoutSeconds: flags.timeout,
      with: flags.with,
      hosts: flags.allowHost,
      shell: flags.shell ? shellFor(flags, progress) : undefined,
      signal,
      onStep: ({ path }, step) =>
        progress.show(() => `Rehearsing ${path}: ${step.journey}, ${stepName(step)} ${step.outcome}`),
    }).finally(progress.clear),
  );
  await report(results.map(applyBaseline), flags);
}
