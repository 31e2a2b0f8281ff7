// The verdict on a rehearsal: a pure function of its record. docs/rehearsal.md gives the principles.
import { fact } from '../../package/fact';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import { type HookRun, type RecordedStep, type Step, type UnknownFact } from '../../package/rehearsal-record';
import { count } from '../../support/wording';
import { homeOf } from '../home';
import { absenceOf, listenersOf, runningContainers } from '../rehearsed/running';
import type { Action } from '../shell/effects';
import { hookScript } from '../shell/life-cycle';
import { resolvePath } from '../shell/values/value';
import { Blame } from './blame';
import { APP_IS_DOWN, asEdge, firstOf, lack, type Cause, type Edge, type Failure } from './causes';
import { endingOf, type TracedCommand } from './commands';
import { Differences } from './differences';
import { factsOf, type StepFacts } from './facts';
import { lastWordsIn, pathsMissedIn, withoutPlace } from './last-words';
import { mayBeBuilt } from './missing-paths';
import { causeOfAbsence, hasLaunched, isDead, lastWordsAmong, launchesAmong, printedByDaemon } from './start';

/** What went wrong in a step by the package's own doing. */
export interface Trouble {
  /** The hook exited with a failure, did not end, or ended well and left the app down. */
  readonly kind: 'exit' | 'hang' | 'absence';
  readonly status?: number;
  readonly command?: TracedCommand;
  /** The marked command is one of an earlier step, which went on without it. */
  readonly isEarlier: boolean;
  /** The marked command's own error. */
  readonly said: readonly string[];
  /** What shows that the app is down, as a clause. */
  readonly absence?: string;
  /** The app was launched, and has died. */
  readonly isDead: boolean;
  /** What the daemon printed or logged last. */
  readonly daemonSaid: readonly string[];
  /** It follows from an earlier failure, which is blamed. */
  readonly isConsequence: boolean;
  /** A file that is missing, and that a build may add to this source. */
  readonly unbuilt?: string;
  /** It goes away where these are played the other way. */
  readonly restsOn?: readonly UnknownFact[];
}

export interface JudgedStep extends RecordedStep {
  /** Absent where the package has no such hook. */
  readonly result?: Step;
  readonly commands: readonly TracedCommand[];
  /** The commands that failed by the package's own doing, and not because an earlier one did. */
  readonly failures: readonly Failure[];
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

  /** `earlier` is the version that the upgrade starts from, and `processor` the sandbox's. */
  constructor(
    private readonly subject: Package,
    private readonly processor: string,
    private readonly earlier?: Package,
  ) {
    this.differences = new Differences(subject);
  }

  /** What went wrong, and its cause where that is not this step's own doing. */
  private troubleOf(facts: StepFacts, run: HookRun, blame: Blame): { trouble: Trouble; cause?: Cause } | undefined {
    const { pkg, step, commands } = facts;
    const absence =
      step.action === 'start' && run.status !== undefined
        ? absenceOf(pkg, step, this.steps, hasLaunched(commands))
        : undefined;
    // To refuse a second start is as good as to ignore it.
    const kind = run.status === undefined ? 'hang' : run.status !== 0 && !step.isRepeat ? 'exit' : 'absence';
    if (kind === 'absence' && !absence) return undefined;
    const daemonSaid =
      absence && launchesAmong(commands).some(({ isOpaque }) => isOpaque)
        ? lastWordsAmong([printedByDaemon(facts.repeated), printedByDaemon(commands), facts.logged])
        : [];
    const ending = kind === 'absence' ? undefined : endingOf(commands);
    const waitsForImage = kind === 'hang' && ending && runningContainers(step.after).length > 0;
    const cause = firstOf([
      absence ? this.differences.app : undefined,
      ending && blame.causes.get(ending),
      kind === 'hang' && ending?.isOpaque ? blame.causeOfEnd(ending, []) : undefined,
      waitsForImage
        ? { type: 'edge', at: ending.at, ...lack('It may wait for its container, and the rehearsal runs no image.') }
        : undefined,
      absence ? causeOfAbsence(pkg, step, commands, blame, daemonSaid) : undefined,
    ]);
    const root = cause?.type === 'failure' ? cause : undefined;
    const command = root?.command ?? ending ?? launchesAmong(commands).at(-1);
    const own = root
      ? lastWordsIn(root.command.output)
      : kind === 'absence'
        ? []
        : lastWordsAmong([
            ending?.output ?? '',
            commands
              .filter(({ index }) => index >= (ending?.index ?? 0) - 2)
              .map(({ output }) => output)
              .join(''),
          ]);
    const said = own.map(withoutPlace);
    const missed = [
      ...said.flatMap(pathsMissedIn).map((path) => resolvePath(command?.command.cwd ?? '/', path)),
      ...daemonSaid.flatMap(pathsMissedIn).map((path) => resolvePath(homeOf(pkg), path)),
    ];
    const unbuilt =
      step.journey === 'install' && step.hook !== 'pre-install.sh'
        ? missed.find((path) => mayBeBuilt(pkg, path))
        : undefined;
    const isEarlier = root !== undefined && !commands.includes(root.command);
    const isConsequence = cause?.type === 'app-is-down';
    return {
      trouble: {
        kind,
        status: run.status,
        command,
        said,
        absence,
        isDead: absence !== undefined && isDead(step, commands),
        daemonSaid: daemonSaid.map(withoutPlace),
        isConsequence,
        isEarlier,
        unbuilt,
      },
      cause,
    };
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
    const { trouble, cause } = this.troubleOf(facts, run, blame) ?? {};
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
        this.differences.anyNeeded(false),
        ...launchesAmong(commands).map((one) => blame.dataOf(one)),
      ].some(asEdge),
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
