// What a step has left undone, or has done in another way, because of an edge or a failure.
import { isDisposable } from '../path-roles';
import { dockerCallOf, makesSomething } from '../shell/commands/docker';
import { isProbe } from '../shell/commands/kinds';
import { hasTrait, isKnownProgram } from '../shell/commands/table';
import { ofType, type Action, type Command } from '../shell/effects';
import { knownPath, resolvePath } from '../shell/values/value';
import { asEdge, firstOf, type Cause, type Edge } from './causes';
import { handlingFor, type TracedCommand } from './commands';
import type { Differences } from './differences';
import type { StepFacts } from './facts';
import type { Span } from './flow';
import { isOwnCode } from './missing-paths';
import { pathsNamedBy } from './names';
import { isInSubstitution } from './sites';

/** Whether it makes what a later docker command may use. */
function makesDockerObject(command: Command): boolean {
  const call = dockerCallOf(command);
  return call !== undefined && makesSomething(call) && !call.verb.endsWith('start');
}

/** Where "docker cp", or the image of a "docker run", would have put files. */
function madeByImage(command: Command): Action[] {
  const call = dockerCallOf(command);
  const targets = call?.verb === 'cp' ? call.options.operands.slice(1, 2) : (call?.options.all('-v', '--volume') ?? []);
  return targets.flatMap((arg): Action[] => {
    const [source = '', , mode] = arg.value.split(':');
    const isOnNas = call?.verb === 'cp' ? source === arg.value : source.startsWith('/') && mode !== 'ro';
    return isOnNas
      ? [{ type: 'create', kind: 'folder', path: resolvePath(command.cwd, source), arg, user: command.user }]
      : [];
  });
}

/** The files that it writes to, or names, in an option or in a script of awk too, unless it only reads. */
function mayHaveWritten({ command, actions }: Pick<TracedCommand, 'command' | 'actions'>): string[] {
  const created = ofType(actions, 'create').map(({ path }) => path);
  const onlyReads = hasTrait(command.name, 'prints', 'probe', 'filter', 'takes-files') && command.name !== 'awk';
  if (onlyReads || !isKnownProgram(command.name)) return created;
  const spelled = command.args.flatMap(({ value }) => value.match(/(?<=["' ])\/[\w./-]+/g) ?? []);
  return [...created, ...pathsNamedBy({ ...command, path: undefined }), ...spelled];
}

export class LostWork {
  /** The first edge that kept the step from work which the script does not treat as optional. */
  edge?: Edge;
  /** The first edge that decided whether something is started which looks like the app. */
  skippedLaunch?: Edge;
  /** The first edge that decided whether any program is started. */
  skippedProgram?: Edge;
  /** What a NAS may have done, and an edge kept the sandbox from. */
  readonly undone: Action[] = [];
  /** A block's redirection belongs to each command in it, so a later one does not write the file anew. */
  private readonly touched = new Set<Action>();

  constructor(
    private readonly facts: StepFacts,
    private readonly differences: Differences,
  ) {}

  /** The edge has decided whether these parts of the script run. `isExit`: it has ended the script before them. */
  skip(spans: readonly Span[], edge: Edge, isExit = false): void {
    const effects = spans.flatMap(({ file, pos, end }) => this.facts.read.between(file, pos, end));
    this.differences.add(effects, edge, { isOptional: edge.isAnswer });
    for (const effect of effects) {
      if (effect.type === 'unseen' || (effect.type === 'command' && makesDockerObject(effect)))
        this.skippedProgram ??= edge;
      if (effect.type === 'command') this.differences.suspect(mayHaveWritten({ command: effect, actions: [] }), edge);
      if (edge.isWeak && !isExit) continue;
      this.undone.push(effect);
      if (isExit && ['create', 'edit', 'link', 'unseen'].includes(effect.type)) this.edge ??= edge;
      if (effect.type !== 'command') continue;
      if (makesDockerObject(effect)) this.differences.docker ??= edge;
      const mayServe = isOwnCode(this.facts.pkg, effect) || hasTrait(effect.name, 'daemonizes', 'app-server', 'docker');
      if (effect.isBackground || mayServe) this.skippedLaunch ??= edge;
    }
  }

  private suspect(one: TracedCommand, edge: Edge): void {
    this.differences.suspect(mayHaveWritten(one), edge);
    for (const action of one.actions) this.touched.add(action);
  }

  /** The command has done its work, though the cause may have changed what it was given. */
  noteDone(one: TracedCommand, cause: Cause | undefined): void {
    const edge = asEdge(cause);
    if (edge) {
      this.differences.add(one.actions, edge, { isOptional: edge.isAnswer, wereDone: true });
      this.suspect(one, edge);
    } else this.differences.settle(one.actions.filter((action) => !this.touched.has(action)));
    // The branch that was taken has made the container too.
    if (edge && edge === this.differences.docker && one.status === 0 && makesDockerObject(one.command))
      this.differences.docker = undefined;
  }

  /** The cause has kept the command from its work. `isPlayed`: a stand-in has done what it can. */
  noteUndone(one: TracedCommand, cause: Cause, isPlayed: boolean): void {
    const { differences, facts } = this;
    const { command, isBackground, site } = one;
    const [edge, handling] = [asEdge(cause), handlingFor(one)];
    const isOptional = edge?.isAnswer === true || handling === 'ignored' || isProbe(command);
    // A container writes only to its mounts, and a daemon is judged by whether it runs.
    const hidesNothing = hasTrait(command.name, 'docker') || isBackground;
    const actions = [...one.actions, ...one.inner].filter((action) =>
      action.type === 'unseen'
        ? !hidesNothing
        : !(one.actions.includes(action) && 'arg' in action && knownPath(action.path) === ''),
    );
    differences.add([...actions, ...(edge ? madeByImage(command) : [])], cause, { isOptional });
    if (edge) this.suspect(one, edge);
    const failure = cause.type === 'failure' ? cause : undefined;
    const isExpected = failure && (handling !== 'none' || failure.message.includes('already'));
    if (one.status !== 0 && makesDockerObject(command) && !isExpected)
      differences.docker = firstOf([differences.docker === failure?.onlyAfter ? undefined : differences.docker, cause]);
    if (!edge || isProbe(command)) return;
    this.undone.push(command, ...one.actions);
    const isMeantToWork =
      hasTrait(command.name, 'client', 'opaque', 'docker', 'side-effects', 'writes') ||
      one.actions.some((action) => action.type === 'create' && !isDisposable(facts.pkg, action.path));
    // A substituted command is judged with the assignment that takes its status.
    const isNeeded = !isOptional && handling !== 'tested' && !isBackground && !(site && isInSubstitution(site));
    if (isMeantToWork && isNeeded && !isPlayed && command.name !== '.') this.edge ??= edge;
  }
}
