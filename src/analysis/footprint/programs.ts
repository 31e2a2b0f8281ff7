// What scripts run and fetch, the accounts and services that they touch, and where they are not followed.
import { isNasDaemon } from '../../adm/daemons';
import { SYSTEM_LIBRARIES } from '../../adm/folders';
import type { Package } from '../../package/package';
import { isWithinAny, nameOf, parentOf } from '../../support/paths';
import { listeners, ownCommands } from '../programs';
import { changesMore } from '../shell/commands/kinds';
import { hasTrait, optionsOf } from '../shell/commands/table';
import type { Command, EffectOf } from '../shell/effects';
import { shellOf } from '../shell/life-cycle';
import { callChain } from '../shell/queries';
import { isKnown, resolvePath } from '../shell/values/value';
import { uncheckedIn } from '../unchecked';
import type { Evidence } from './item';
import { isInHome, isScratch } from './paths';
import { fileName, isTelling, reached, unknownValue } from './wording';

const NOT_FOLLOWED = 'not followed';
const LOOPBACK = /^(\w+:\/\/)?(localhost|127\.[\d.]+|0\.0\.0\.0|\[::1\])([:/]|$)/;
/** A bare word is the value of an option that the table of programs does not know. */
const MAY_BE_ADDRESS = /^[^/].*[./:]/;
const CHANGES = { add: 'added', remove: 'removed', modify: 'changed' } as const;

export function* accounts(pkg: Package): Generator<Evidence> {
  for (const { name = '', kind, change, at } of reached(pkg, 'account'))
    yield { kind: 'account', what: name || '…', detail: `${kind} ${CHANGES[change]}`, at };
}

export function* downloads(pkg: Package): Generator<Evidence> {
  for (const {
    from,
    what: { value, at },
    isIndirect,
  } of reached(pkg, 'download')) {
    const by = from === 'url' ? '' : ` by ${from}`;
    if (isIndirect)
      yield {
        kind: 'unknown',
        what: from === 'url' ? value : `${from} ${value}`,
        detail: 'its downloads are not listed',
        at,
      };
    else if (!isTelling(value)) yield unknownValue(pkg, at, `a download${by}`);
    else if (from !== 'url' || (MAY_BE_ADDRESS.test(value) && !LOOPBACK.test(value)))
      yield { kind: 'download', what: value, detail: by.trim() || undefined, at };
  }
}

const isServiceScript = ({ path = '' }: Command): boolean => nameOf(parentOf(path)) === 'init.d';

export function* services(pkg: Package): Generator<Evidence> {
  for (const { name, args, program } of reached(pkg, 'command').filter(isServiceScript))
    yield { kind: 'service', what: name, detail: args[0] && `told to ${args[0].value}`, at: program.at };
  for (const { by, target } of reached(pkg, 'signal')) {
    const name = nameOf(target.value).replace(/\.pid$/, '');
    const isOwn = by === 'pid' || isInHome(pkg, target.value);
    if (!isOwn && isNasDaemon(name)) yield { kind: 'service', what: name, detail: 'sent a signal', at: target.at };
  }
}

/** The program, and for an interpreter the code that it is given. */
function programName(pkg: Package, command: Command): string {
  const { name, path, cwd, args } = command;
  const program = path !== undefined && isTelling(path) ? fileName(pkg, path) : name;
  const [code] = hasTrait(name, 'interpreter', 'shell') ? optionsOf(command).operands : [];
  if (!code || args.some(({ value }) => /^-[cer]$/.test(value))) return program;
  return `${program} ${code.value.includes('/') ? fileName(pkg, resolvePath(cwd, code.value)) : code.value}`;
}

const unseenCommands = (pkg: Package): Command[] =>
  reached(pkg, 'unseen').flatMap(({ command }) => (command && !hasTrait(command.name, 'docker') ? command : []));

