// Where the scripts that ash reads use what it lacks.
import type { Statement, SyntaxNode } from 'unbash';
import { CONSTRUCTS, type Construct } from '../../adm/ash-constructs';
import { fact } from '../../package/package';
import type { Place } from '../../package/place';
import { hasTrait } from './commands/table';
import { handlingAt } from './failures';
import { shellOf } from './life-cycle';
import { soundScripts } from './queries';
import { BASH_BUILTINS, spanIn, variableIn, type Script } from './script';

export interface ConstructUse {
  readonly construct: Construct;
  readonly at: Place;
  /** A hook leads to the script. */
  readonly isRead: boolean;
  /** A hook leads to the statement. */
  readonly isRun: boolean;
  /** Its failure is ignored. That of a condition is not: it leads into the wrong branch. */
  readonly isTolerated: boolean;
}

/** Most nodes are of these types, which no construct has. */
const PORTABLE: ReadonlySet<string> = new Set([
  'Word',
  'Literal',
  'DoubleQuoted',
  'SingleQuoted',
  'Statement',
  'CompoundList',
  'AndOr',
  'If',
  'BraceGroup',
  'CommandExpansion',
  'Script',
  'FileDescriptor',
]);

const testsTheShell = (node: SyntaxNode): boolean =>
  node.type === 'Command'
    ? hasTrait(node.name?.value ?? '', 'look-up') && node.args.some(({ text }) => BASH_BUILTINS.includes(text))
    : /^BASH(_VERSION)?$/.test(variableIn(node)?.name ?? '');

function constructOf(node: SyntaxNode, text: () => string): Construct | undefined {
  for (const construct of CONSTRUCTS) if (construct.shows(node, text)) return construct;
  return undefined;
}

const MOST_CHAINED = 64;

/** Where a node that is mostly other things has its own sign. */
function markOf(node: SyntaxNode): { pos: number; end: number } {
  if (node.type === 'Function') return { pos: node.pos, end: node.name.end };
  if (node.type === 'CaseItem') return { pos: node.end - (node.terminator?.length ?? 0), end: node.end };
  if (node.type === 'Pipeline') {
    const index = node.operators.indexOf('|&');
    return { pos: node.commands[index]?.end ?? node.pos, end: node.commands[index + 1]?.pos ?? node.end };
  }
  return node.type === 'ArithmeticFor' || node.type === 'Select' ? { pos: node.pos, end: node.body.pos } : node;
}

/** Each node with the innermost statement around it. */
function* withStatements({ nodes }: Script): Generator<[SyntaxNode, Statement | undefined]> {
  const open: Statement[] = [];
  for (const node of nodes) {
    // A here-document's body lies past the end of its statement.
    if (node.type === 'Statement' || node.type === 'Command' || node.type === 'Word') {
      while (open.length > 1 && (open.at(-1)?.end ?? 0) <= node.pos) open.pop();
    }
    if (node.type === 'Statement') open.push(node);
    yield [node, open.at(-1)];
  }
}

/** Of "a && b", the side that holds the node. */
function commandAround({ pos }: SyntaxNode, statement: Statement): SyntaxNode {
  const { command } = statement;
  if (command.type !== 'AndOr' || command.commands.length > MOST_CHAINED) return statement;
  return command.commands.findLast((one) => one.pos <= pos && pos < one.end) ?? statement;
}

export const constructUses = fact((pkg): ConstructUse[] => {
  const { reached, reachedByAsh } = shellOf(pkg);
  return soundScripts(pkg)
    .filter(([, { isReadByAsh }]) => isReadByAsh)
    .flatMap(([script, { isReached }]) => {
      const textOf = ({ pos, end }: SyntaxNode): string => script.source.text.slice(pos, Math.min(end, pos + 400));
      const defined = new Set(script.nodes.filter((node) => node.type === 'Function').map(({ name }) => name.value));
      const uses: ConstructUse[] = [];
      // A script may hand itself over to bash, and ash reads no further than it runs.
      const bashFrom = script.ast.commands.find((one) => reached.has(one) && !reachedByAsh.has(one))?.pos ?? Infinity;
      const isAwareOfShell = script.nodes.some(testsTheShell);
      let coveredUntil = 0;
      for (const [node, statement] of withStatements(script)) {
        if (node.pos >= bashFrom) break;
        if (node.pos < coveredUntil || (node.type === 'Command' && defined.has(node.name?.value ?? ''))) continue;
        if (PORTABLE.has(node.type)) continue;
        const text = (): string => textOf(node);
        const construct = constructOf(node, text);
        if (!construct) continue;
        // "declare -a names=(a b)" is one fault.
        if (node.type === 'Command') coveredUntil = node.end;
        const isTolerated = handlingAt(script, node.pos).isIgnored === true;
        const isRun = statement !== undefined && reachedByAsh.has(commandAround(node, statement));
        if (!isRun && isAwareOfShell && construct.trouble !== 'unreadable' && construct.trouble !== 'new') continue;
        uses.push({ construct, at: spanIn(script.path, markOf(node)), isRead: isReached, isRun, isTolerated });
      }
      return uses;
    });
});
