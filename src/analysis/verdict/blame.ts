// Follows cause through one step's commands: which of them an edge explains, and which failed by the package's own doing.
import { SYSTEM_LIBRARIES } from '../../adm/folders';
import { isWithinAny } from '../../support/paths';
import { isProbe } from '../shell/commands/kinds';
import { hasTrait } from '../shell/commands/table';
import { resolvePath } from '../shell/values/value';
import { asEdge, edgeAt, firstOf, lack, unlessWeak, weakly, type Cause, type Edge, type Failure } from './causes';
import { changesSomething, consumersOf, isUnder, pipelineOf, type TracedCommand } from './commands';
import { Dependencies } from './dependencies';
import type { Differences } from './differences';
import { answerLack, patternLack, programLack, variableLack } from './edges';
import type { StepFacts } from './facts';
import { DESCRIPTORS, Flow } from './flow';
import {
  lastWordsIn,
  NUMBER_WITH_UNIT,
  pathsMissedIn,
  programMissedIn,
  SAYS_ABSENT,
  USAGE_ERROR,
  withoutPlace,
} from './last-words';
import { daemonsLastWords } from './launches';
import { LostWork } from './lost-work';
import { runsText } from './sites';

const [MOST_FEEDERS, MOST_JOBS] = [8, 32];

/** A pipeline's commands are traced in any order, and a job at any time. This is the order of the script. */
function inDataOrder(commands: readonly TracedCommand[]): TracedCommand[] {
  const ordered: TracedCommand[] = [];
  for (const one of commands) {
    const consumers = consumersOf(one);
    const isFedByIt = (other?: TracedCommand): boolean =>
      other !== undefined && consumers.some((later) => isUnder(other, later));
    const startsAfterIt = (other?: TracedCommand): boolean =>
      one.isBackground &&
      other !== undefined &&
      other.frame === one.frame &&
      (other.site?.node.pos ?? 0) > (one.site?.node.pos ?? 0);
    let at = ordered.length;
    while (ordered.length - at < MOST_FEEDERS && (isFedByIt(ordered[at - 1]) || startsAfterIt(ordered[at - 1]))) at--;
    ordered.splice(at, 0, one);
  }
  return ordered;
}

/** Where the trace does not give the status, an error in the command's own name tells. */
const hasFailed = ({ status, command }: TracedCommand, lastWords: readonly string[]): boolean =>
  status === undefined
    ? lastWords.some((line) => line.startsWith(`${command.name}: `) || withoutPlace(line) !== line)
    : status !== 0;

/** Whether it has the status 0 on a NAS too, since it has worked and neither asks nor passes a status on. */
const isSureToWork = ({ status, command, words }: TracedCommand): boolean =>
  status === 0 && words.length > 0 && !isProbe(command) && !/^(exit|return|true|false)$/.test(command.name);

/** Whether the script itself spells the option that a program has refused, so that it came from no value. */
function spellsOption({ site }: TracedCommand, refusal: string): boolean {
  const option = /(?<![\w-])--?\w[\w-]*/.exec(refusal)?.[0];
  return site?.node.type === 'Command' && site.node.args.some(({ text }) => text.split('=', 1)[0] === option);
}

export class Blame {
  /** What each command's failure, or its answer, comes from. */
  readonly causes = new Map<TracedCommand, Cause | undefined>();
  readonly failures: Failure[] = [];
  readonly work: LostWork;
  private readonly dependencies: Dependencies;
  private readonly flow: Flow;
  private readonly inputs = new Map<TracedCommand, { data?: Cause; control?: Cause }>();
  private jobs?: readonly TracedCommand[];
  private daemonSaid?: readonly string[];
  /** An edge that a value in the environment comes from. */
  private exported?: Edge;
  /** The variables that the script has set to nothing, as it does before a file of settings fills them. */
  private readonly blanks = new Set<string>();

  constructor(
    private readonly facts: StepFacts,
    private readonly differences: Differences,
  ) {
    this.work = new LostWork(facts, differences);
    this.dependencies = new Dependencies(facts, differences);
    const isUnset = (name: string): boolean => /^[A-Za-z]/.test(name) && facts.step.run?.variables[name] === undefined;
    this.flow = new Flow(
      facts.locator,
      (name, site) =>
        edgeAt(site, variableLack(facts, name)) ?? (isUnset(name) && name !== 'PWD' ? this.flow.setsAny : undefined),
      (pattern, at) => edgeAt({ at }, patternLack(facts, pattern)),
      (spans, edge, isExit) => this.work.skip(spans, edge, isExit),
    );
    const ordered = inDataOrder(facts.commands);
    const foreground = ordered.filter(({ isBackground }) => !isBackground);
    const nextOf = new Map(foreground.map((one, at) => [one, foreground[at + 1]]));
    for (const [at, one] of ordered.entries())
      this.follow(one, ordered.slice(Math.max(0, at - MOST_FEEDERS), at), nextOf.get(one));
    const last = foreground.at(-1);
    if (last && last.command.name !== 'exit') this.flow.decideByValues(last, Infinity);
  }