/** The programs that may stay: those that go into the background, and those of its own that a start runs. */
export function* processes(pkg: Package): Generator<Evidence> {
  const own = new Set<Command>(ownCommands(pkg));
  const opaque = new Set(unseenCommands(pkg).map(({ program }) => program));
  const stays = (command: EffectOf<'command'>): boolean =>
    command.isBackground
      ? own.has(command) || (opaque.has(command.program) && !isServiceScript(command))
      : opaque.has(command.program) &&
        (hasTrait(command.name, 'daemonizes') || (own.has(command) && command.run.action === 'start'));
  const daemons = reached(pkg, 'command').filter(stays);
  const programs = new Set(daemons.map(({ program }) => program));
  for (const command of daemons) {
    const { user, program } = command;
    const hasLauncher = callChain(command).some((outer) => programs.has(outer.program) && outer.user === user);
    if (!hasLauncher) yield { kind: 'process', what: `${programName(pkg, command)} as ${user}`, at: program.at };
  }
  for (const { port, protocol, arg, command } of listeners(pkg))
    if (command.run.hook) yield { kind: 'port', what: `${port}/${protocol}`, detail: 'given to a program', at: arg.at };
}

/** Whether all the paths that a command names are its own business. */
function staysAtHome(pkg: Package, { name, args, cwd }: Command): boolean {
  const isPath = (word: string): boolean =>
    word.includes('/') || !isKnown(word) || (hasTrait(name, 'takes-files') && !word.startsWith('-'));
  const named = args.filter(({ value }) => isPath(value)).map(({ value }) => resolvePath(cwd, value));
  return named.length > 0 && named.every((path) => isInHome(pkg, path) || isScratch(path));
}

export function* unfollowed(pkg: Package): Generator<Evidence> {
  const world = shellOf(pkg);
  const followed = new Set([...world.scripts.keys()].map(({ path }) => path));
  const fileAt = (path: string): string => world.entryAt(path)?.path ?? '';
  const isFollowed = (path = ''): boolean => followed.has(fileAt(path)) && world.isAsShipped(fileAt(path));
  for (const command of reached(pkg, 'command').filter((one) => changesMore(one) && !staysAtHome(pkg, one))) {
    const what = [command.name, ...command.args.map(({ value }) => value)].join(' ');
    yield { kind: 'unknown', what, detail: NOT_FOLLOWED, at: command.program.at };
  }
  // What a script wrote and then reads again is one gap, which is named by its file.
  const sources = reached(pkg, 'use').filter(({ how }) => how === 'source');
  const sourcePlaces = new Set(sources.map(({ arg }) => arg.at));
  for (const command of unseenCommands(pkg).filter((one) => !isFollowed(one.path) && !isServiceScript(one))) {
    const {
      name,
      program: { at },
    } = command;
    if (sourcePlaces.has(at) && !isKnown(name)) continue;
    yield isKnown(name)
      ? { kind: 'unknown', what: programName(pkg, command), detail: NOT_FOLLOWED, at }
      : unknownValue(pkg, at, 'a program');
  }
  for (const {
    path,
    arg: { at },
  } of sources) {
    if (isFollowed(path) || isWithinAny(path, SYSTEM_LIBRARIES)) continue;
    yield isTelling(path)
      ? { kind: 'unknown', what: fileName(pkg, path), detail: 'read as a script', at }
      : unknownValue(pkg, at, 'read as a script');
  }
  for (const { how, path, arg } of reached(pkg, 'use')) {
    const isReplaced = (how === 'execute' || how === 'interpret') && followed.has(fileAt(path)) && !isFollowed(path);
    if (isReplaced) yield { kind: 'unknown', what: fileName(pkg, path), detail: NOT_FOLLOWED, at: arg.at };
  }
  for (const [{ path, errors }, { isReached }] of world.scripts) {
    const at = { file: path, start: errors[0]?.pos };
    if (isReached && errors.length > 0) yield { kind: 'unknown', what: path, detail: 'cannot be parsed', at };
  }
  for (const { at } of uncheckedIn(pkg.tree))
    if (followed.has(at.file) || at.file.endsWith('.sh'))
      yield { kind: 'unknown', what: at.file, detail: 'past a limit of the analysis', at };
}
