// The paths and programs that a trace names. The sandbox is asked which of them it has.
import { HOOK_WORKING_DIR } from '../../adm/folders';
import type { HookRun } from '../../package/rehearsal-record';
import { actionsOf, commandFrom } from '../shell/commands/actions';
import { hasTrait } from '../shell/commands/table';
import type { Command } from '../shell/effects';
import { HOOK_CWD, resolvePath } from '../shell/values/value';

/** Its program where that has a path, and each argument that may be a path. */
export function pathsNamedBy({ name, path, args, cwd }: Command): string[] {
  if (hasTrait(name, 'prints') || /^(export|local|readonly|exit|return|set|trap)$/.test(name)) return [];
  const mayBePath = (word: string): boolean =>
    /^[\w./@+][^\s|;:]*$/.test(word) && (word.startsWith('/') || (cwd !== HOOK_WORKING_DIR && cwd !== HOOK_CWD));
  const words = args.map(({ value }) => value.replace(/^(-[\w.-]+|if)=/, '')).filter(mayBePath);
  return [...(path === undefined ? [] : [path]), ...words.map((word) => resolvePath(cwd, word))];
}

/** The program that `which` and its like ask for. */
export const soughtBy = ({ name, args }: Command): string | undefined =>
  hasTrait(name, 'look-up') ? args.at(-1)?.value : undefined;

export function namesIn({ trace }: Pick<HookRun, 'trace'>): string[] {
  const names = trace.flatMap(({ words, cwd }) => {
    const command = commandFrom(words, { file: '' }, cwd);
    return [command.path ?? command.name, soughtBy(command) ?? '', ...pathsNamedBy(command)];
  });
  return [...new Set(names)].filter((name) => name !== '');
}

const NOWHERE = { resolve: resolvePath, isFolder: (): boolean => false, isOwn: (): boolean => false };

export const downloads = (command: Command): boolean =>
  actionsOf(command, NOWHERE).some(({ type }) => type === 'download');
