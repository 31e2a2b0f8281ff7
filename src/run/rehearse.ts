// Takes linted packages through a NAS's life in a sandbox, and judges what happened.
import { availableParallelism } from 'node:os';
import { RULES } from '../../rules';
import { generalText } from '../analysis/config/document';
import { footprintOf } from '../analysis/footprint';
import { concealer } from '../analysis/secrets/concealer';
import { reportSteps } from '../analysis/verdict/report-steps';
import { lintBuilds } from '../lint/engine';
import { DEFAULT_TIMEOUT_SECONDS, type Step } from '../package/rehearsal-record';
import type { Reach } from '../rehearsal/gateway/gateway';
import { lentLibraries } from '../rehearsal/lent-libraries';
import { rehearse } from '../rehearsal/rehearse';
import { refuseUnfitHost } from '../rehearsal/sandbox/host';
import { terminalProgram } from '../rehearsal/sandbox/terminal';
import { shellAfter, type ShellOptions } from '../rehearsal/shell';
import { UserError } from '../support/errors';
import { count } from '../support/wording';
import { planRehearsals, type PlanOptions, type RehearsalPlan } from './rehearsal-plan';
import type { PackageResult } from './result';

export interface RunOptions extends Pick<Reach, 'hosts' | 'resolve'> {
  /** How long one hook may take. */
  readonly timeoutSeconds?: number;
  /** Where to open a shell, once the rehearsal is over. */
  readonly shell?: ShellOptions;
  readonly signal?: AbortSignal;
  readonly onStep?: (result: PackageResult, step: Step) => void;
}

export type RehearseOptions = PlanOptions & RunOptions;

/** A rehearsal mostly waits. */
const SIDE_BY_SIDE = Math.min(8, 2 * availableParallelism());

async function rehearsePlan(plan: RehearsalPlan, options: RunOptions): Promise<PackageResult> {
  if (!plan.subject) {
    const [build] = plan.result.builds;
    const footprint = build && (await footprintOf(build));
    return { ...plan.result, rehearsal: { steps: [], reason: plan.reason }, footprint };
  }
  const { result, subject, setup } = plan;
  const { hosts, resolve, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS, signal, shell } = options;
  const build = subject.pkg;
  const conceal = await concealer(build);
  const shown = ({ output, reason: why, ...step }: Step): Step => ({
    ...step,
    output: output && conceal(output),
    reason: why && conceal(why),
  });
  const given = { ...setup, timeoutSeconds, reach: { hosts, resolve }, signal };
  const record = await rehearse(subject, { ...given, onStep: (step) => options.onStep?.(result, shown(step)) });
  const from = record.earlierSetback ? undefined : setup.from;
  const rehearsed = { ...build, rehearsal: record, earlier: from?.pkg };
  const builds = result.builds.map((one) => (one === build ? rehearsed : one));
  const lent = lentLibraries(rehearsed);
  const rehearsal = {
    steps: reportSteps(rehearsed).map(shown),
    architecture: builds.length > 1 ? generalText(build, 'architecture') : undefined,
    from: from && generalText(from.pkg, 'version'),
    with: setup.others?.length ? setup.others.map(({ pkg }) => generalText(pkg, 'package') ?? '') : undefined,
    lentLibraries: lent.length > 0 ? lent : undefined,
  };
  if (shell) await shellAfter(subject, record, rehearsal.steps, { ...given, from }, shell);
  return {
    ...result,
    ...(await lintBuilds(builds, RULES, undefined, result.read)),
    rehearsal,
    footprint: await footprintOf(rehearsed),
  };
}

function refuseUnfitShell(plans: readonly RehearsalPlan[], shell: ShellOptions): void {
  const [plan, ...more] = plans;
  if (!plan || more.length > 0)
    throw new UserError(
      `--shell needs one package, and there are ${count(plans.length, 'package')}. Name one, and the apps that it needs with --with.`,
    );
  if (!plan.subject)
    throw new UserError(`--shell cannot open, since ${plan.result.path} is not rehearsed. ${plan.reason ?? ''}`);
  terminalProgram(shell);
}

/** Returns the results with `rehearsal` set, and the rehearsal's findings among those of the lint. */
export async function rehearsePlans(plans: readonly RehearsalPlan[], options: RunOptions): Promise<PackageResult[]> {
  refuseUnfitHost();
  if (options.shell) refuseUnfitShell(plans, options.shell);
  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])]);
  const rehearsed = plans.map(({ result }) => result);
  const queue = plans.entries();
  const work = async (): Promise<void> => {
    for (const [index, plan] of queue) rehearsed[index] = await rehearsePlan(plan, { ...options, signal });
  };
  // One failure stops the others, and is thrown once every sandbox is gone.
  await Promise.all(Array.from({ length: SIDE_BY_SIDE }, () => work().catch((error: unknown) => failure.abort(error))));
  signal.throwIfAborted();
  return rehearsed;
}

export async function rehearseResults(
  results: readonly PackageResult[],
  options: RehearseOptions,
): Promise<PackageResult[]> {
  return rehearsePlans(await planRehearsals(results, options), options);
}
