// What one command depends on apart from the shell: the events that it met, the things that it uses, and those that it says it lacks.
import type { EdgeEvent } from '../../package/rehearsal-record';
import { parentOf } from '../../support/paths';
import { homeOf } from '../home';
import { hasTrait, optionsOf } from '../shell/commands/table';
import type { Action, Command, Effect } from '../shell/effects';
import { handlingAt } from '../shell/failures';
import { mayEqual, resolvePath, shown } from '../shell/values/value';
import { asEdge, edgeAt, firstOf, type Cause, type Edge, type Lack } from './causes';
import { changesSomething, type TracedCommand } from './commands';
import type { Differences } from './differences';
import { lackIn, machineLack } from './edges';
import { eventsByCommand, isItsKind, isOwnPort, lackOf, portsNamedBy } from './events';
import type { StepFacts } from './facts';
import { pathsMissedIn, programMissedIn } from './last-words';
import { inMount, STANDARD_DEVICE, whyAbsent } from './missing-paths';
import { pathsNamedBy } from './names';
import { handlingOf, isInBackground, isInSubstitution, siteAt } from './sites';

const pathsOf = (actions: readonly Action[], ...types: readonly Action['type'][]): string[] =>
  actions.flatMap((action) => (types.includes(action.type) && 'arg' in action ? action.path : []));

/** Why a NAS may answer otherwise, for a command that was read and not traced. */
function questionLack(facts: StepFacts, effect: Effect): Lack | undefined {
  if (effect.type === 'command')
    return hasTrait(effect.name, 'machine', 'look-up') ? machineLack(effect.name) : undefined;
  if (effect.type !== 'use' || STANDARD_DEVICE.test(effect.path)) return undefined;
  const isQuestion = effect.how === 'probe' || /^\/(dev|sys)\//.test(effect.path);
  return isQuestion && !facts.exists(effect.path)
    ? whyAbsent(facts.pkg, facts.step, shown(effect.path), true)
    : undefined;
}

const readsFolders = (command: Command): boolean =>
  /^(ls|find|du|diff|rmdir)$/.test(command.name) ||
  (command.name.endsWith('grep') && optionsOf(command).has('-r', '-R'));

/** A list of checksums names its files itself. They are those that the output names, or else any. */
function checkedBy({ command, output }: TracedCommand): string[] {
  if (!command.name.endsWith('sum') || !optionsOf(command).has('-c', '--check')) return [];
  const failed = [...output.matchAll(/^(.+): FAILED/gm)].map(([, path = '']) => resolvePath(command.cwd, path));
  return failed.length > 0 ? failed : ['/'];
}

export class Dependencies {
  readonly events: ReadonlyMap<TracedCommand, readonly EdgeEvent[]>;

  constructor(
    private readonly facts: StepFacts,
    private readonly differences: Differences,
  ) {
    this.events = eventsByCommand(facts.pkg, facts.step, facts.commands);
  }

  /** The edge of its events. A script that it starts has not met one in a command whose failure it ignores. */
  eventEdge(one: TracedCommand): Edge | undefined {
    const { tree } = this.facts.pkg;
    for (const event of this.events.get(one) ?? []) {
      const met = one.inner.flatMap((effect) =>
        effect.type === 'command' && isItsKind(event, effect) ? (siteAt(tree, effect.program.at) ?? []) : [],
      );
      const edge = edgeAt(met[0] ?? one, lackOf(event));
      const isIgnored =
        met.length > 0 &&
        met.every((site) => isInBackground(site) || (handlingOf(site) === 'ignored' && !isInSubstitution(site)));
      if (!edge || !isIgnored) return edge;
      const isOfThem = (effect: Effect): boolean =>
        'arg' in effect && met.some((site) => site === siteAt(tree, effect.arg.at));
      this.differences.add(one.inner.filter(isOfThem), edge, { isOptional: true });
    }
    return undefined;
  }

