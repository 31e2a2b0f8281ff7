// Follows cause through one step's commands: which of them an edge explains, and which failed by the package's own doing.
import { SYSTEM_LIBRARIES } from '../../adm/folders';
import type { EdgeEvent } from '../../package/rehearsal-record';
import { isWithinAny } from '../../support/paths';
import { homeOf } from '../home';
import { isDisposable } from '../path-roles';
import { dockerCallOf, makesSomething } from '../shell/commands/docker';
import { isProbe } from '../shell/commands/kinds';
import { hasTrait } from '../shell/commands/table';
import type { Action, Effect } from '../shell/effects';
import { resolvePath } from '../shell/values/value';
import { asEdge, firstOf, lack, type Cause, type Edge, type Failure, type Lack } from './causes';
import { callersOf, isUnder, pipelineOf, type TracedCommand } from './commands';
import type { Differences } from './differences';
import { answerLack, lackIn, programLack, variableLack, type Situation } from './edges';
import { eventsByCommand, isItsKind, isOwnPort, portsNamedBy } from './events';
import { Flow, type Span } from './flow';
import { lastWordsIn, pathsMissedIn, programMissedIn, SAYS_ABSENT, USAGE_ERROR, withoutPlace } from './last-words';
import type { Locator } from './locate';
import { pathsNamedBy } from './names';
import type { ReadEffects } from './read-effects';
import { handlingOf, isInSubstitution, siteAt, type Handling } from './sites';

export interface StepFacts extends Situation {
  readonly commands: readonly TracedCommand[];
  /** Those of the rerun. */
  readonly repeated: readonly TracedCommand[];
  readonly locator: Locator;
  readonly read: ReadEffects;
  exists(path: string): boolean;
}

const edgeAt = ({ at }: Pick<Edge, 'at'>, found: Lack | undefined): Edge | undefined =>
  found && { type: 'edge', at, ...found };

function lackOf({ kind, reason, what }: EdgeEvent): Lack {
  return kind === 'network'
    ? { reason, remedy: 'download', address: what }
    : lack(reason, kind === 'refused' ? 'other-app' : 'nas');
}

/** How the script, or the first caller that cares, deals with the command's failure. */
export const handlingFor = (one: TracedCommand): Handling =>
  [one, ...callersOf(one)].map(({ site }) => (site ? handlingOf(site) : 'none')).find((how) => how !== 'none') ??
  'none';

export const changesSomething = ({ command, actions }: TracedCommand): boolean => {
  const docker = dockerCallOf(command);
  return docker
    ? makesSomething(docker)
    : hasTrait(command.name, 'writes') || actions.some(({ type }) => type === 'create');
};

const isWork = (effect: Action): boolean => ['create', 'edit', 'link', 'unseen'].includes(effect.type);

/** A pipeline's commands are traced in any order. Each must come after those that feed it. */
function inDataOrder(commands: readonly TracedCommand[]): TracedCommand[] {
  const ordered: TracedCommand[] = [];
  for (const one of commands) {
    const { parts = [], part } = pipelineOf(one.site) ?? {};
    const isFedByIt = (other?: TracedCommand): boolean =>
      other !== undefined &&
      parts.some((later) => part !== undefined && later.pos >= part.end && isUnder(other, later));
    let at = ordered.length;
    while (isFedByIt(ordered[at - 1])) at--;
    ordered.splice(at, 0, one);
  }
  return ordered;
}

export class Blame {
  /** What each command's failure, or its answer, comes from. */
  readonly causes = new Map<TracedCommand, Cause | undefined>();
  readonly failures: Failure[] = [];
  /** The first edge that kept the step from work which the script does not treat as optional. */
  lostWork?: Edge;
  /** The first edge that decided whether a program is started. */
  skippedLaunch?: Edge;
  /** What a NAS may have done, and an edge kept the sandbox from. */
  readonly undone: Action[] = [];
  private readonly events: ReadonlyMap<TracedCommand, readonly EdgeEvent[]>;
  private readonly flow: Flow;
  private readonly inputs = new Map<TracedCommand, { data?: Cause; control?: Cause }>();
  private exported?: Edge;
  private skipped: Effect[] = [];

