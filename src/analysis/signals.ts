// The commands that pick the processes or containers to end by something that other apps' have too.
import { ADMIN, ROOT } from '../adm/accounts';
import { DOCKER, servesAs } from '../adm/apps';
import { isNasDaemon } from '../adm/daemons';
import type { Package } from '../package/package';
import { nameOf } from '../support/paths';
import { isNamedForApp, packageName } from './home';
import { dockerCallOf } from './shell/commands/docker';
import { hasTrait, optionsOf } from './shell/commands/table';
import type { Arg, Command, EffectOf, Signal } from './shell/effects';
import { effectsOf } from './shell/life-cycle';

export interface BroadKill {
  readonly command: EffectOf<'command'>;
  /** The word that picks them. */
  readonly target: Arg;
  /** "daemon" is one that ADM runs too, and "common" is a name that any app's process may have. */
  readonly victims: 'daemon' | 'common' | 'containers';
}

type Selector = Pick<Signal, 'by' | 'target'>;

/** A daemon takes these as a request, such as to read its settings again. */
const ENDS_NOTHING = /^-?(SIG)?(HUP|USR[12]|CONT|WINCH|1|10|12|18)$/i;
const COMMON_PATTERN = /^(app|main|server|index|run|start|daemon|worker)(\\?\.(py|js|sh))?$/;
/** Many apps and images bring their own copy of these. */
const OFTEN_BUNDLED = /^(ffmpeg|redis(-server)?|postgres|mongod|memcached|caddy|openvpn)$/;

/** Such as "pkill -u notes" and "pkill -P $PID". Most apps run as root or admin. */
function isNarrowed(command: Command): boolean {
  const flags = command.args.filter(({ value }) => !/^-[A-Z]{3}/.test(value));
  const options = optionsOf({ name: command.name, args: flags });
  const user = options.get('-u', '-U', '--user', '--euid', '--uid')?.value;
  const isShared = [ROOT, ADMIN].some(({ name, id }) => user === name || user === String(id));
  return (user !== undefined && !isShared) || options.has('-P', '-F', '--parent', '--pidfile');
}

/** What picks the processes in `kill $(pidof NAME)` and `ps | grep NAME | awk … | xargs kill`. */
function selectorsFeeding(feeders: readonly Command[]): Selector[] {
  const lister = feeders.find(({ name }) => hasTrait(name, 'finds-processes'));
  if (!lister || isNarrowed(lister)) return [];
  // Where whole lines go on, something picks among them.
  const isCut = feeders.some(({ name }) => name === 'cut' || name === 'awk');
  if (!isCut && (lister.name === 'ps' || optionsOf(lister).has('-a', '-l'))) return [];
  const isGrep = ({ name }: Command): boolean => name.endsWith('grep');
  const filters = feeders.filter(
    (one) =>
      one !== lister &&
      (isGrep(one)
        ? !optionsOf(one).has('-v') || !/^grep$/.test(optionsOf(one).operands[0]?.value ?? '')
        : !/^(cut|head|tail)$/.test(one.name) &&
          !(one.name === 'awk' && /^\s*\{\s*print\b/.test(one.args.at(-1)?.value ?? ''))),
  );
  const [picker, another] = lister.name === 'ps' ? filters : [lister, ...filters];
  if (!picker || another || (picker !== lister && (!isGrep(picker) || optionsOf(picker).has('-v')))) return [];
  return optionsOf(picker).operands.map((target) => ({ by: picker.name === 'pidof' ? 'name' : 'pattern', target }));
}

/** The package is Docker or one of the NAS's services, so that all such processes are its own. */
function isService(pkg: Package): boolean {
  const name = packageName(pkg)?.toLowerCase() ?? '';
  return isNasDaemon(name) || servesAs(DOCKER, name);
}

function victimsOf(pkg: Package, { by, target }: Selector): BroadKill['victims'] | undefined {
  const isPattern = by === 'pattern' || by === 'command-line';
  // "[p]ython" keeps grep from finding itself.
  const text = isPattern ? target.value.replace(/^\^|\$$/g, '').replace(/\[(\w)\]/, '$1') : target.value;
  // A path picks out one copy of the program, which other apps share only if it is the system's.
  if (!/^(\/(usr\/(local\/|builtin\/)?|opt\/)?s?bin\/)?[\w.\\-]+$/.test(text)) return undefined;
  const name = nameOf(text);
  if (isNasDaemon(name)) return isNamedForApp(pkg, name) || isService(pkg) ? undefined : 'daemon';
  const isCommon = hasTrait(name, 'interpreter', 'shell', 'app-server', 'waits', 'filter', 'docker');
  const isBundled = OFTEN_BUNDLED.test(name) && !packageName(pkg)?.toLowerCase().includes(name.slice(0, 5));
  return isCommon || isBundled || (isPattern && COMMON_PATTERN.test(name)) ? 'common' : undefined;
}

/** As in `docker stop $(docker ps -q)`. */
function everyContainer(command: Command): Arg | undefined {
  const [feeder, another] = command.feeders;
  const [call, listing] = [dockerCallOf(command), feeder && dockerCallOf(feeder)];
  const ends =
    call?.object === 'container' &&
    (/^(stop|kill)$/.test(call.verb) || (call.verb === 'rm' && call.options.has('-f', '--force')));
  const listsAll = listing?.object === 'container' && /^(ps|ls)$/.test(listing.verb);
  const isFiltered = listing?.options.has('-f', '--filter', '-l', '-n', '--latest', '--last');
  return ends && listsAll && !isFiltered && !another ? command.program : undefined;
}

export function broadKills(pkg: Package): BroadKill[] {
  const kills: BroadKill[] = [];
  let command: EffectOf<'command'> | undefined;
  /** The last command that may have picked among the processes, as a grep in /proc does in a loop over them. */
  let picker: Command | undefined;
  for (const effect of effectsOf(pkg, 'command', 'signal')) {
    if (effect.type === 'command') {
      command = effect;
      if (effect.name !== 'kill' && !hasTrait(effect.name, 'prints', 'waits')) picker = effect;
      const target = everyContainer(effect);
      if (target && !isService(pkg)) kills.push({ command, target, victims: 'containers' });
    } else if (command && effect.by !== 'pid-file' && !isNarrowed(command)) {
      const signals = [
        ...command.args.filter(({ value }) => value.startsWith('-')),
        ...optionsOf(command).all('-s', '--signal'),
      ];
      if (signals.some(({ value }) => ENDS_NOTHING.test(value))) continue;
      const feeders = effect.target.printedBy?.length ? effect.target.printedBy : command.feeders;
      const listed = feeders.at(-1) === picker ? selectorsFeeding(feeders) : [];
      for (const selector of effect.by === 'pid' ? listed : [effect]) {
        const victims = victimsOf(pkg, selector);
        if (victims) kills.push({ command, target: selector.target, victims });
      }
    }
  }
  return kills;
}
