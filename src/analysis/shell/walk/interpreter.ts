// Walks a script's statements in order, and hands each kind of node to what runs it.
import type { Pipeline, Statement, SyntaxNode } from 'unbash';
import { passesStatusOn } from '../script';
import { joined, type Document } from '../values/document';
import { UNKNOWN } from '../values/value';
import { guarded, runAndOr, runCase, runIf, stepOf, unknownOutput } from './branches';
import { exited } from './calls';
import { evaluateExpression, negated } from './conditions';
import { changed, inSubshell, LAST_JOB, placeOfNode, type Context, type Outcome } from './context';
import { watchingStatus } from './errexit';
import { runAnyTurns, runFor, runWhile } from './loops';
import { withRedirects } from './redirects';
import { commandsSince, runSimpleCommand } from './simple-command';

const MOST_DEPTH = 200;
const MOST_OUTPUT = 2 ** 20;

export function execute(statements: readonly Statement[], context: Context): Outcome {
  const outputs: Document[] = [];
  let last: Outcome = { succeeds: true };
  let mayLeave = false;
  let current = context;
  for (const [index, statement] of statements.entries()) {
    const hasFailed = last.succeeds === false;
    last = watchingStatus(statement, statements[index + 1], current, () => executeNode(statement, current));
    if (hasFailed && passesStatusOn(statement)) last = { ...last, succeeds: false };
    if (last.leaves) current = guarded(current, last.leaves);
    if (last.output) outputs.push(last.output);
    if (last.jump) {
      // An earlier way out may have had another status, and skips this jump.
      const jump = mayLeave && last.jump === 'exit' && context.callers.length > 1 ? 'return' : last.jump;
      last = { ...last, jump };
      break;
    }
    mayLeave ||= last.mayLeave === true;
  }
  const isSound = !mayLeave && outputs.reduce((length, { text }) => length + text.length, 0) <= MOST_OUTPUT;
  return {
    jump: last.jump,
    shows: statements.length === 1 ? last.shows : undefined,
    succeeds: mayLeave ? undefined : last.succeeds,
    mayLeave: mayLeave || last.mayLeave,
    output: isSound ? joined(outputs) : unknownOutput(outputs.map((output) => ({ output }))),
  };
}

function runPipeline({ commands, prefixes }: Pipeline, outer: Context): Outcome {
  const isNegated = prefixes.filter(({ type }) => type === 'Negation').length % 2 === 1;
  const context = isNegated ? changed(outer, { isTested: true }) : outer;
  const mark = context.world.effects.length;
  let outcome: Outcome = {};
  for (const [index, command] of commands.entries()) {
    const fed = index === 0 ? {} : { stdin: outcome.output, feeders: commandsSince(mark, context) };
    const captures = context.captures || index < commands.length - 1;
    const inner = commands.length === 1 ? context : inSubshell(context, { ...fed, captures });
    outcome = executeNode(command, inner);
  }
  const kept = commands.length === 1 ? outcome : exited(outcome);
  return isNegated ? { ...kept, ...negated(kept) } : kept;
}

function runStatement(statement: Statement, context: Context): Outcome {
  context.world.reached.add(statement);
  if (!statement.background) return executeNode(statement.command, context);
  executeNode(statement.command, inSubshell(context, { isBackground: true }));
  context.scope.set(LAST_JOB, UNKNOWN);
  return { succeeds: true };
}

export function executeNode(node: SyntaxNode, outer: Context): Outcome {
  outer.world.spend(1);
  if (outer.depth > MOST_DEPTH) {
    const { start } = placeOfNode(outer, node);
    const at = { file: outer.pinned?.file ?? outer.file, start, end: start };
    const cause = 'This script nests its blocks and calls too deeply to be followed';
    outer.world.giveUp(at, cause, 'Flatten it: use elif or case, or leave early with exit or return.');
    return {};
  }
  if (!outer.shell.isBash) outer.world.reachedByAsh.add(node);
  const context = changed(outer, { depth: outer.depth + 1 });
  switch (node.type) {
    case 'Statement':
      return runStatement(node, context);
    case 'Command':
      return runSimpleCommand(node, context);
    case 'CompoundList':
      return execute(node.commands, context);
    case 'BraceGroup':
      return execute(node.body.commands, context);
    case 'Subshell':
      return exited(execute(node.body.commands, inSubshell(context)));
    case 'Redirected':
      return withRedirects(node.redirects, context, stepOf(node.command));
    case 'Pipeline':
      return runPipeline(node, context);
    case 'AndOr':
      return runAndOr(node, context);
    case 'If':
      return runIf(node, context);
    case 'Case':
      return runCase(node, context);
    case 'For':
      return runFor(node, context);
    case 'While':
      return runWhile(node, context);
    case 'ArithmeticFor':
    case 'Select':
      return runAnyTurns(node, stepOf(node.body), context);
    case 'TestCommand':
      return evaluateExpression(node.expression, context);
    case 'Function':
      context.shell.functions.set(node.name.value, { node, origin: { file: context.file, pinned: context.pinned } });
      return { succeeds: true };
    default:
      return {};
  }
}