  constructor(
    private readonly facts: StepFacts,
    private readonly differences: Differences,
  ) {
    this.events = eventsByCommand(facts.pkg, facts.step, facts.commands);
    const variables = facts.step.run?.variables ?? {};
    this.flow = new Flow(
      facts.locator,
      (name, site) =>
        edgeAt(site, variableLack(facts, name)) ??
        (/^[A-Za-z]/.test(name) && !(name in variables) ? this.flow.unsetVariables : undefined),
      (spans, cause) => this.skip(spans, cause),
    );
    const ordered = inDataOrder(facts.commands);
    const foreground = ordered.filter(({ isBackground }) => !isBackground);
    const nextOf = new Map(foreground.map((one, at) => [one, foreground[at + 1]]));
    for (const [at, one] of ordered.entries())
      this.follow(one, ordered.slice(Math.max(0, at - 8), at), nextOf.get(one));
    const last = foreground.at(-1);
    if (last && last.command.name !== 'exit') this.flow.decideByValues(last, Infinity);
  }

  private skip(spans: readonly Span[], cause: Cause): void {
    const edge = asEdge(cause);
    this.skipped = spans.flatMap(({ file, pos, end }) => this.facts.read.between(file, pos, end));
    if (!edge) return;
    for (const effect of this.skipped) this.undone.push(effect);
    this.differences.add(this.skipped, edge, { isOptional: edge.isAnswer });
    const dockerCalls = this.skipped.flatMap((effect) => (effect.type === 'command' && dockerCallOf(effect)) || []);
    if (dockerCalls.some(makesSomething)) this.differences.docker ??= edge;
    if (this.skipped.some((effect) => effect.type === 'unseen' || (effect.type === 'command' && effect.isBackground)))
      this.skippedLaunch ??= edge;
  }

  /** The edge of its events. One that a started script meets in a command whose failure it ignores is not that script's. */
  private eventEdge(one: TracedCommand): Edge | undefined {
    const { pkg } = this.facts;
    for (const event of this.events.get(one) ?? []) {
      const met = one.inner.flatMap((effect) =>
        effect.type === 'command' && isItsKind(event, effect) ? (siteAt(pkg.tree, effect.program.at) ?? []) : [],
      );
      const edge = edgeAt(met[0] ?? one, lackOf(event));
      const isIgnored =
        met.length > 0 && met.every((site) => handlingOf(site) === 'ignored' && !isInSubstitution(site));
      if (!edge || !isIgnored) return edge;
      const isOfThem = (effect: Effect): boolean =>
        'arg' in effect && met.some((site) => site === siteAt(pkg.tree, effect.arg.at));
      this.differences.add(one.inner.filter(isOfThem), edge, { isOptional: true });
    }
    return undefined;
  }

  /** What the files, containers and processes that it uses depend on. */
  private usedBy(one: TracedCommand, listers: readonly string[]): Cause | undefined {
    const { facts, differences } = this;
    const { command, actions } = one;
    const made = new Set(
      actions.flatMap((action) => (action.type === 'create' || action.type === 'remove' ? action.path : [])),
    );
    const used = [...actions, ...one.inner].flatMap((action) =>
      action.type === 'use' || action.type === 'need-folder' ? action.path : [],
    );
    const paths = [
      ...pathsNamedBy(command).filter(
        (path) => !made.has(path) && (!one.isOpaque || path === command.path || facts.exists(path)),
      ),
      ...used,
    ];
    const copied = actions.flatMap((action) =>
      action.type === 'create' && action.from !== undefined ? action.from : [],
    );
    const asksForApp =
      [command.name, ...listers].some((name) => hasTrait(name, 'finds-processes', 'finds-ports')) ||
      /^(kill|start-stop-daemon)$/.test(command.name) ||
      (hasTrait(command.name, 'client') && portsNamedBy(command).some((port) => isOwnPort(facts.pkg, port)));
    const stopsApp = facts.step.action === 'stop' && (one.isOpaque || one.status !== 0);
    return firstOf([
      asksForApp || stopsApp ? differences.app : undefined,
      ...paths.map((path) => differences.at(path, facts.exists(path))),
      ...copied.map((path) => differences.beneath(path)),
      hasTrait(command.name, 'docker') ? differences.docker : undefined,
      paths.some((path) => path.startsWith(command.cwd)) ? this.flow.valueOf('PWD', one) : undefined,
    ]);
  }

