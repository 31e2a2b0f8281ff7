// What one command depends on apart from the shell: the events that it met, the things that it uses, and those that it says it lacks.
import type { EdgeEvent } from '../../package/rehearsal-record';
import { parentOf } from '../../support/paths';
import { homeOf } from '../home';
import { hasTrait, optionsOf } from '../shell/commands/table';
import type { Action, Command, Effect } from '../shell/effects';
import { handlingAt } from '../shell/failures';
import { resolvePath } from '../shell/values/value';
import { asEdge, edgeAt, firstOf, type Cause, type Edge } from './causes';
import { changesSomething, type TracedCommand } from './commands';
import type { Differences } from './differences';
import { lackIn, machineLack } from './edges';
import { eventsByCommand, isItsKind, isOwnPort, lackOf, portsNamedBy } from './events';
import type { StepFacts } from './facts';
import { pathsMissedIn, programMissedIn } from './last-words';
import { pathsNamedBy } from './names';
import { handlingOf, isInBackground, isInSubstitution, siteAt } from './sites';

const pathsOf = (actions: readonly Action[], ...types: readonly Action['type'][]): string[] =>
  actions.flatMap((action) => (types.includes(action.type) && 'arg' in action ? action.path : []));

const readsFolders = (command: Command): boolean =>
  /^(ls|find|du|diff)$/.test(command.name) || (command.name.endsWith('grep') && optionsOf(command).has('-r', '-R'));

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

  /** A script that it starts may wait in a loop for something of the machine, such as the network or a mount. */
  awaitedBy({ inner }: TracedCommand): Edge | undefined {
    for (const effect of inner) {
      if (effect.type !== 'command' || !hasTrait(effect.name, 'machine')) continue;
      const site = siteAt(this.facts.pkg.tree, effect.program.at);
      if (site && handlingAt(site.syntax.script, site.node.pos).isPolled) return edgeAt(site, machineLack(effect.name));
    }
    return undefined;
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
      // A list of checksums names its files itself.
      command.name.endsWith('sum') && optionsOf(command).has('-c', '--check')
        ? asEdge(differences.beneath('/'))
        : undefined,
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
