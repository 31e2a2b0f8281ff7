// Where the analysis stops, so that the footprint may be short.
import { SYSTEM_LIBRARIES } from '../../adm/folders';
import type { Package } from '../../package/package';
import { isWithinAny } from '../../support/paths';
import { otherChangeOf } from '../shell/commands/kinds';
import { hasTrait } from '../shell/commands/table';
import { ofType, type Command } from '../shell/effects';
import { shellOf } from '../shell/life-cycle';
import { isKnown, resolvePath } from '../shell/values/value';
import { uncheckedIn } from '../unchecked';
import { fileName, hookEffects, isTelling, opaqueCommands, programName, unknown, unknownValue } from './facts';
import type { Evidence } from './item';
import { isInHome, isScratch } from './paths';
import { isServiceScript } from './system';

const NOT_FOLLOWED = 'not followed';
const SOURCED = 'read as a script';

/** Whether all the paths among these words of a command are the package's own business. */
function staysAtHome(pkg: Package, { name, cwd }: Command, words: string): boolean {
  const isPath = (word: string): boolean =>
    /^\.|\//.test(word) || !isKnown(word) || (hasTrait(name, 'takes-files') && !word.startsWith('-'));
  const named = words.split(' ').slice(1).filter(isPath);
  const isOwn = (path: string): boolean => isInHome(pkg, path) || isScratch(path);
  return (named.length > 0 ? named : ['.']).every((word) => isOwn(resolvePath(cwd, word)));
}

function* otherChanges(pkg: Package): Generator<Evidence> {
  for (const command of ofType(hookEffects(pkg), 'command')) {
    const change = otherChangeOf(command);
    if (change && !(change.isToFiles && staysAtHome(pkg, command, change.words)))
      yield unknown(change.words, NOT_FOLLOWED, command.program.at);
  }
}

function* unreadCode(pkg: Package, scripts: ReadonlySet<string>): Generator<Evidence> {
  const world = shellOf(pkg);
  const fileAt = (path: string): string => world.entryAt(path)?.path ?? '';
  const isRead = (path = ''): boolean => scripts.has(fileAt(path)) && world.isAsShipped(fileAt(path));
  const uses = ofType(hookEffects(pkg), 'use');
  // What a script wrote and then reads again is one gap, which is named by its file.
  const sourced = new Set(uses.filter(({ how }) => how === 'source').map(({ arg }) => arg.at));
  for (const command of opaqueCommands(pkg).filter((one) => !isRead(one.path) && !isServiceScript(one))) {
    const { at } = command.program;
    if (isKnown(command.name)) yield unknown(programName(pkg, command), NOT_FOLLOWED, at);
    else if (!sourced.has(at)) yield unknownValue(pkg, at, 'a program');
  }
  for (const { how, path, arg } of uses.filter((use) => !isRead(use.path))) {
    // A program that a script made is not the one that its name suggests.
    const isReplaced = scripts.has(fileAt(path)) || (how === 'execute' && isTelling(path) && world.wasWritten(path));
    if (how === 'source' && !isWithinAny(path, SYSTEM_LIBRARIES))
      yield isTelling(path) ? unknown(fileName(pkg, path), SOURCED, arg.at) : unknownValue(pkg, arg.at, SOURCED);
    else if ((how === 'execute' || how === 'interpret') && isReplaced)
      yield unknown(fileName(pkg, path), NOT_FOLLOWED, arg.at);
  }
}

export function* gaps(pkg: Package): Generator<Evidence> {
  const { scripts } = shellOf(pkg);
  const paths = new Set([...scripts.keys()].map(({ path }) => path));
  yield* otherChanges(pkg);
  yield* unreadCode(pkg, paths);
  for (const [{ path, errors }, { isReached }] of scripts)
    if (isReached && errors.length > 0) yield unknown(path, 'cannot be parsed', { file: path, start: errors[0]?.pos });
  for (const { at } of uncheckedIn(pkg.tree))
    if (paths.has(at.file) || at.file.endsWith('.sh')) yield unknown(at.file, 'past a limit of the analysis', at);
}
