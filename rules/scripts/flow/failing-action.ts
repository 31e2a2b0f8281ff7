import { effectsIn, shellOf } from '../../../src/analysis/shell/life-cycle';
import { isKnown } from '../../../src/analysis/shell/values/value';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { guide } from '../../data/authorities';
import { startStopWith } from '../../data/sample-scripts';

const stopping = (last: string): Example =>
  startStopWith('  start) /usr/local/AppCentral/notes/bin/notesd & ;;', `  stop) killall notesd; ${last} ;;`);

export const failingAction: Rule = {
  id: 'scripts/failing-action',
  severity: 'warning',
  summary: 'start-stop.sh always ends with a failure when it is asked to start, or to stop.',
  why: 'ADM is told that the app could not be started or stopped, even when all went well. A failure that depends on anything is accepted.',
  authority: guide('3.1.1'),
  examples: { wrong: stopping('exit 1'), right: stopping('exit 0') },
  *check(pkg): Iterable<Fault> {
    if (!shellOf(pkg).isComplete) return;
    const reported = new Set<number | undefined>();
    for (const action of ['start', 'stop'] as const) {
      const effects = effectsIn(pkg, 'upgrade', { hook: 'start-stop.sh', action });
      // An action that falls through to the usage message is scripts/start-stop-actions's.
      if (effects.at(-1)?.type !== 'fail' || !effects.some(({ type }) => type === 'dispatch')) continue;
      const ways = effects.filter((effect) => effect.type === 'leave');
      const last = ways.findLast(({ status }) => status && isKnown(status.value)) ?? ways.at(-1);
      const maySucceed = ways.some(
        ({ jump, status, via, isConditional }) =>
          jump === 'exit' && !via && isConditional && !/^[1-9]\d*$/.test(status?.value ?? ''),
      );
      if (maySucceed || !last?.status || last.status.value === '0') continue;
      if (reported.has(last.status.at.start)) continue;
      reported.add(last.status.at.start);
      yield {
        at: last.status.at,
        problem: `Every "${action}" ends here with a failure, so ADM assumes that the app did not ${action}.`,
        advice: `End with 0 once the app has ${action === 'stop' ? 'stopped' : 'started'}.`,
      };
    }
  },
};
