import { constructUses } from '../../src/analysis/shell/constructs';
import type { Fault, Rule } from '../../src/lint/rule';
import { distinctBy } from '../../src/support/collections';
import { BUSYBOX } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

export const wrongResult: Rule = {
  id: 'scripts/wrong-result',
  severity: 'warning',
  summary: "A script uses something of bash's that BusyBox runs with another result.",
  why: 'Nothing fails, so the mistake shows late or never. docs/busybox.md lists the constructs.',
  authority: BUSYBOX,
  examples: {
    wrong: postInstall('mkdir -p /tmp/notes/{in,out}'),
    right: postInstall('mkdir -p /tmp/notes/in /tmp/notes/out'),
  },
  *check(pkg): Iterable<Fault> {
    const uses = constructUses(pkg).filter(({ construct }) => construct.trouble === 'wrong');
    // Code that no hook reaches is told once for each file.
    for (const { construct, at, isRun } of distinctBy(uses, (use) => (use.isRun ? use : use.at.file))) {
      yield {
        at,
        severity: isRun ? 'warning' : 'notice',
        problem: `ADM's shell, BusyBox ash, runs ${construct.name} without a word, but not as bash does.`,
        advice: construct.advice,
      };
    }
  },
};