  /** Why a command has failed, or a daemon has died. Undefined where that is its own doing. */
  causeOfEnd(one: TracedCommand, lastWords: readonly string[]): Cause | undefined {
    const { facts, differences, dependencies } = this;
    const inputs = this.inputs.get(one);
    const [data, control] = [unlessWeak(inputs?.data), unlessWeak(inputs?.control)];
    const named = firstOf([edgeAt(one, programLack(facts, one)), dependencies.ofComplaint(one, lastWords)]);
    const refusal = lastWords.find((line) => USAGE_ERROR.test(line));
    if (refusal !== undefined)
      return firstOf([named, asEdge(data)?.isAnswer || spellsOption(one, refusal) ? undefined : data]);
    // A file that may not be run has never seen its arguments.
    if (one.status === 126) return named;
    const { path, program } = one.command;
    const missing = path !== undefined && facts.isAbsent(path) ? differences.at(path, false) : undefined;
    // A program that is not followed may need anything that is missing.
    const isFollowed = one.inner.length > 0 && !one.inner.some(({ type }) => type === 'unseen');
    const hasRun = one.isOpaque && !lastWords.some((line) => programMissedIn(line) === program.value);
    const mayLackFile =
      lastWords.length === 0 ||
      lastWords.some((line) => SAYS_ABSENT.test(line) && pathsMissedIn(line).every((one) => differences.mayHold(one)));
    const unnamed = hasRun && !isFollowed ? (this.exported ?? differences.anyNeeded(mayLackFile)) : undefined;
    return firstOf([
      missing,
      dependencies.eventEdge(one),
      // A script uses many files, so the one that it complains of comes first.
      ...(one.inner.length > 0 ? [named, data] : [data, named]),
      unnamed,
      control,
      dependencies.askedInside(one, lastWords),
    ]);
  }

  /** An edge has ended the script at this command. */
  leave(one: TracedCommand, edge: Edge): void {
    this.flow.leave(one, edge, true);
  }

  /** What the command's words and its input depend on. */
  dataOf(one: TracedCommand): Cause | undefined {
    return unlessWeak(this.inputs.get(one)?.data);
  }

  /** `before` are the last few commands, and `next` is the one that follows in the foreground. */
  private follow(one: TracedCommand, before: readonly TracedCommand[], next?: TracedCommand): void {
    const { facts, flow, dependencies } = this;
    const { command, status } = one;
    const parts = pipelineOf(one.site)?.parts ?? [];
    const feeders = before
      .filter((other) => parts.some((part) => isUnder(other, part)))
      .map((other) => other.command.name);
    const control = flow.controlOf(one);
    // A command with no place of its own comes from the one before, as from an "eval".
    const origin = one.isExact ? undefined : before.at(-1);
    const used = one.enters ? undefined : dependencies.ofUse(one, feeders, flow.valueOf('PWD', one));
    const data = firstOf([
      flow.dataOf(one),
      this.causeInJobs(one, feeders),
      used === control ? undefined : used,
      origin && this.causes.get(origin),
    ]);
    this.inputs.set(one, { data, control });
    if (one.enters) {
      flow.enter(one, data, control);
      return;
    }

    const lastWords =
      status === 0 || one.isBackground || hasTrait(command.name, 'prints') ? [] : lastWordsIn(one.output);
    const failed = hasFailed(one, lastWords) || programLack(facts, one) !== undefined;
    const event = dependencies.eventEdge(one);
    const asked = answerLack(facts, one, feeders);
    const wasToChange =
      failed && !isProbe(command) && (changesSomething(one) || hasTrait(command.name, 'side-effects'));
    const answer = edgeAt(one, asked && { isAnswer: !wasToChange, ...asked });
    // A program that is not followed may read whatever an edge has left out.
    const unseen = one.isOpaque && !one.isBackground ? weakly(this.differences.anyNeeded(true)) : undefined;
    const inherited = [data, answer, control, unseen];
    const hasOwnError = failed && lastWords.length > 0 && !isProbe(command) && command.name !== '';
    const found = failed
      ? firstOf([
          this.causeOfEnd(one, lastWords),
          unlessWeak(answer),
          ...(hasOwnError ? [] : inherited.filter((cause) => asEdge(cause)?.isWeak)),
        ])
      : firstOf([event, ...inherited]);
    // A branch that a test led to is taken on some NAS too, so a change that is refused there is a fault.
    const isByTest = asEdge(unlessWeak(control))?.isAnswer === true && found === control && wasToChange;
    const isOwn =
      failed && (isByTest || NUMBER_WITH_UNIT.test(lastWords[0] ?? '') || (!unlessWeak(data) && !asEdge(found)));
    const cause =
      (isOwn ? this.ownFailure(one, lastWords, isByTest ? asEdge(control) : undefined) : undefined) ?? found;
    this.causes.set(one, cause);

    // A program that ends well has dealt with its own events.
    // A script that should have been downloaded is empty, and ends well.
    const lacksInput = one.isOpaque && !one.isBackground && asEdge(data) !== undefined && !asEdge(data)?.isAnswer;
    const wasKept = failed || lacksInput || (event !== undefined && !(one.isOpaque && one.inner.length === 0));
    const isPlayed =
      status === 0 &&
      event !== undefined &&
      (dependencies.events.get(one) ?? []).every(({ kind }) => kind === 'stand-in');
    if (cause && wasKept) this.work.noteUndone(one, cause, isPlayed);
    else this.work.noteDone(one, cause);
    if (cause?.type === 'edge' && /^(exit|return)$/.test(command.name)) flow.leave(one, cause, command.name === 'exit');
    this.noteValues(one, cause);
    if (cause?.type === 'edge' && !cause.isAnswer) flow.spoilTargets(one, cause);
    flow.finish(one, isSureToWork(one) && !wasKept ? undefined : cause, cause, next);
  }

