import { dockerCommands } from '../../src/analysis/containers/commands';
import { listeners, ownCommands } from '../../src/analysis/programs';
import { hasTrait } from '../../src/analysis/shell/commands/table';
import { hasArg, placeOfAction, type Command, type EffectOf } from '../../src/analysis/shell/effects';
import { effectsOf, shellOf, walkedScripts } from '../../src/analysis/shell/life-cycle';
import { callChain } from '../../src/analysis/shell/queries';
import { isKnown } from '../../src/analysis/shell/values/value';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { distinctByPlace } from '../../src/package/place';
import { guide } from '../data/authorities';
import { onStart } from '../data/sample-scripts';

const DETACHES = /^(-[a-z]*[bdBD]|--?(daemon\w*|fork|background|detach|pid-?file|pidfile-path)(=.*)?|start)$/;
const STAYS = /^--?(foreground|no-?daemon\w*|no-?fork|no-?detach|DFOREGROUND)$|^daemon off;?$/;
const SERVES = /^(serve|server|runserver)$/;
const ONE_OFF = /(^|[/_-])(stop|status|version|migrate|setup|init|install|upgrade|update|check)(\.\w+)?$/i;
const LONG_SLEEP_SECONDS = 600;

function blockingContainers(pkg: Package): EffectOf<'command'>[] {
  return dockerCommands(pkg)
    .filter(({ object, verb, options, effect }) => {
      const isDetached = options.has('-d', '--detach', '--no-start', '--wait');
      if (isDetached || !effect.args.every(({ value }) => isKnown(value.charAt(0)))) return false;
      const isService = object === 'container' && options.has('-p', '--publish', '--restart');
      if (options.has('--rm') && effect.run.action !== 'start') return false;
      return verb === 'up' || (verb === 'run' && isService) || (verb === 'start' && options.has('-a', '--attach'));
    })
    .map(({ effect }) => effect);
}

/** A program may put itself in the background, so each of these needs a sign that it does not. */
function blockingPrograms(pkg: Package): EffectOf<'command'>[] {
  const world = shellOf(pkg);
  const listening = new Set(listeners(pkg).map(({ command }) => command));
  const detached = new Set(ownCommands(pkg).flatMap(({ isBackground, path }) => (isBackground && path) || []));
  const followed = new Set(walkedScripts(pkg).map(({ path }) => path));
  const own = ownCommands(pkg).filter((command) => {
    if (hasArg(command, STAYS)) return true;
    if (hasTrait(command.name, 'daemonizes') && !hasArg(command, /^-[a-zA-Z]*[fFD]$/)) return false;
    if (command.name === 'httpd') return hasArg(command, /^-f$/) && command.path === undefined;
    if (followed.has(world.entryAt(command.path ?? '')?.path ?? '') || hasArg(command, DETACHES)) return false;
    const expectsToStay =
      command.wrappers.includes('nohup') ||
      (command.wrappers.includes('start-stop-daemon') && hasTrait(command.name, 'interpreter'));
    // Before it is put in the background, a program may be run to check or change its settings.
    const prepares = hasArg(command, /^(-t|--(test|check)[\w-]*)$/) || (!!command.path && detached.has(command.path));
    return expectsToStay || (!prepares && (listening.has(command) || hasArg(command, SERVES)));
  });
  const waits = effectsOf(pkg, 'command').filter(
    (command) =>
      (command.name === 'sleep' && (hasArg(command, /^inf/) || Number(command.args[0]?.value) >= LONG_SLEEP_SECONDS)) ||
      (command.name === 'tail' && hasArg(command, /^-[fF]$/)),
  );
  return [...own, ...waits].filter(({ wrappers }) => !wrappers.includes('timeout'));
}

/** A program on one of these runtimes cannot put itself in the background, even when it is told to "start". */
function blockingRuntimes(pkg: Package): EffectOf<'command'>[] {
  const onStart = effectsOf(pkg, 'command').filter(({ run }) => run.action === 'start');
  const launches = onStart.filter(
    (command) =>
      hasTrait(command.name, 'cannot-fork') &&
      hasArg(command, /^-(jar|cp|classpath)$|\.(exe|dll)$/) &&
      !hasArg(command, ONE_OFF) &&
      !hasArg(command, /^(-d|--?(daemon\w*|background|detach))$/),
  );
  const last = launches.at(-1);
  if (!last) return [];
  // One that comes before the daemon prepares for it.
  const own = new Set<Command>(ownCommands(pkg));
  const isLaunch = (command: EffectOf<'command'>): boolean => command.isBackground || own.has(command);
  return onStart.slice(onStart.indexOf(last) + 1).some(isLaunch) ? [] : [last];
}

export const foregroundDaemon: Rule = {
  id: 'scripts/foreground-daemon',
  severity: 'warning',
  summary: 'A hook keeps a daemon or a container in the foreground.',
  why: 'ADM waits for the hook to end, so the install hangs, and at boot so does each app after this one. A program may put itself in the background, so the rule needs a sign that it stays: nohup with no &, a port to listen on, a flag such as --foreground, an endless loop, or Java, Mono or .NET as the last program that start runs.',
  authority: guide('3.1.1'),
  examples: {
    wrong: onStart('"$APP/bin/notesd" --port 39876'),
    right: onStart('"$APP/bin/notesd" --port 39876 >/dev/null 2>&1 &'),
  },
  *check(pkg): Iterable<Fault> {
    const containers = new Set(blockingContainers(pkg));
    const blocking = [...containers, ...blockingPrograms(pkg), ...blockingRuntimes(pkg)];
    const faults = [...blocking, ...effectsOf(pkg, 'endless-loop')].flatMap((effect) => {
      if (effect.isBackground || (effect.run.action !== 'start' && effect.run.hook !== 'post-install.sh')) return [];
      const [entry] = callChain(effect).filter(({ path }) => path !== undefined && !path.includes('/CONTROL/'));
      // The package's own script may act on such a flag in ways that cannot be seen.
      if (entry && (hasArg(entry, DETACHES) || effect.isConditional || effect.run.action !== 'start')) return [];
      return {
        at: placeOfAction(entry ?? effect),
        problem: `This stays in the foreground, so ${effect.run.hook ?? ''} never ends and ADM waits for it.`,
        advice:
          effect.type === 'command' && containers.has(effect)
            ? 'Add -d, or drop -a.'
            : 'End the line with ">/dev/null 2>&1 &", or use start-stop-daemon -S -b.',
      };
    });
    yield* distinctByPlace(faults);
  },
};
