import { effectsOf, walkedScripts } from '../../../src/analysis/shell/life-cycle';
import { spanIn } from '../../../src/analysis/shell/script';
import type { Fault, Rule } from '../../../src/lint/rule';
import type { Package } from '../../../src/package/package';
import { distinctByPlace, type Place } from '../../../src/package/place';
import { groupBy } from '../../../src/support/collections';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

/** From this many on, the script was not written for -e at all. */
const MANY = 3;

function whereSwitchedOn(pkg: Package, file: string): Place | undefined {
  const script = walkedScripts(pkg).find(({ path }) => path === file);
  if (script?.shebang?.exitsOnError) return { file, start: 0, end: script.shebang.length };
  const set = script?.nodes.find(
    (node) =>
      node.type === 'Command' &&
      node.name?.text === 'set' &&
      node.args.some(({ text }) => /^-[a-z]*e|^errexit$/.test(text)),
  );
  return set && spanIn(file, set);
}

export const statusUnderE: Rule = {
  id: 'scripts/status-under-e',
  severity: 'warning',
  summary: "A script that runs under -e looks at a command's status on the next line.",
  why: 'With "#!/bin/sh -e" or "set -e", the shell exits as soon as the command fails, so the next line only ever sees success. It is a notice where the script would have given up anyway, and only its message is lost.',
  authority: PUBLIC_PACKAGES,
  installerErrors: [-154],
  examples: {
    wrong: postInstall('set -e', 'pidof notesd', 'if [ $? -eq 0 ]; then killall notesd; fi'),
    right: postInstall('set -e', 'if pidof notesd; then killall notesd; fi'),
  },
  *check(pkg): Iterable<Fault> {
    const reads = distinctByPlace(effectsOf(pkg, 'read-status'));
    const advice = 'Test the command itself, as in "if COMMAND; then", or write "status=0; COMMAND || status=$?".';
    for (const [file, group] of groupBy(reads, ({ at }) => at.file)) {
      const harmful = group.filter(({ isProbe, isRecovery }) => isProbe || isRecovery);
      const source = harmful.length >= MANY ? whereSwitchedOn(pkg, file) : undefined;
      if (source) {
        yield {
          at: source,
          problem: `In ${harmful.length} places this script expects a command to fail and looks at its status, but -e ends the script at the first such failure.`,
          advice: 'Remove the -e, or test each command itself, as in "if COMMAND; then".',
        };
        continue;
      }
      const problem =
        'Under -e the script ends here when this fails, so the next line never sees the failure that it looks for.';
      for (const { at } of harmful) yield { at, problem, advice };
      if (harmful.length === 0) yield { at: group[0].at, severity: 'notice', problem, advice };
    }
  },
};