  /** Why the jobs that a command waits or asks for have ended, where that is an edge. */
  private causeInJobs({ command, status }: TracedCommand, feeders: readonly string[]): Edge | undefined {
    const asks =
      /^(wait|kill)$/.test(command.name) ||
      [command.name, ...feeders].some((name) => hasTrait(name, 'finds-processes'));
    if (!asks || status === 0) return undefined;
    // A job may be traced after the command that waits for it.
    this.jobs ??= this.facts.commands.filter(({ isBackground }) => isBackground).slice(0, MOST_JOBS);
    const ends = this.jobs.map((job) =>
      job.isOpaque
        ? this.causeOfEnd(job, (this.daemonSaid ??= daemonsLastWords(this.facts)))
        : (this.dependencies.eventEdge(job) ?? this.causes.get(job)),
    );
    return ends.map(asEdge).find((edge) => edge && !edge.isAnswer);
  }

  private ownFailure(command: TracedCommand, [message]: readonly string[], onlyAfter?: Edge): Failure | undefined {
    if (message === undefined || (isProbe(command.command) && !NUMBER_WITH_UNIT.test(message))) return undefined;
    const failure: Failure = { type: 'failure', command, message: withoutPlace(message), onlyAfter };
    this.failures.push(failure);
    return failure;
  }

  private noteValues(one: TracedCommand, cause: Cause | undefined): void {
    const { name, args, cwd } = one.command;
    const edge = asEdge(cause);
    const declared = /^(export|local|readonly)$/.test(name) ? one.words.slice(1) : [];
    for (const word of name === '' ? one.assignments : declared) {
      const [, variable = word, value] = /^(\w+)=(.*)/s.exec(word) ?? [];
      // An empty answer is as bad as none.
      if (value !== undefined)
        this.flow.assign(variable, edge && value === '' ? { ...edge, isAnswer: edge.isWeak, isWeak: false } : cause);
      if (value !== undefined) this.blanks[value === '' ? 'add' : 'delete'](variable);
      const given = name === 'export' ? asEdge(this.flow.valueOf(variable, one)) : undefined;
      if (given && !given.isAnswer) this.exported ??= given;
    }
    if (name === 'read') for (const { value } of args) this.flow.assign(value, cause);
    if (name === 'set' && args.some(({ value }) => value === '--' || !/^[-+]|^pipefail$/.test(value)))
      this.flow.setArguments(one, cause);
    if (name === 'exec' && edge) this.flow.assign(DESCRIPTORS, edge);
    if (name === 'cd') this.flow.assign('PWD', one.status === 0 ? undefined : cause);
    if (!runsText(name)) return;
    const file = resolvePath(cwd, args[0]?.value ?? '');
    const isEmptyHere = isWithinAny(file, SYSTEM_LIBRARIES);
    const unknown = { ...lack(`It sources ${file}, and what that defines on a NAS is not known.`), isAnswer: true };
    this.flow.setsAny ??= edge ?? edgeAt(one, isEmptyHere ? unknown : undefined);
    for (const blank of edge ? this.blanks : []) this.flow.assign(blank, edge);
  }
}
