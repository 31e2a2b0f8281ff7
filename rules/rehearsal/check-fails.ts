import { furtherSteps } from '../../src/analysis/verdict/report-steps';
import { withoutPlace } from '../../src/analysis/verdict/last-words';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { groupBy } from '../../src/support/collections';
import { clip, list } from '../../src/support/wording';
import { sh } from '../data/sample-scripts';
import { hooksAlone, ran } from './samples';

const LOCK = '/share/Notes/.lock';
const MOST_LINES = 5;

function checked(hooks: Parameters<typeof hooksAlone>[0], rehearsal: Example['rehearsal'] = {}): Example {
  const example = hooksAlone({ 'post-install.sh': [`touch ${LOCK}`], ...hooks }, rehearsal);
  const files = {
    'asustor-apk.json': '{ "rehearsal": { "check": "test/check.sh" } }\n',
    'test/check.sh': sh(`[ "$1" != uninstall ] || test ! -e ${LOCK}`),
  };
  return { ...example, files: { ...example.files, ...files } };
}

function outputText(output = ''): string {
  const lines = output
    .split('\n')
    .filter((line) => line.trim() !== '')
    .map(withoutPlace);
  return lines.length === 0
    ? 'It printed nothing.'
    : `Its output was ${JSON.stringify(clip(lines.slice(-MOST_LINES).join(' '), 400))}.`;
}

export const checkFails: Rule = {
  id: 'rehearsal/check-fails',
  severity: 'error',
  summary: 'Your own seed or check fails.',
  why: 'The scripts that rehearsal.seed and rehearsal.check name say what "works" means for this app. Where the check fails only after a power cut, it is a warning. It is not reported where the script, or a step before it, needs what the sandbox lacks.',
  authority: 'Your own settings',
  needs: 'rehearsal',
  examples: {
    wrong: checked({}, { 'uninstall check': { status: 1, trace: [ran(2, 'test', '!', '-e', LOCK)] } }),
    right: checked({ 'pre-uninstall.sh': [`rm -f ${LOCK}`] }),
  },
  *check(pkg): Iterable<Fault> {
    const failed = furtherSteps(pkg).filter(
      ({ hook, outcome }) => outcome === 'failed' && (hook === 'seed' || hook === 'check'),
    );
    for (const steps of groupBy(failed, ({ hook, at }) => JSON.stringify([hook, at])).values()) {
      const [{ hook, at, reason = '', output }] = steps;
      const journeys = steps.map(({ journey }) => journey);
      const occasion =
        hook === 'seed'
          ? `before the ${journeys[0] === 'upgrade' ? 'upgrade, on the earlier version' : 'first check, after the install'}`
          : `after the ${list(journeys, 'and')}`;
      if (!at) continue;
      yield {
        at,
        journeys,
        severity: journeys.every((journey) => journey === 'power-cut') ? 'warning' : 'error',
        problem: `Your ${hook} fails here ${occasion}. ${reason} ${outputText(output)}`,
        advice: `Mend the package, or the ${hook} if it expects the wrong thing. To look around at that point, rehearse with --shell.`,
      };
    }
  },
};
