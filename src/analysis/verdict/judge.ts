// The verdict on a rehearsal: a pure function of its record. docs/verdicts.md gives the principles.
import { fact, type Package } from '../../package/package';
import type { Place } from '../../package/place';
import { type HookRun, type RecordedStep, type Step } from '../../package/rehearsal-record';
import { count } from '../../support/wording';
import { isRunning, listenersOf } from '../rehearsed/running';
import type { Action } from '../shell/effects';
import { hookScript } from '../shell/life-cycle';
import { Blame } from './blame';
import { APP_IS_DOWN, asEdge, keyOf, lack, type Edge, type Failure } from './causes';
import { endingOf, type TracedCommand } from './commands';
import { Differences } from './differences';
import { factsOf, type StepFacts } from './facts';
import { launchesAmong } from './launches';
import { troubleOf, type Trouble } from './trouble';

export interface JudgedStep extends RecordedStep {
  /** Absent where the package has no such hook. */
  readonly result?: Step;
  readonly commands: readonly TracedCommand[];
  /** The commands that failed by the package's own doing, and not because an earlier one did. */
  readonly failures: readonly Failure[];
  /** What went wrong by the package's own doing. */
  readonly trouble?: Trouble;
  /** What makes it inconclusive. */
  readonly edge?: Edge;
  /** What a NAS may have done in this step, and an edge kept the sandbox from. */
  readonly undone: readonly Action[];
  /** By now, a NAS may have these paths otherwise, with all beneath them. */
  readonly uncertainPaths: ReadonlySet<string>;
  /** An edge has left out a file or a value that the app may be set up by. */
  readonly lacksSettings?: boolean;
  /** The step as it was in the try that `trouble.restsOn` tells of. */
  readonly failedTry?: JudgedStep;
}

function reasonFor({ kind, absence }: Trouble, { status, seconds }: HookRun): string {
  if (kind === 'hang') return `It had not ended after ${count(Math.round(seconds), 'second')}.`;
  return `It exited with ${status ?? 0}${absence ? `, ${kind === 'exit' ? 'and' : 'but'} ${absence}` : ''}.`;
}

/** Takes the steps of one record in their order. */
export class Judge {
  readonly steps: JudgedStep[] = [];
  private differences: Differences;
  private readonly survived = new Set<string>();

  /** `earlier` is the version that the upgrade starts from, and `processor` the sandbox's. */
  constructor(
    private readonly subject: Package,
    private readonly processor: string,
    private readonly earlier?: Package,
  ) {
    this.differences = new Differences(subject);
  }

  /**
   * An edge that the first start met, with the app coming up all the same, does not explain a failure at boot.
   * It does where a program, or a command that failed, was given what the edge left out.
   */
  private wasSurvived({ step, commands }: StepFacts, blame: Blame, edge: Edge | undefined): boolean {
    if (step.journey !== 'reboot' || step.action !== 'start' || !edge || !this.survived.has(keyOf(edge))) return false;
    const wasGiven = (one: TracedCommand): boolean =>
      (one.isOpaque || Boolean(one.status)) && blame.dataOf(one) === edge;
    return edge.isAnswer === true || !commands.some(wasGiven);
  }

