// Sees where a script looks at a status that -e would not have let it see.
import type { Statement, SyntaxNode } from 'unbash';
import { isProbe } from '../commands/kinds';
import { nodesUnder, variableIn } from '../script';
import { emit, ERREXIT, placeOf, type Context, type Outcome } from './context';
import { commandsSince } from './simple-command';

const isCall = (node: SyntaxNode, names: RegExp): boolean =>
  node.type === 'Command' && names.test(node.name?.text ?? '');

/** The part of a statement that is expanded before any of it runs. */
function headOf(node: SyntaxNode | undefined): SyntaxNode | undefined {
  if (node?.type === 'Statement') return headOf(node.command);
  if (node?.type === 'If') return headOf(node.clause.commands[0]);
  if (node?.type === 'AndOr' || node?.type === 'Pipeline') return headOf(node.commands[0]);
  if (node?.type === 'Case') return node.word;
  return node?.type === 'Command' || node?.type === 'TestCommand' ? node : undefined;
}

const reads = (head: SyntaxNode, name: string): boolean =>
  nodesUnder(head).some((node) => variableIn(node)?.name === name);

/** Runs a statement by `run`, and records it if its failure is meant for `next` and would end the script instead. */
export function watchingStatus(
  statement: Statement,
  next: Statement | undefined,
  context: Context,
  run: () => Outcome,
): Outcome {
  const { command, background } = statement;
  const isFatal =
    !context.isTested &&
    !background &&
    context.scope.value(ERREXIT) === 'on' &&
    (command.type === 'Command' ||
      command.type === 'TestCommand' ||
      (command.type === 'Pipeline' && command.prefixes.length === 0));
  const head = isFatal ? headOf(next) : undefined;
  if (!head || !next || isCall(head, /^(exit|return)$/)) return run();
  const mark = context.world.effects.length;
  const outcome = run();
  if (outcome.succeeds || outcome.jump || isCall(command, /^(set|local|export|readonly)$/)) return outcome;
  const last = commandsSince(mark, context).at(-1);
  const asks =
    command.type === 'TestCommand' || isCall(command, /^(\[|test)$/) || (last !== undefined && isProbe(last));
  // PID=$(pidof app) fails when pidof does, so a test for an empty PID is as dead as one of $?.
  const assigned = command.type === 'Command' && !command.name ? command.prefix.at(-1) : undefined;
  const isTest = head.type === 'TestCommand' || isCall(head, /^(\[|test)$/);
  const testsOutput =
    asks &&
    isTest &&
    assigned?.type === 'Assignment' &&
    !nodesUnder(assigned).some(({ type }) => type === 'AndOr') &&
    reads(head, assigned.name);
  if (!testsOutput && !reads(head, '?')) return outcome;
  const isRecovery =
    next.command.type !== 'Command' && !nodesUnder(next).some((node) => isCall(node, /^(exit|return)$/));
  emit(context, { type: 'read-status', at: placeOf(context, command), isProbe: asks, isRecovery });
  return outcome;
}
