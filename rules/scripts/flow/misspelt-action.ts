import { misspeltActions } from '../../../src/analysis/misspelt-actions';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { distinctByPlace } from '../../../src/package/place';
import { quote } from '../../../src/support/wording';
import { guide } from '../../data/authorities';
import { startStopWith } from '../../data/sample-scripts';

const restartingOn = (word: string): Example =>
  startStopWith(
    '  start) /usr/local/AppCentral/notes/bin/notesd & ;;',
    '  stop) killall notesd ;;',
    `  ${word}) "$0" stop; "$0" start ;;`,
  );

export const misspeltAction: Rule = {
  id: 'scripts/misspelt-action',
  severity: 'warning',
  summary: 'start-stop.sh waits for a misspelt action, or is called with one.',
  why: 'The branch never runs. A word that is one typo away from a usual action is reported, unless the script handles that action too.',
  authority: guide('3.1.1'),
  examples: { wrong: restartingOn('retsart'), right: restartingOn('restart') },
  *check(pkg): Iterable<Fault> {
    for (const { value, at, meant } of distinctByPlace(misspeltActions(pkg))) {
      yield {
        at,
        problem: `${quote(value)} is not the action "${meant}", so start-stop.sh does not do what is meant here.`,
        advice: `Write "${meant}".`,
      };
    }
  },
};