  private judged(step: RecordedStep): JudgedStep {
    const { journey, hook, action, run, isOtherVersion } = step;
    const pkg = isOtherVersion ? this.earlier : this.subject;
    const hookFile = pkg && hookScript(pkg, hook)?.path;
    const nothing = { commands: [], failures: [], undone: [] };
    if (!run || !pkg || !hookFile) return { ...step, ...nothing, uncertainPaths: this.differences.uncertainPaths() };
    const facts = factsOf({ pkg, step, processor: this.processor }, run, hookFile, this.steps.at(-1)?.after);
    const { commands } = facts;
    const blame = new Blame(facts, this.differences);
    const { trouble, cause: found } = troubleOf(facts, run, blame, this.steps, this.differences.app) ?? {};
    const cause = this.wasSurvived(facts, blame, asEdge(found)) ? undefined : found;
    if (action === 'start' && journey === 'install' && !step.isRepeat && !trouble && isRunning(step.after))
      for (const met of blame.causes.values()) if (met?.type === 'edge') this.survived.add(keyOf(met));
    const inHook: Place = { file: hookFile };
    const limit = run.status === undefined ? run.events.findLast(({ kind }) => kind === 'limit') : undefined;
    const ended: Edge | undefined = limit && {
      type: 'edge',
      at: endingOf(commands)?.at ?? inHook,
      ...lack(limit.reason),
    };
    // A daemon that comes up has started, whatever else the script could not reach.
    const isUp = action === 'start' && listenersOf(step.after).length > 0;
    const edge = ended ?? (trouble ? asEdge(cause) : isUp ? undefined : blame.work.edge);
    const ending = endingOf(commands);
    if (edge && ending && run.status !== 0) blame.leave(ending, edge);
    if (action === 'start') this.differences.app = trouble?.absence ? (edge ?? APP_IS_DOWN) : undefined;
    if (isOtherVersion && trouble && !edge)
      this.differences.add(
        [{ type: 'unseen' }],
        { type: 'edge', at: inHook, ...lack(`The earlier version's ${hook} failed.`) },
        {},
      );
    const isAfterFailure = step.isRepeat && this.steps.at(-1)?.result?.outcome === 'failed';
    const verdict = isAfterFailure
      ? ({ outcome: 'skipped', reason: 'The first start failed.' } as const)
      : edge
        ? ({ outcome: 'inconclusive', reason: edge.reason } as const)
        : ({ outcome: trouble ? 'failed' : 'passed', reason: trouble && reasonFor(trouble, run) } as const);
    const output = [run.output, ...(trouble?.daemonSaid ?? []).filter((line) => !run.output.includes(line))].join('\n');
    return {
      ...step,
      result: { journey, hook, action, ...verdict, status: run.status, seconds: run.seconds, output },
      commands,
      failures: blame.failures,
      trouble: edge || isAfterFailure ? undefined : trouble,
      edge: isAfterFailure ? undefined : edge,
      undone: blame.work.undone,
      uncertainPaths: this.differences.uncertainPaths(),
      lacksSettings: [
        this.differences.anyNeeded(false, true),
        ...launchesAmong(commands).map((one) => asEdge(blame.dataOf(one))),
      ].some((edge) => edge && !edge.isAnswer),
    };
  }

  add(step: RecordedStep): JudgedStep {
    // The version that the upgrade starts from is installed on a new NAS.
    if (step.isOtherVersion && !this.steps.some(({ isOtherVersion }) => isOtherVersion))
      this.differences = new Differences(this.subject);
    const judged = this.judged(step);
    this.steps.push(judged);
    return judged;
  }
}

function judgeSteps(pkg: Package, processor: string, steps: readonly RecordedStep[]): JudgedStep[] {
  const judge = new Judge(pkg, processor, pkg.earlier);
  return steps.map((step) => judge.add(step));
}

/** The steps of the package's rehearsal, each with its verdict. */
export const judgedSteps = fact((pkg): readonly JudgedStep[] => {
  const { processor = '', steps = [], earlierTries = [] } = pkg.rehearsal ?? {};
  const judged = judgeSteps(pkg, processor, steps);
  for (const { facts, steps: tried } of earlierTries) {
    const [index, failed] = [tried.length - 1, judgeSteps(pkg, processor, tried).at(-1)];
    const step = judged[index];
    if (!step || !failed?.trouble) continue;
    // Working packages spell the processor in both ways.
    const result = facts.includes('processor-name') ? step.result : failed.result;
    judged[index] = { ...step, result, trouble: { ...failed.trouble, restsOn: facts }, failedTry: failed };
  }
  return judged;
});