  /**
   * The trace does not show which way a started script took. One that asks about the NAS, and then gives up in words
   * of its own or waits, may do so because of the answer.
   */
  askedInside({ inner }: TracedCommand, lastWords: readonly string[]): Edge | undefined {
    const { facts } = this;
    const { tree } = facts.pkg;
    const commands = inner.filter((effect) => effect.type === 'command');
    const printed = commands
      .filter(({ name }) => hasTrait(name, 'prints'))
      .map(({ args }) => args.map(({ value }) => value).join(' '));
    const exits = inner.flatMap(
      (effect) =>
        (effect.type === 'leave' && effect.status && effect.status.value !== '0' && siteAt(tree, effect.status.at)) ||
        [],
    );
    const isBound = exits.some(
      ({ path }) => !path.some(({ type }) => ['AndOr', 'If', 'Case', 'Function'].includes(type)),
    );
    if (isBound || !lastWords.every((line) => printed.some((text) => mayEqual(text, line)))) return undefined;
    const questions = inner.flatMap((effect) => {
      const at = effect.type === 'command' ? effect.program.at : 'arg' in effect ? effect.arg.at : undefined;
      const found = at && questionLack(facts, effect);
      const site = found && siteAt(tree, at);
      const mayEndIt = site && (exits.length > 0 || handlingAt(site.syntax.script, site.node.pos).isPolled);
      return (mayEndIt && edgeAt(site, found)) || [];
    });
    return questions[0];
  }

  /** What the files, containers and processes that it uses depend on. `feeders` are the programs before it in its pipeline. */
  ofUse(one: TracedCommand, feeders: readonly string[], causeOfCwd: Cause | undefined): Cause | undefined {
    const { facts, differences } = this;
    const { command, actions } = one;
    const changed = new Set(pathsOf(actions, 'create', 'remove'));
    const paths = [
      ...pathsNamedBy(command).filter((path) => !changed.has(path)),
      ...pathsOf([...actions, ...one.inner], 'use', 'need-folder'),
    ];
    const copied = actions.flatMap((action) => (action.type === 'create' ? (action.from ?? []) : []));
    const needsApp =
      [command.name, ...feeders].some((name) => hasTrait(name, 'finds-processes', 'finds-ports')) ||
      /^(kill|start-stop-daemon)$/.test(command.name) ||
      (hasTrait(command.name, 'client') && portsNamedBy(command).some((port) => isOwnPort(facts.pkg, port))) ||
      (facts.step.action === 'stop' && (one.isOpaque || one.status !== 0));
    return firstOf([
      needsApp ? differences.app : undefined,
      // A program may well be given a path that it is to make.
      ...paths.map((path) => differences.at(path, facts.exists(path) || (one.isOpaque && path !== command.path))),
      ...paths.map((path) =>
        path.includes('*') ? differences.beneath(parentOf(path.split('*')[0] ?? '')) : undefined,
      ),
      ...(readsFolders(command) ? [...paths, command.cwd].slice(0, Math.max(1, paths.length)) : []).map((path) =>
        asEdge(differences.beneath(path)),
      ),
      ...(readsFolders(command) ? paths : []).map((path) => edgeAt(one, inMount(facts.step, `${path}/*`))),
      ...checkedBy(one).map((path) => asEdge(differences.beneath(path))),
      ...copied.map((path) => differences.beneath(path)),
      hasTrait(command.name, 'docker') ? differences.docker : undefined,
      paths.some((path) => path.startsWith(command.cwd)) ? causeOfCwd : undefined,
    ]);
  }

  /** The cause of what a failed command's last words complain of. */
  ofComplaint(one: TracedCommand, lastWords: readonly string[]): Cause | undefined {
    const { facts, differences } = this;
    const home = homeOf(facts.pkg);
    // A script of the package has mostly gone to the home.
    const cwd = one.inner.length > 0 && !one.command.cwd.startsWith(home) ? home : one.command.cwd;
    const missed = lastWords.flatMap((line) => {
      const program = programMissedIn(line);
      return program === undefined ? pathsMissedIn(line) : program.includes('/') ? program : [];
    });
    const onlyRemoves = one.actions.some(({ type }) => type === 'remove') && !changesSomething(one);
    return firstOf([
      ...missed.map((path) => differences.at(resolvePath(cwd, path), false)),
      ...(onlyRemoves ? [] : lastWords.map((line) => edgeAt(one, lackIn(facts, line, cwd)))),
    ]);
  }
}
