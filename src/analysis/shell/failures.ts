// What a script does about the failure of one of its commands, as far as the code around the command tells.
import { forEachChild, type AndOr, type HereString, type Redirect, type SyntaxNode } from 'unbash';
import { memoiseWeakly } from '../../support/memo';
import { nodesUnder, variableIn, type Script } from './script';

export interface Handling {
  /** Its status decides something: it is a condition, && or || follows it, or the next statement reads $?. */
  readonly isTested?: boolean;
  /** "|| true" follows it, or its errors are discarded. */
  readonly isIgnored?: boolean;
  /** "|| exit 1" or its like follows it. */
  readonly isFatal?: boolean;
  /** It is tested in a loop that can end, as in a wait for something to be ready. */
  readonly isPolled?: boolean;
}

export const calls = (node: SyntaxNode | undefined, names: RegExp): boolean =>
  node?.type === 'Command' && names.test(node.name?.value ?? '');

const givesUp = (node: SyntaxNode | undefined): boolean =>
  node?.type === 'BraceGroup'
    ? node.body.commands.some(({ command }) => command.type === 'Command' && givesUp(command))
    : node?.type === 'Command' && calls(node, /^(exit|return|die|fail|abort)$/) && node.args[0]?.text !== '0';

/** Each command up to this index has a || after it. */
export const lastWithFallback = ({ operators }: AndOr): number => operators.lastIndexOf('||');

export const discardsErrors = ({ operator, descriptor }: Redirect | HereString, target: string | undefined): boolean =>
  target === '/dev/null' &&
  (operator.startsWith('&') || (descriptor?.type === 'FileDescriptor' && descriptor.value === 2));

/** The part of a statement that is expanded before any of it runs. */
export function headOf(node: SyntaxNode | undefined): SyntaxNode | undefined {
  if (node?.type === 'Statement') return headOf(node.command);
  if (node?.type === 'If') return headOf(node.clause.commands[0]);
  if (node?.type === 'AndOr' || node?.type === 'Pipeline') return headOf(node.commands[0]);
  if (node?.type === 'Case') return node.word;
  return node?.type === 'Command' || node?.type === 'TestCommand' ? node : undefined;
}

export const reads = (head: SyntaxNode | undefined, name: string): boolean =>
  head !== undefined && nodesUnder(head).some((node) => variableIn(node)?.name === name);

/** What a node adds to the handling of each of its parts. */
function addedBy(node: SyntaxNode): (part: SyntaxNode, index: number) => Handling | false {
  if (node.type === 'AndOr') {
    const [last, end] = [lastWithFallback(node), node.commands.length - 1];
    const fallback = node.commands[last + 1];
    const isFatal = last === end - 1 && givesUp(fallback);
    const handled = isFatal ? { isFatal } : calls(fallback, /^(true|:)$/) && { isIgnored: true };
    // In "a || b || exit", a has b to fall back on.
    const first = isFatal ? node.operators.slice(0, last).lastIndexOf('||') + 1 : 0;
    return (_, index) => index < end && { isTested: true, ...(index >= first && index <= last && handled) };
  }
  if (node.type === 'If' || node.type === 'Elif' || node.type === 'While')
    return (part) => part === node.clause && { isTested: true, ...(node.type === 'While' && { isPolled: true }) };
  if (node.type === 'Script' || node.type === 'CompoundList')
    return (_, index) => reads(headOf(node.commands[index + 1]), '?') && { isTested: true };
  return () => false;
}

const handlingsIn = memoiseWeakly(({ nodes }: Script): Map<number, Handling> => {
  const byNode = new Map<SyntaxNode, Handling & { readonly mayBreak?: boolean }>();
  const byPosition = new Map<number, Handling>();
  for (const node of nodes) {
    const { isFatal, ...own } = byNode.get(node) ?? {};
    const redirects = node.type === 'Command' || node.type === 'Redirected' ? node.redirects : [];
    own.isIgnored ||= redirects.some((one) => one.type === 'Redirect' && discardsErrors(one, one.target?.value));
    if (node.type === 'While' || node.type === 'For')
      own.mayBreak ||= nodesUnder(node.body).some((one) => calls(one, /^break$/));
    own.isPolled ||= own.mayBreak && own.isTested;
    byPosition.set(node.pos, { isFatal, ...own });
    // What gives up after a block says nothing of each command in it. A word starts where its first part does.
    const inherited = node.type === 'Command' || node.type === 'Word' ? { isFatal, ...own } : own;
    const added = addedBy(node);
    let index = 0;
    forEachChild(node, (part) => byNode.set(part, { ...inherited, ...added(part, index++) }));
  }
  return byPosition;
});

/** For the command, word or other node that starts at this position. */
export function handlingAt(script: Script, position: number): Handling {
  return handlingsIn(script).get(position) ?? {};
}
