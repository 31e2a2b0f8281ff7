import { HOOKS } from '../../src/adm/life-cycle';
import { inHook } from '../../src/analysis/rehearsed/steps';
import { keyOf, type Edge } from '../../src/analysis/verdict/causes';
import { judgedSteps } from '../../src/analysis/verdict/judge';
import { furtherSteps, reportSteps, type FurtherStep } from '../../src/analysis/verdict/report-steps';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { Setback, Step } from '../../src/package/rehearsal-record';
import { groupBy } from '../../src/support/collections';
import { list } from '../../src/support/wording';
import { hooksAlone, ran } from './samples';
import { REHEARSED } from './wording';

function remedyFor({ remedy, address }: Pick<Edge, 'remedy' | 'address'>, mayBeOptional = false): string {
  if (remedy === 'download') {
    if (address?.includes('/info/refs?service=git-'))
      return 'Let the sandbox reach that host with --allow-host, or rehearse-hosts in the action.';
    const isUrl = address?.includes('://') === true;
    return isUrl
      ? `Let the sandbox reach that host with --allow-host, or give it the file in asustor-apk.json:\n"rehearsal": { "downloads": { ${JSON.stringify(address)}: "PATH/OF/THE/FILE" } }`
      : `Let the sandbox reach ${address ?? 'the host'} with --allow-host, or give it the files with rehearsal.downloads in asustor-apk.json. Both need a name, and port 80 or 443.`;
  }
  return {
    'other-app':
      'If another app provides it, install that first with --with, or rehearse-with in the action. It must start before yours, and link a program that you call by name. Otherwise try these steps on a NAS.',
    build: 'If a build adds it, rehearse what the build gives.',
    processor: 'Rehearse it on a machine with that processor, such as an arm runner.',
    seed: 'Let a script make it as a user would, and name that in rehearsal.seed in asustor-apk.json.',
    time: 'Raise --timeout, or rehearse-timeout in the action.',
    nas: `Try these steps on a NAS.${mayBeOptional ? ' If the app can do without it, say so with "|| true".' : ''}`,
  }[remedy];
}

const stepsText = (steps: readonly Pick<Step, 'journey' | 'hook' | 'action'>[]): string =>
  list(
    [...groupBy(steps, ({ journey }) => journey)].map(
      ([journey, own]) => `${journey} (${[...new Set(own.map(({ hook, action }) => action ?? hook))].join(', ')})`,
    ),
    'and',
  );

const setbackFault = (pkg: Package, whose: string, { step, address }: Setback, so: string, advice: string): Fault => ({
  at: inHook(pkg),
  problem: `${whose}, and its ${step.action ?? step.hook} did not pass. ${step.reason ?? ''} So ${so}.`,
  advice: address ? remedyFor({ remedy: 'download', address }) : advice,
});

/** What went wrong in another app matters only where a step of this package has not passed. */
function* setbackFaults(pkg: Package): Iterable<Fault> {
  const { otherApps = [], earlierSetback } = pkg.rehearsal ?? {};
  const unpassed = reportSteps(pkg).filter(({ outcome }) => outcome !== 'passed');
  for (const { name, setback } of otherApps) {
    if (!setback || unpassed.length === 0) continue;
    const so = `these steps may have gone unchecked: ${stepsText(unpassed)}`;
    yield setbackFault(
      pkg,
      `The app ${name} is installed first`,
      setback,
      so,
      `Rehearse ${name} alone, and mend or settle what that finds.`,
    );
  }
  if (!earlierSetback) return;
  const so = 'the upgrade from it went unchecked, and the package was upgraded from itself';
  yield setbackFault(
    pkg,
    'The earlier version is installed first',
    earlierSetback,
    so,
    'Upgrade from a version that installs.',
  );
}

/** The seed or check that did not end, and so ended the rehearsal. */
const cutShort = (pkg: Package): FurtherStep | undefined =>
  furtherSteps(pkg).find(
    ({ journey, hook, outcome, status }) =>
      journey !== 'power-cut' && hook !== 'icon' && outcome !== 'skipped' && status === undefined,
  );

/** Whether the step at which the rehearsal ended has a finding or a notice of its own. */
function isEndExplained(pkg: Package): boolean {
  const last = judgedSteps(pkg).at(-1);
  if (!last) return pkg.rehearsal?.otherApps?.at(-1)?.setback !== undefined;
  return (cutShort(pkg) ?? last.edge) !== undefined || (last.trouble !== undefined && !last.isOtherVersion);
}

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
    yield* setbackFaults(pkg);
    const skipped = reportSteps(pkg).filter(({ outcome, status }) => outcome === 'skipped' && status === undefined);
    const met = [...steps, ...furtherSteps(pkg)].flatMap((step) => (step.edge ? { step, edge: step.edge } : []));
    for (const group of groupBy(met, ({ edge }) => keyOf(edge)).values()) {
      const [{ step, edge }] = group;
      const earlier = 'isOtherVersion' in step && step.isOtherVersion ? step : undefined;
      const endsAll = skipped.length > 0 && group.some((one) => one.step === (cutShort(pkg) ?? last));
      const unchecked = stepsText(group.map((one) => one.step)) + (endsAll ? ', and all that follow' : '');
      yield {
        at: earlier ? inHook(pkg, earlier.hook) : edge.at,
        problem: `${earlier ? 'In the earlier version: ' : ''}${edge.reason} So these steps went unchecked: ${unchecked}.`,
        advice: remedyFor(edge, !edge.isAnswer && 'run' in step && step.run?.status === 0),
      };
    }
    const [first] = skipped;
    if (!first || isEndExplained(pkg)) return;
    yield {
      at: inHook(pkg, ...HOOKS.filter((hook) => hook === first.hook)),
      problem: `${first.reason ?? ''} So these steps went unchecked: ${stepsText(skipped)}.`,
      advice: last?.isOtherVersion ? 'Upgrade from a version whose hooks end.' : 'Try these steps on a NAS.',
    };
  },
};
