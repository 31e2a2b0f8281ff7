// Sees where a script looks at a status that -e would not have let it see.
import type { Statement } from 'unbash';
import { isProbe } from '../commands/kinds';
import { calls, headOf, reads } from '../failures';
import { nodesUnder } from '../script';
import { emit, ERREXIT, placeOfNode, type Context, type Outcome } from './context';
import { commandsSince } from './simple-command';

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
  if (!head || !next || calls(head, /^(exit|return)$/)) return run();
  const mark = context.world.effects.length;
  const outcome = run();
  if (outcome.succeeds || outcome.jump || calls(command, /^(set|local|export|readonly)$/)) return outcome;
  const last = commandsSince(mark, context).at(-1);
  const asks = command.type === 'TestCommand' || calls(command, /^(\[|test)$/) || (last !== undefined && isProbe(last));
  // PID=$(pidof app) fails when pidof does, so a test for an empty PID is as dead as one of $?.
  const assigned = command.type === 'Command' && !command.name ? command.prefix.at(-1) : undefined;
  const isTest = head.type === 'TestCommand' || calls(head, /^(\[|test)$/);
  const testsOutput =
    asks &&
    isTest &&
    assigned?.type === 'Assignment' &&
    !nodesUnder(assigned).some(({ type }) => type === 'AndOr') &&
    reads(head, assigned.name);
  if (!testsOutput && !reads(head, '?')) return outcome;
  const isRecovery =
    next.command.type !== 'Command' && !nodesUnder(next).some((node) => calls(node, /^(exit|return)$/));
  emit(context, { type: 'read-status', at: placeOfNode(context, command), isProbe: asks, isRecovery });
  return outcome;
}
