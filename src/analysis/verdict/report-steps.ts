// All the steps of a rehearsal's report: the hooks', what a user does between them, and the power cut.
import { fact, type Package } from '../../package/package';
import { ALL_JOURNEYS, type Step, type StepName, type UserStep } from '../../package/rehearsal-record';
import { hookScript } from '../shell/life-cycle';
import { inHook } from '../rehearsed/steps';
import { lack, type Edge } from './causes';
import { checklistSteps } from './checklist';
import { judgeClick } from './click';
import { judgedSteps, type JudgedStep } from './judge';
import { powerCutOf } from './power-cut';
import { judgeScript } from './scripts';
import type { Verdict } from './user-verdict';

export type FurtherStep = StepName & Verdict;

/** The steps so far of the NAS that the last of them ran on. */
function onLastNas(steps: readonly JudgedStep[]): readonly JudgedStep[] {
  const isFirst = ({ journey, hook }: JudgedStep): boolean => journey === 'install' && hook === 'pre-install.sh';
  return steps.slice(Math.max(0, steps.findLastIndex(isFirst)));
}

function doubtAfter(pkg: Package, steps: readonly JudgedStep[]): Edge | undefined {
  const own = steps.find(({ edge, isOtherVersion }) => edge && !isOtherVersion)?.edge;
  const old = steps.find(
    ({ isOtherVersion, edge, trouble }) =>
      isOtherVersion && (edge ?? trouble) && steps.at(-1)?.isOtherVersion !== false,
  );
  return (
    own ??
    (old && { type: 'edge', at: inHook(pkg, old.hook), ...lack(`The earlier version's ${old.hook} did not pass.`) })
  );
}

function judgeActs(pkg: Package, steps: readonly JudgedStep[], acts: readonly UserStep[]): FurtherStep[] {
  let seed: Verdict | undefined;
  return acts.flatMap((act): FurtherStep[] => {
    const { name, journey } = act;
    const before = onLastNas(steps.slice(0, act.position));
    const doubt = doubtAfter(pkg, before) ?? (name === 'check' ? seed?.edge : undefined);
    const script = name === 'icon' ? undefined : pkg.rehearsal?.scripts?.[name];
    const verdict =
      act.name === 'icon' ? judgeClick(pkg, act, doubt) : script && judgeScript(pkg, script, act, before, doubt);
    if (name === 'seed') seed = verdict;
    if (name === 'check' && verdict?.outcome === 'failed' && seed?.outcome === 'failed')
      return [{ journey, hook: name, outcome: 'skipped', status: verdict.status, reason: 'The seed failed.' }];
    return verdict ? [{ journey, hook: name, ...verdict }] : [];
  });
}

function powerCutSteps(pkg: Package): FurtherStep[] {
  const { powerCut, scripts, ended } = pkg.rehearsal ?? {};
  const name = { journey: 'power-cut', hook: 'start-stop.sh', action: 'start' } as const;
  const { steps, start, verdict } = powerCutOf(pkg);
  if (!powerCut || !start) {
    const isDue = (powerCut ?? ended) !== undefined && (hookScript(pkg, name.hook) ?? scripts?.check);
    const reason = powerCut ? `The install for the power cut did not get through. ${powerCut.ended ?? ''}` : ended;
    return isDue ? [{ ...name, outcome: 'skipped', reason }] : [];
  }
  // The seed is shown with the install. A check fails anyway where the app is down.
  const checks = judgeActs(pkg, steps, powerCut.userSteps).filter(
    ({ hook }) => hook === 'check' && verdict?.outcome !== 'failed',
  );
  return [...(verdict ? [{ ...name, ...verdict }] : []), ...checks];
}

/** The steps that are not among `judgedSteps`. */
export const furtherSteps = fact((pkg): FurtherStep[] => {
  const { userSteps = [], scripts, ended } = pkg.rehearsal ?? {};
  const ran = judgeActs(pkg, judgedSteps(pkg), userSteps);
  const unchecked = ALL_JOURNEYS.filter(
    (journey) => !ran.some((step) => step.journey === journey && step.hook === 'check'),
  );
  const skipped = scripts?.check && ended !== undefined ? unchecked : [];
  return [
    ...ran,
    ...skipped.map((journey): FurtherStep => ({ journey, hook: 'check', outcome: 'skipped', reason: ended })),
    ...powerCutSteps(pkg),
  ];
});

export function reportSteps(pkg: Package): Step[] {
  const further = furtherSteps(pkg).map(({ journey, hook, action, outcome, status, seconds, output, reason }) => ({
    journey,
    hook,
    action,
    outcome,
    status,
    seconds,
    output,
    reason,
  }));
  // The seed of an upgrade has run on the earlier version.
  const isEarly = ({ journey, hook }: Step): boolean => journey === 'upgrade' && hook === 'seed';
  const all = [...further.filter(isEarly), ...checklistSteps(pkg), ...further.filter((step) => !isEarly(step))];
  return [...ALL_JOURNEYS, 'power-cut'].flatMap((journey) => all.filter((step) => step.journey === journey));
}
