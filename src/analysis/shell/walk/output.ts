// What a command prints, where that follows from its arguments.
import { posix } from 'node:path';
import { ADMIN } from '../../../adm/accounts';
import { Options } from '../commands/options';
import { filledIn, sedCall } from '../commands/sed';
import { hasTrait } from '../commands/table';
import { valuesOf, type Arg, type Command } from '../effects';
import { computed, type Document } from '../values/document';
import { scriptsMatching } from '../values/globs';
import { isKnown, MAYBE_EMPTY, UNKNOWN, WILDCARD } from '../values/value';
import { CWD, pathOf, type Context } from './context';

const unescaped = (text: string): string => text.replaceAll('\\n', '\n').replaceAll('\\t', '\t');

/** What ls or find prints of the package's scripts, which a loop may then run. */
function listedScripts({ name, args }: Command, context: Context): string | undefined {
  const values = valuesOf(args);
  const [place = '', another] = name === 'ls' ? values.filter((value) => value !== '-1') : values.slice(0, 1);
  if (another !== undefined || values.includes('!') || values.includes('-exec')) return undefined;
  if (place.includes(WILDCARD)) return scriptsMatching(place, context)?.join('\n');
  const pattern = values.includes('-name') ? (values[values.indexOf('-name') + 1] ?? '') : '*';
  const paths = scriptsMatching(`${place.replace(/\/$/, '')}/${pattern.replaceAll('*', WILDCARD)}`, context);
  return (name === 'ls' ? paths?.map((path) => posix.basename(path)) : paths)?.join('\n');
}

function printedLine(command: Command, context: Context): string {
  const { name, args } = command;
  const options = new Options(args);
  const [first, second] = options.operands;
  const value = first?.value ?? '';
  switch (name) {
    case 'dirname':
      return isKnown(posix.basename(value)) ? posix.dirname(value) : UNKNOWN;
    case 'basename':
      return isKnown(value) ? posix.basename(value, second?.value) : UNKNOWN;
    case 'readlink':
    case 'realpath': {
      if (!first || (name === 'readlink' && !options.has('-f', '-e', '-m'))) return MAYBE_EMPTY;
      const path = pathOf(context, first);
      return context.world.links.get(path) ?? path;
    }
    case 'ls':
    case 'find':
      return listedScripts(command, context) ?? MAYBE_EMPTY;
    case 'pwd':
      return context.scope.value(CWD);
    case 'id':
      return value === ADMIN.name && options.has('-u', '-g') && !options.has('-n') ? String(ADMIN.id) : UNKNOWN;
    case 'mktemp':
      return value.includes('/') || options.has('-p') ? UNKNOWN : `/tmp/${UNKNOWN}`;
    case 'which':
    case 'command':
      return `${MAYBE_EMPTY}/${value}`;
    case 'uname':
      return args.every((arg) => arg.value === '-s') ? 'Linux' : UNKNOWN;
    case 'date':
    case 'hostname':
    case 'whoami':
      return UNKNOWN;
    default:
      return MAYBE_EMPTY;
  }
}

/** A file that a script writes, such as a pid file, may hold something else by the time it is read. */
function shippedText(file: Arg, context: Context): Document | undefined {
  const path = pathOf(context, file);
  return context.world.wasWritten(path) ? undefined : context.world.contentAt(path);
}

function outputOfSed({ args, stdin }: Command, context: Context): Document | undefined {
  const { scripts, files, isPlain } = sedCall(args);
  if (!isPlain || !context.world.mayFollow()) return undefined;
  const [file, another] = files;
  const input = file ? shippedText(file, context) : stdin;
  context.world.spend((input?.text.length ?? 0) >> 6);
  return another || !input || !isKnown(input.text) ? undefined : filledIn(input, scripts);
}

export function outputOf(command: Command, context: Context): Document | undefined {
  const { name, args, program, stdin } = command;
  const values = valuesOf(args);
  const at = args.at(-1)?.at ?? program.at;
  if (hasTrait(name, 'silent')) return undefined;
  if (name === 'tee' || (name === 'cat' && args.length === 0)) return stdin ?? computed(MAYBE_EMPTY, at);
  if (name === 'cat' && args[0] && args.length === 1) return shippedText(args[0], context) ?? computed(MAYBE_EMPTY, at);
  if (name === 'sort' && args.length === 0 && stdin && isKnown(stdin.text))
    return computed(`${stdin.text.trimEnd().split('\n').sort().join('\n')}\n`, at);
  if (name === 'sed') return outputOfSed(command, context) ?? computed(MAYBE_EMPTY, at);
  if (name === 'echo') {
    const flags = /^-[ne]+$/.test(values[0] ?? '') ? (values.shift() ?? '') : '';
    const text = values.join(' ') + (flags.includes('n') ? '' : '\n');
    return computed(flags.includes('e') ? unescaped(text) : text, at);
  }
  if (name === 'printf') {
    const text = unescaped(values.shift() ?? '').replace(/%./g, (spec) =>
      /[sd]/.test(spec) ? (values.shift() ?? '') : UNKNOWN,
    );
    return computed(values.length > 0 ? text + UNKNOWN : text, at);
  }
  return computed(`${printedLine(command, context)}\n`, at);
}
