// One of the package's scripts, parsed as BusyBox's ash would read it.
import { forEachChild, parse, type ParsedScript, type ParseError, type Statement, type SyntaxNode } from 'unbash';
import type { FileEntry } from '../../package/entry';
import { textOf } from '../../package/file-text';
import type { Place } from '../../package/place';
import type { Tree } from '../../package/tree';
import { memoisePer } from '../../support/memo';
import { nameOf } from '../../support/paths';
import type { Text } from '../../support/text';

export interface Shebang {
  /** As written: /usr/bin/env for "#!/usr/bin/env sh". */
  readonly path: string;
  /** The interpreter's name: sh for "#!/usr/bin/env sh". */
  readonly name: string;
  readonly length: number;
  /** It passes -e to the shell. */
  readonly exitsOnError: boolean;
}

export interface Script {
  readonly path: string;
  readonly source: Text;
  readonly shebang?: Shebang;
  readonly ast: ParsedScript;
  /** Every node, a parent before its children. */
  readonly nodes: readonly SyntaxNode[];
  readonly errors: readonly ParseError[];
}

export const BASH_BUILTINS: readonly string[] = [
  'shopt',
  'declare',
  'typeset',
  'pushd',
  'popd',
  'mapfile',
  'readarray',
];

export function shebangOf(text: string): Shebang | undefined {
  const line = /^#![^\n]*/.exec(text)?.[0];
  const [path, ...rest] = line?.slice(2).trim().split(/\s+/) ?? [];
  if (!line || !path) return undefined;
  const isLauncher = ['env', 'busybox'].includes(nameOf(path));
  const program = isLauncher ? rest.find((word) => !/^-|=/.test(word)) : path;
  return {
    path,
    name: nameOf(program ?? path),
    length: line.length,
    exitsOnError: rest.some((word) => /^-[a-z]*e/.test(word)),
  };
}

/** The options of its #! line that change how it runs. */
export const shellOptionsOf = ({ shebang, source }: Script): string[] =>
  source.text.slice(0, shebang?.length ?? 0).match(/(?<=\s)-[eu]+\b/g) ?? [];

export function spanIn(file: string, node: { readonly pos: number; readonly end: number }): Place {
  return { file, start: node.pos, end: node.end };
}

export function variableIn(node: SyntaxNode): { name: string; pos: number; end: number } | undefined {
  if (node.type === 'SimpleExpansion') return { name: node.text.slice(1), pos: node.pos + 1, end: node.end };
  return node.type === 'ParameterExpansion'
    ? { name: node.parameter, pos: node.parameterPos, end: node.parameterEnd }
    : undefined;
}

/** A bare exit or return, or one with $?. */
export const passesStatusOn = ({ command }: Statement): boolean =>
  command.type === 'Command' &&
  /^(exit|return)$/.test(command.name?.text ?? '') &&
  command.args.every(({ value }) => value === '$?');

export function nodesUnder(root: SyntaxNode): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    // Backticks with escapes are parsed from a decoded copy, whose positions are not the file's.
    if (node.type === 'Script' && node.source !== undefined) continue;
    nodes.push(node);
    const children: SyntaxNode[] = [];
    forEachChild(node, (child) => children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
  return nodes;
}

type Parsed = Pick<Script, 'ast' | 'nodes' | 'errors'>;

function parsed(text: string): Parsed {
  const ast = parse(text);
  const nodes = nodesUnder(ast);
  const errors = nodes
    .flatMap((node) => (node.type === 'Script' ? (node.errors ?? []) : []))
    // ash, unlike bash, takes any command as a function's body.
    .filter(({ message }) => message !== 'expected compound command as function body')
    .sort((a, b) => a.pos - b.pos);
  return { ast, nodes, errors };
}

/** Respellings, of the same length, for what ash reads and the parser (which is for bash) does not. */
const RESPELLINGS: readonly ((text: string) => string)[] = [
  // To ash, [[ is a plain command, which takes -a and -o.
  (text): string =>
    text.replace(/(?<=^|[\s;(!])\[\[(\s(?:[^\n]|\\\n){0,400}?)\]\]/g, (test, inside: string) =>
      parse(test).errors
        ? `[ ${inside.replace(/&&/g, '-a').replace(/\|\|/g, '-o')}${/\s$/.test(inside) ? ' ]' : '] '}`
        : test,
    ),
  // Within double quotes, an apostrophe in a default value is plain text.
  (text): string => text.replace(/(\$\{\w+:?[-=+?][^'}\n]{0,200})'(?=[^'}\n]{0,200}\}[^"\n]{0,200}")/g, '$1’'),
  // These are keywords to bash alone.
  (text): string =>
    text.replace(
      /^([ \t]*)(select|time|coproc)(?=[ \t]*\(\))/gm,
      (_, indent: string, name: string) => indent + name.toUpperCase(),
    ),
];

export function parseAsAsh(text: string): Parsed {
  const first = parsed(text);
  const [error] = first.errors;
  if (!error) return first;
  const second = parsed(RESPELLINGS.reduce((spelled, respell) => respell(spelled), text));
  return (second.errors[0]?.pos ?? Infinity) > error.pos ? second : first;
}

/** A shell reads no further than an exit or an exec. An archive may follow, or the Python that the script launches. */
function parseWhatIsRead(text: string): Parsed {
  const whole = parseAsAsh(text);
  const errorAt = whole.errors[0]?.pos ?? 0;
  const last = whole.ast.commands.find(
    ({ command, end, background }) =>
      end < errorAt &&
      !background &&
      command.type === 'Command' &&
      (command.name?.value === 'exit' || (command.name?.value === 'exec' && command.args.length > 0)),
  );
  return last ? parseAsAsh(text.slice(0, last.end)) : whole;
}

export const scriptOf = memoisePer((tree: Tree, file: FileEntry): Script => {
  const source = textOf(tree, file);
  const shebang = shebangOf(source.text);
  const isShell = !shebang || shebang.name.endsWith('sh');
  return { path: file.path, source, shebang, ...parseWhatIsRead(isShell ? source.text : '') };
});
