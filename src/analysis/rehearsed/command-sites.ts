// Finds a command that ran in the script that holds it.
import type { Command, SyntaxNode } from 'unbash';
import { treeFact } from '../../package/fact';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import type { RanCommand } from '../../package/rehearsal-record';
import type { Tree } from '../../package/tree';
import { groupBy } from '../../support/collections';
import { PARSED_FILE_BYTES } from '../../support/limits';
import { Lines } from '../../support/lines';
import { scriptOf, spanIn, type Script } from '../shell/script';

export interface Site {
  readonly at: Place;
  /** Whether the script looks at the command's status, so that its author expects that it may fail. */
  readonly isTested: () => boolean;
  /** Whether it is a test that a loop repeats, as in a wait for something to be ready. */
  readonly isPolled: () => boolean;
  /** The function that it is in, if that only wraps what its caller gives, as die and run do. */
  readonly wrapper: () => string | undefined;
}

const commandsByScript = treeFact(() => new Map<Script, Map<number, { node: Command }[]>>());

/** The shell counts a command that spans lines on its first or its last, by its version. */
function commandsOn(tree: Tree, script: Script, line: number): Command[] {
  let byLine = commandsByScript(tree).get(script);
  if (!byLine) {
    const lines = new Lines(script.source.text);
    const ends = script.nodes
      .filter((node) => node.type === 'Command')
      .flatMap((node) => [node.pos, node.end].map((offset) => ({ node, line: lines.position(offset).line })));
    byLine = groupBy(ends, (end) => end.line);
    commandsByScript(tree).set(script, byLine);
  }
  return byLine.get(line)?.map(({ node }) => node) ?? [];
}

function conditionsOf(node: SyntaxNode): readonly SyntaxNode[] {
  if (node.type === 'AndOr') return node.commands.slice(0, -1);
  return node.type === 'If' || node.type === 'Elif' || node.type === 'While' ? [node.clause] : [];
}

const holds = ({ pos, end }: SyntaxNode, inner: SyntaxNode): boolean => pos <= inner.pos && inner.end <= end;

function isPolled(script: Script, command: Command): boolean {
  const loops = script.nodes.filter((node) => (node.type === 'While' || node.type === 'For') && holds(node, command));
  const isLeft = (loop: SyntaxNode): boolean =>
    conditionsOf(loop).some((clause) => holds(clause, command)) ||
    script.nodes.some((node) => node.type === 'Command' && node.name?.value === 'break' && holds(loop, node));
  return loops.some(isLeft) && isTested(script, command);
}

function isTested({ nodes }: Script, command: Command): boolean {
  if (nodes.some((node) => conditionsOf(node).some((clause) => holds(clause, command)))) return true;
  const next = nodes.find((node) => node.type === 'Command' && node.pos >= command.end);
  const readsStatus = (node: SyntaxNode): boolean => node.type === 'SimpleExpansion' && node.text === '$?';
  return nodes.some((node) => readsStatus(node) && node.pos >= command.end && node.end <= (next?.end ?? 0));
}

function wrapperOf({ nodes, source }: Script, command: Command): string | undefined {
  const owner = nodes.findLast((node) => node.type === 'Function' && holds(node, command));
  if (owner?.type !== 'Function') return undefined;
  const isOnlyExit =
    command.name?.value === 'exit' && !nodes.some((node) => holds(owner, node) && conditionsOf(node).length > 0);
  const runsArguments = /(^|[\n;{]|\b(if|!))[ \t]{0,20}"\$@"/.test(source.text.slice(owner.pos, owner.end));
  return isOnlyExit || runsArguments ? owner.name.value : undefined;
}

/** Undefined where the line holds no command that could have had these words. */
export function siteOf({ tree }: Package, { file, line, words: [name] }: RanCommand): Site | undefined {
  const entry = tree.file(file);
  if (!entry || entry.size > PARSED_FILE_BYTES) return undefined;
  const script = scriptOf(tree, entry);
  const commands = commandsOn(tree, script, line);
  const mayBeIt = ({ name: written }: Command): boolean =>
    name === undefined || (written ? /[$`]/.test(written.text) : name.includes('='));
  const command = commands.find((one) => name !== undefined && one.name?.value === name) ?? commands.find(mayBeIt);
  if (!command) return undefined;
  return {
    at: spanIn(script.path, command),
    isTested: () => isTested(script, command),
    isPolled: () => isPolled(script, command),
    wrapper: () => wrapperOf(script, command),
  };
}
