// Finds steps and commands in a judged rehearsal.
import { CONFIG } from '../../adm/layout';
import type { Hook, Journey } from '../../adm/life-cycle';
import { canonicalPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import { ancestorsOf } from '../../support/paths';
import { configOf } from '../config/document';
import type { Action } from '../shell/effects';
import { hookScript } from '../shell/life-cycle';
import { mayEqual } from '../shell/values/value';
import type { TracedCommand } from '../verdict/commands';
import { judgedSteps, type JudgedStep } from '../verdict/judge';
import { isOwnCode } from '../verdict/missing-paths';

/** Without those of the version that the upgrade starts from. */
export const ownSteps = (pkg: Package): JudgedStep[] =>
  judgedSteps(pkg).filter(({ isOtherVersion }) => !isOtherVersion);

export const stepsOf = (pkg: Package, journey: Journey): JudgedStep[] =>
  judgedSteps(pkg).filter((step) => step.journey === journey);

/** The step of a journey at a hook or an action, where the rehearsal got there. */
export const stepAt = (pkg: Package, journey: Journey, point: Hook | JudgedStep['action']): JudgedStep | undefined =>
  stepsOf(pkg, journey).find((step) => (step.action ?? step.hook) === point);

export const stepsBefore = (pkg: Package, step: JudgedStep): readonly JudgedStep[] =>
  judgedSteps(pkg).slice(0, judgedSteps(pkg).indexOf(step));

/** The first of these hooks that the package has, or else its config.json. */
export function inHook(pkg: Package, ...hooks: readonly Hook[]): Place {
  const script = hooks.map((hook) => hookScript(pkg, hook)).find(Boolean);
  return { file: script?.path ?? configOf(pkg)?.path ?? CONFIG };
}

export const placeOfCommand = (
  pkg: Package,
  { hook, isOtherVersion }: JudgedStep,
  command: TracedCommand | undefined,
): Place => (command && !isOtherVersion ? command.at : inHook(pkg, hook));

const isChange = ({ type }: Action): boolean => ['create', 'edit', 'remove', 'link'].includes(type);

/** The last command of a step that changes the path or a folder above it, or else the last that names one of them. */
export function commandChanging({ commands }: JudgedStep, path: string): TracedCommand | undefined {
  const paths = [canonicalPath(path), ...ancestorsOf(canonicalPath(path))];
  const touches = (action: Action, wanted: string): boolean =>
    action.type !== 'command' && 'path' in action && mayEqual(canonicalPath(action.path).replace(/\/\*$/, ''), wanted);
  const find = (counts: (action: Action) => boolean, wanted: string): TracedCommand | undefined =>
    commands.findLast(({ actions, inner }) =>
      [...actions, ...inner].some((action) => counts(action) && touches(action, wanted)),
    );
  const isMaking = (action: Action): boolean => action.type === 'create' && action.kind === 'folder' && !action.from;
  return [
    find(isChange, paths[0] ?? ''),
    ...paths.slice(1).map((folder) => find((action) => isChange(action) && !isMaking(action), folder)),
    ...paths.slice(0, 2).map((one) => find((action) => action.type === 'use', one)),
  ].find(Boolean);
}

/** Whether an edge kept these steps from running code of the package, which may do anything to its files. */
export const hasUnrunCode = (pkg: Package, steps: readonly JudgedStep[]): boolean =>
  steps.some(({ undone }) =>
    undone.some((action) => action.type === 'unseen' && (!action.command || isOwnCode(pkg, action.command))),
  );

/** Whether an edge kept these steps from a command that `isMeant` picks by its name. */
export const hasUnrun = (steps: readonly JudgedStep[], isMeant: (name: string) => boolean): boolean =>
  steps.some(({ undone }) => undone.some((action) => action.type === 'command' && isMeant(action.name)));

/** Whether, by this step, a NAS may have the path otherwise than the sandbox. */
export function isUncertain({ uncertainPaths }: JudgedStep, path: string): boolean {
  const own = canonicalPath(path);
  return [own, ...ancestorsOf(own)].some((one) => uncertainPaths.has(one));
}