  /** Why a command that has failed did, by its last words. Undefined where that is the package's doing. */
  private explain(one: TracedCommand, lastWords: readonly string[]): Cause | undefined {
    const { facts, differences } = this;
    // A script of the package has mostly gone to the home.
    const cwd =
      one.inner.length > 0 && !one.command.cwd.startsWith(homeOf(facts.pkg)) ? homeOf(facts.pkg) : one.command.cwd;
    const missed = lastWords.flatMap((line) => programMissedIn(line) ?? pathsMissedIn(line));
    const removes = one.actions.some(({ type }) => type === 'remove') && !changesSomething(one);
    return firstOf([
      ...missed.map((path) => differences.at(resolvePath(cwd, path), false)),
      ...(removes ? [] : lastWords.map((line) => edgeAt(one, lackIn(facts, line, cwd)))),
    ]);
  }

  /** Why a program that the trace does not follow has failed or died. */
  causeOfEnd(one: TracedCommand, lastWords: readonly string[], own = this.eventEdge(one)): Cause | undefined {
    const { data, control } = this.inputs.get(one) ?? {};
    const named = firstOf([edgeAt(one, programLack(this.facts, one)), this.explain(one, lastWords)]);
    const missing =
      one.command.path && this.facts.isAbsent(one.command.path)
        ? this.differences.at(one.command.path, false)
        : undefined;
    if (lastWords.some((line) => USAGE_ERROR.test(line)))
      return firstOf([named, asEdge(data)?.isAnswer ? undefined : data]);
    const isFollowed = one.inner.length > 0 && !one.inner.some(({ type }) => type === 'unseen');
    const mayMissSomething = lastWords.length === 0 || lastWords.some((line) => SAYS_ABSENT.test(line));
    const unnamed =
      one.isOpaque && !isFollowed ? firstOf([this.exported, this.differences.anyNeeded(mayMissSomething)]) : undefined;
    return firstOf([missing, own, data, named, control, unnamed]);
  }

  /** An edge has ended the script at this command. */
  leave(one: TracedCommand, edge: Edge): void {
    this.flow.leave(one, edge, true);
  }

  /** What the command's words depend on. */
  dataOf(one: TracedCommand): Cause | undefined {
    return this.inputs.get(one)?.data;
  }

  private follow(one: TracedCommand, before: readonly TracedCommand[], next?: TracedCommand): void {
    const { facts, flow } = this;
    const { command, status } = one;
    const parts = pipelineOf(one.site)?.parts ?? [];
    const listers = before
      .filter((other) => parts.some((part) => isUnder(other, part)))
      .map((other) => other.command.name);
    const control = flow.controlOf(one);
    const previous = one.isExact ? undefined : before.at(-1);
    const data = firstOf([
      flow.dataOf(one),
      one.enters ? undefined : this.usedBy(one, listers),
      previous && this.causes.get(previous),
    ]);
    this.inputs.set(one, { data, control });
    if (one.enters) {
      flow.enter(one, data, control);
      return;
    }
    const event = this.eventEdge(one);
    const lastWords =
      status === 0 || one.isBackground || hasTrait(command.name, 'prints') ? [] : lastWordsIn(one.output);
    const complains = lastWords.some((line) => line.startsWith(`${command.name}: `) || withoutPlace(line) !== line);
    const hasFailed = status === undefined ? complains : status !== 0;
    const found = answerLack(facts, one, listers);
    const isAsked =
      isProbe(command) || !(hasFailed && (changesSomething(one) || hasTrait(command.name, 'side-effects')));
    const answer = edgeAt(one, found && { ...found, isAnswer: isAsked });
    const unrun = edgeAt(one, programLack(facts, one));
    const cause =
      hasFailed || unrun
        ? firstOf([this.causeOfEnd(one, lastWords, event), answer])
        : firstOf([event, data, answer, control]);
    const message = lastWords[0];
    const failure: Failure | undefined =
      hasFailed && cause?.type !== 'edge' && message && !isProbe(command) && !data
        ? { type: 'failure', command: one, message: withoutPlace(message) }
        : undefined;
    if (failure) this.failures.push(failure);
    const result =
      failure && cause?.type !== 'app-is-down' && !(cause && changesSomething(one) === false) ? failure : cause;
    this.causes.set(one, result);
    const wasMet =
      hasFailed || unrun !== undefined || (event !== undefined && !(one.isOpaque && one.inner.length === 0));
    this.noteWork(
      one,
      result,
      wasMet,
      event !== undefined && status === 0 && this.events.get(one)?.every(({ kind }) => kind === 'stand-in'),
    );
    this.noteValues(one, result);
    // A command that works has the same status as on a NAS, unless it asks something.
    const isSure =
      status === 0 &&
      !event &&
      !isProbe(command) &&
      !/^(exit|return|true|false)$/.test(command.name) &&
      one.words.length > 0;
    const isPlain = !hasFailed && one.isOpaque && one.inner.length === 0 && !unrun;
    flow.finish(one, isSure || (isPlain && status === 0) ? undefined : result, result, next);
  }

