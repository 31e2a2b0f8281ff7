// A rehearsal's steps as a report shows them.
import type { Package } from '../../package/package';
import { plannedSteps, stepKey, type RecordedStep, type Step } from '../../package/rehearsal-record';
import { hookScript } from '../shell/life-cycle';
import { judgedSteps } from './judge';

const isShown = ({ journey, isOtherVersion }: RecordedStep): boolean => !(isOtherVersion && journey === 'install');

/** Those that ran, and then those that were skipped. */
export function checklistSteps(pkg: Package): Step[] {
  const [steps, ended] = [judgedSteps(pkg), pkg.rehearsal?.ended];
  const ran = steps.filter(isShown).flatMap(({ result }) => result ?? []);
  if (ended === undefined) return ran;
  const played = new Set(steps.filter(isShown).map(stepKey));
  const skipped = plannedSteps().filter(
    (step) => !played.has(stepKey(step)) && hookScript((step.isOld && pkg.earlier) || pkg, step.hook),
  );
  return [
    ...ran,
    ...skipped.map(({ journey, hook, action }): Step => ({ journey, hook, action, outcome: 'skipped', reason: ended })),
  ];
}
