// How the parts of a footprint pick and name what scripts do.
import { textAt } from '../../package/file-text';
import { fact, type Package } from '../../package/package';
import type { Place } from '../../package/place';
import { pathText } from '../home';
import { hasTrait, optionsOf } from '../shell/commands/table';
import { ofType, type Action, type Command, type Effect, type Run } from '../shell/effects';
import { shellOf } from '../shell/life-cycle';
import { isKnown, resolvePath, WILDCARD } from '../shell/values/value';
import type { Evidence } from './item';

const LONGEST_WORD = 2000;

/** What a hook does, whether that was read or seen. */
export type HookAction = Action & { readonly run: Pick<Run, 'hook'> };

/** The effects that a hook leads to. A script that no hook is seen to run may never run. */
export const hookEffects = fact((pkg): Effect[] => shellOf(pkg).effects.filter(({ run }) => run.hook !== undefined));

/** Whether enough of a path or an address is known to tell where it leads. */
export function isTelling(value: string): boolean {
  const first = value.replace(/^(\w+:\/)?\//, '').charAt(0);
  return value !== '' && (first === WILDCARD || isKnown(first));
}

/** A file of the package from its root, and any other by its full path. */
export const fileName = (pkg: Package, path: string): string => pathText(pkg, path).replace(/^\$APKG_PKG_DIR\//, '');

/** The program, and for an interpreter the file that it is given. */
export function programName(pkg: Package, command: Command): string {
  const { name, path, cwd, args } = command;
  const program = path !== undefined && isTelling(path) ? fileName(pkg, path) : name;
  const [code] = hasTrait(name, 'interpreter', 'shell') ? optionsOf(command).operands : [];
  if (!code || args.some(({ value }) => /^-[cer]$/.test(value))) return program;
  return `${program} ${code.value.includes('/') ? fileName(pkg, resolvePath(cwd, code.value)) : code.value}`;
}

/** The commands that run code which the analysis does not read. Containers and find have lines of their own. */
export const opaqueCommands = (pkg: Package): Command[] =>
  ofType(hookEffects(pkg), 'unseen').flatMap(({ command }) =>
    command && !hasTrait(command.name, 'docker') && command.name !== 'find' ? command : [],
  );

export const unknown = (what: string, detail: string, at: Place): Evidence => ({ kind: 'unknown', what, detail, at });

/** A value that is not known is named as the script writes it, so that two of them stay apart. */
export function unknownValue(pkg: Package, at: Place, detail: string): Evidence {
  const text = at.start === undefined ? '' : textAt(pkg, at.file).slice(at.start, at.end).slice(0, LONGEST_WORD);
  return unknown(text.trim().replace(/\n.*|["']/gs, '') || '…', detail, at);
}
