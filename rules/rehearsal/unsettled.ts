import { inHook } from '../../src/analysis/rehearsed/steps';
import type { Edge } from '../../src/analysis/verdict/causes';
import { checklistSteps } from '../../src/analysis/verdict/checklist';
import { judgedSteps } from '../../src/analysis/verdict/judge';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Step } from '../../src/package/rehearsal-record';
import { groupBy } from '../../src/support/collections';
import { list } from '../../src/support/wording';
import { hooksAlone, ran } from './samples';
import { REHEARSED } from './wording';

function remedyFor({ remedy, address }: Edge): string {
  if (remedy === 'download') {
    const isUrl = address?.includes('://') === true;
    return isUrl
      ? `Let the sandbox reach that host with --allow-host, or give it the file in asustor-apk.json:\n"rehearsal": { "downloads": { ${JSON.stringify(address)}: "PATH/OF/THE/FILE" } }`
      : `Let the sandbox reach ${address ?? 'the host'} with --allow-host, or give it the files with rehearsal.downloads in asustor-apk.json. Both need a name, and port 80 or 443.`;
  }
  return {
    'other-app':
      'If another app provides it, install that first with --with, or rehearse-with in the action. Otherwise try these steps on a NAS.',
    build: 'If a build adds it, rehearse what the build gives.',
    processor: 'Rehearse it on a machine with that processor, such as an arm runner.',
    seed: 'Let a script make it as a user would, and name that in rehearsal.seed in asustor-apk.json.',
    time: 'Raise --timeout, or rehearse-timeout in the action.',
    nas: 'Try these steps on a NAS. If the app can do without it, say so with "|| true".',
  }[remedy];
}

const stepsText = (steps: readonly Pick<Step, 'journey' | 'hook' | 'action'>[]): string =>
  list(
    [...groupBy(steps, ({ journey }) => journey)].map(
      ([journey, own]) => `${journey} (${[...new Set(own.map(({ hook, action }) => action ?? hook))].join(', ')})`,
    ),
    'and',
  );

const needing = (rest: string): Record<string, string[]> => ({
  'post-install.sh': [`smartctl --scan${rest}`, 'exit 0'],
});

export const unsettled: Rule = {
  id: 'rehearsal/unsettled',
  severity: 'notice',
  summary: 'A step needs something that the sandbox lacks, so the rehearsal could not check it.',
  why: 'A package with an unsettled step may be broken in a way that nobody has seen. Set this rule to "error" to pass only the packages that were rehearsed to the end.',
  authority: REHEARSED,
  needs: 'rehearsal',
  examples: {
    wrong: hooksAlone(needing(''), {
      'install post-install.sh': {
        trace: [ran(2, 'smartctl', '--scan'), { ...ran(3, 'exit', '0'), lastStatus: 127 }],
        absent: ['smartctl'],
      },
    }),
    right: hooksAlone(needing(' || true')),
  },
  *check(pkg): Iterable<Fault> {
    const steps = judgedSteps(pkg);
    const last = steps.at(-1);
    const skipped = checklistSteps(pkg).filter(({ outcome, status }) => outcome === 'skipped' && status === undefined);
    const met = steps.flatMap((step) => (step.edge ? { step, edge: step.edge } : []));
    for (const group of groupBy(met, ({ edge }) => JSON.stringify([edge.reason, edge.at])).values()) {
      const [{ step, edge }] = group;
      const unchecked = [...group.map((one) => one.step), ...(group.some((one) => one.step === last) ? skipped : [])];
      yield {
        at: step.isOtherVersion ? inHook(pkg, step.hook) : edge.at,
        problem: `${step.isOtherVersion ? 'In the earlier version: ' : ''}${edge.reason} So these steps went unchecked: ${stepsText(unchecked)}.`,
        advice: remedyFor(edge),
      };
    }
    const [first] = skipped;
    if (!first || last?.edge || (last?.trouble && !last.isOtherVersion)) return;
    yield {
      at: inHook(pkg, first.hook),
      problem: `${first.reason ?? ''} So these steps went unchecked: ${stepsText(skipped)}.`,
      advice: last?.isOtherVersion ? 'Upgrade from a version that installs.' : 'Try these steps on a NAS.',
    };
  },
};
