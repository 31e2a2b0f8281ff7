// The commands that start the package's own programs, and the settings that their flags give.
import type { Protocol } from '../adm/ports';
import { fact, type Package } from '../package/package';
import { isWithin } from '../support/paths';
import { hasTrait } from './shell/commands/table';
import { hasArg, type Arg, type Command, type Effect, type EffectOf } from './shell/effects';
import { effectsOf, shellOf } from './shell/life-cycle';

export interface Flag {
  /** In lower case, with "-" between words and none before. */
  readonly name: string;
  readonly arg: Arg;
}

export interface Listener {
  readonly port: number;
  readonly protocol: Protocol;
  readonly arg: Arg;
  readonly command: EffectOf<'command'>;
}

/** The small web servers that come with ADM or with an interpreter. */
export function isStockServer(command: Command): boolean {
  if (command.name.startsWith('php')) return hasArg(command, /^-S$/);
  if (command.name.startsWith('python')) return hasArg(command, /^(http\.server|SimpleHTTPServer)$/);
  return command.name === 'httpd';
}

export const ownCommands = fact((pkg): EffectOf<'command'>[] => {
  const world = shellOf(pkg);
  const isInHome = (path = ''): boolean => isWithin(path, world.home);
  return effectsOf(pkg, 'command').filter((command) => {
    if (isInHome(command.path) || isStockServer(command) || hasTrait(command.name, 'app-server')) return true;
    return (
      hasTrait(command.name, 'interpreter') &&
      command.args.some(({ value }) => isInHome(world.resolve(command.cwd, value)))
    );
  });
});

/** Each flag with what may be its value, and each assignment before the command. */
export function flagsOf({ args, assignments }: Command): Flag[] {
  const flag = (name: string, arg: Arg): Flag => ({
    name: name
      .replace(/^-D(?=[a-z]+\.)|^-+/, '')
      .replace(/(?<=[a-z])(?=[A-Z])|[._]/g, '-')
      .toLowerCase(),
    arg,
  });
  const attached = (arg: Arg): Flag =>
    flag(arg.value.split('=')[0] ?? '', { ...arg, value: arg.value.slice(arg.value.indexOf('=') + 1) });
  return [
    ...assignments.map(attached),
    ...args.flatMap((arg, index) => {
      if (!arg.value.startsWith('-')) return [];
      if (arg.value.includes('=')) return attached(arg);
      if (/^-p\d+$/.test(arg.value)) return flag('p', { ...arg, value: arg.value.slice(2) });
      const next = args[index + 1];
      return next ? flag(arg.value, next) : [];
    }),
  ];
}

const LISTENS =
  /^(p|(.+-)?(port|listen|bind)(-.+)?|https?port|(https?-|web-|gui-|server-)?(addr|address)|https?|urls)$/;
const ON_EVERY_ADDRESS = /^(\w+:\/\/)?(0\.0\.0\.0|\[::\]):/;
/** Words that make a port somebody else's, which the program connects to. */
const CONNECTS =
  /(^|-)(db|database|mysql|maria(db)?|postgres|pg|redis|smtp|mail|imap|ldap|remote|upstream|target|backend|proxy|connect|peer|forward|dest|adm|nas|public|external|check|advertised?)(-|$)/;

function listenersOf(command: EffectOf<'command'>): Listener[] {
  const stockPorts = isStockServer(command) ? command.args.map((arg) => ({ name: 'port', arg })) : [];
  const flags = flagsOf(command);
  const namesAHost = flags.some(
    ({ name, arg }) =>
      /^(h|host|server(-(host|addr|address))?)$/.test(name) && /^(?!0\.0\.0\.0|localhost|127\.)\w/.test(arg.value),
  );
  return [...flags, ...stockPorts].flatMap(({ name, arg }) => {
    const isBare = /^\d+$/.test(arg.value);
    const port = /(?:^|:)(\d{1,5})\/?$/.exec(arg.value)?.[1];
    const listens = LISTENS.test(name) || ON_EVERY_ADDRESS.test(arg.value);
    if (!port || !listens || CONNECTS.test(name) || (namesAHost && isBare)) return [];
    return { port: Number(port), protocol: /udp|snmp/.test(name) ? 'udp' : 'tcp', arg, command };
  });
}

/** The ports that the package's own daemons are told to listen on. */
export function listeners(pkg: Package): Listener[] {
  return ownCommands(pkg)
    .filter(
      ({ name, run, isBackground }) =>
        !hasTrait(name, 'client') && (isBackground || (run.hook === 'start-stop.sh' && run.action !== 'stop')),
    )
    .flatMap(listenersOf);
}

/** The paths that these effects use, with those given to a launcher, whose own script does not show their use. */
export function usesIn(effects: readonly Effect[]): EffectOf<'use'>[] {
  return effects.flatMap((effect): EffectOf<'use'>[] => {
    if (effect.type !== 'unseen') return effect.type === 'use' ? [effect] : [];
    const args = hasTrait(effect.command?.name ?? '', 'docker') ? [] : (effect.command?.args ?? []);
    return args.flatMap((arg) => {
      const path = arg.value.replace(/^-[\w.-]+=/, '');
      return path.startsWith('/') ? { ...effect, type: 'use', how: 'mention', path, arg } : [];
    });
  });
}