  /** What the command has left undone, or has done in another way. `isPlayed`: a stand-in has done what it can. */
  private noteWork(one: TracedCommand, cause: Cause | undefined, wasMet: boolean, isPlayed = false): void {
    const { differences, facts } = this;
    const edge = asEdge(cause);
    if (!cause) return differences.settle(one.actions);
    if (edge && /^(exit|return)$/.test(one.command.name)) {
      this.flow.leave(one, edge, one.command.name === 'exit');
      if (one.command.name === 'exit' && this.skipped.some(isWork)) this.lostWork ??= edge;
    }
    const handling = wasMet ? handlingFor(one) : 'none';
    const isDocker = hasTrait(one.command.name, 'docker');
    const isOptional = edge?.isAnswer === true || handling === 'ignored' || isProbe(one.command);
    // A container writes only to its mounts, and a daemon is judged by whether it runs.
    const actions = [...one.actions, ...(wasMet ? one.inner : [])].filter(
      ({ type }) => type !== 'unseen' || !(isDocker || one.isBackground),
    );
    if (edge && wasMet && !isProbe(one.command)) this.undone.push(one.command, ...one.actions);
    differences.add(actions, cause, { isOptional, wereDone: !wasMet });
    const isClash = cause.type === 'failure' && (handling !== 'none' || /already/.test(cause.message));
    if (isDocker && wasMet && one.status !== 0 && changesSomething(one) && !isClash)
      differences.docker = firstOf([differences.docker, cause]);
    const isOnlyValue = one.site !== undefined && isInSubstitution(one.site);
    const isMeantToWork =
      hasTrait(one.command.name, 'client', 'opaque', 'docker', 'side-effects', 'writes') ||
      one.actions.some((action) => action.type === 'create' && !isDisposable(facts.pkg, action.path));
    const isNeeded = !isOptional && handling !== 'tested' && !one.isBackground && !isOnlyValue && !isPlayed;
    if (wasMet && isMeantToWork && isNeeded && one.command.name !== '.') this.lostWork ??= edge;
  }

  private noteValues({ command, words, assignments, status, at }: TracedCommand, cause: Cause | undefined): void {
    const { name, args, cwd } = command;
    const declares = /^(export|local|readonly)$/.test(name);
    for (const word of name === '' ? assignments : declares ? words.slice(1) : []) {
      const [, variable = word, value] = /^(\w+)=(.*)/s.exec(word) ?? [];
      const edge = asEdge(cause);
      // An empty answer is as bad as none.
      if (value !== undefined) this.flow.assign(variable, edge && value === '' ? { ...edge, isAnswer: false } : cause);
      const given =
        name === 'export' ? asEdge(this.flow.valueOf(variable, { isExact: false, isBackground: false })) : undefined;
      if (given && !given.isAnswer) this.exported ??= given;
    }
    if (name === 'read') for (const { value } of args) this.flow.assign(value, cause);
    if (name === 'cd') this.flow.assign('PWD', status === 0 ? undefined : cause);
    if (name !== '.' && name !== 'source' && name !== 'eval') return;
    const file = resolvePath(cwd, args[0]?.value ?? '');
    const empty = isWithinAny(file, SYSTEM_LIBRARIES)
      ? lack(`It sources ${file}, and what that defines on a NAS is not known.`)
      : undefined;
    this.flow.unsetVariables ??= asEdge(cause) ?? edgeAt({ at }, empty && { ...empty, isAnswer: true });
  }
}
