import { uncheckedIn } from '../../src/analysis/unchecked';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { postInstall } from '../data/sample-scripts';

const calling = (depth: number): Example =>
  postInstall(
    ...Array.from({ length: depth }, (_, level) => `step${level}() { step${level + 1}; }`),
    `step${depth}() { echo Ready; }`,
    'step0',
  );

export const unchecked: Rule = {
  id: 'analysis/unchecked',
  severity: 'warning',
  summary: 'A file is past a limit of the analysis, so a part of it was not checked.',
  why: 'Limits keep the time of a check in proportion to the package. They are far above what real packages reach. Where one is met, that file may have faults that are not reported.',
  authority: 'The limits of asustor-apk itself',
  runsLast: true,
  examples: { wrong: calling(24), right: calling(2) },
  *check({ tree }): Iterable<Fault> {
    for (const { at, cause, advice } of uncheckedIn(tree))
      yield { at, problem: `${cause}, so a part of it was not checked, and faults there are not reported.`, advice };
  },
};
