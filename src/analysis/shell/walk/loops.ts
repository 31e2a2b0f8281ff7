// for and while. Each turn is walked where the values are known, and else one that stands for all.
import type { For, SyntaxNode, While } from 'unbash';
import { memoiseWeakly } from '../../../support/memo';
import type { Command } from '../effects';
import { calls } from '../failures';
import { nodesUnder } from '../script';
import { scriptsMatching } from '../values/globs';
import { isKnown, MAYBE_EMPTY, UNKNOWN, UNSET } from '../values/value';
import { expandFields } from '../values/word-expansion';
import { choose, conditionOf, UNKNOWN_RESULT, stepOf, unknownOutput, type Step } from './branches';
import type { Truth } from './conditions';
import { changed, emit, LAST_JOB, placeOfNode, positional, type Context, type Outcome } from './context';
import { commandsSince } from './simple-command';

/** Walks once a body that may run any number of times. What it assigns is unknown from the second turn on. */
export function runAnyTurns(loop: SyntaxNode, body: Step, context: Context): Outcome {
  if (!context.world.mayFollow()) return {};
  const nodes = nodesUnder(loop);
  context.world.spend(nodes.length >> 3);
  for (const node of nodes) {
    if (node.type === 'Assignment') context.scope.set(node.name, UNKNOWN);
    if (node.type === 'Statement' && node.background) context.scope.set(LAST_JOB, UNKNOWN);
  }
  const { mayLeave, output } = choose([{ test: UNKNOWN_RESULT, body }], context);
  return { mayLeave, output };
}

/** A loop such as "for try in 1 2 3", whose turns are all alike. */
function onlyCounts({ name, wordlist }: For, { world, file }: Context): boolean {
  const isNumbers = wordlist !== undefined && wordlist.length > 2 && wordlist.every(({ text }) => /^\d+$/.test(text));
  return isNumbers && !world.variablesReadIn(file).has(name.value);
}

/** A loop with a test in it may act on only some of its values. */
const picks = memoiseWeakly(({ body }: For) =>
  nodesUnder(body).some((node) => node.type === 'Case' || node.type === 'TestCommand' || calls(node, /^(\[|test)$/)),
);

export function runFor(node: For, context: Context): Outcome {
  if (onlyCounts(node, context)) return runAnyTurns(node, stepOf(node.body), context);
  const mark = context.world.effects.length;
  const fields = node.wordlist?.flatMap((word) => expandFields(word, context));
  const values = fields?.flatMap(({ value }) => scriptsMatching(value, context) ?? value) ?? positional(context.scope);
  const printedBy = fields?.[0]?.printedBy ?? commandsSince(mark, context);
  return runTurns(node.name.value, values, node.body, context, printedBy.length > 0 && !picks(node) ? printedBy : []);
}

function runTurns(
  variable: string,
  values: readonly string[],
  body: SyntaxNode,
  context: Context,
  printedBy?: readonly Command[],
): Outcome {
  const outcomes: Outcome[] = [];
  for (const value of values.filter((one) => one !== UNSET)) {
    if (outcomes.length > 0 && !context.world.mayFollow()) break;
    const turn: Step = (inner) => {
      inner.scope.set(variable, { value: value.replaceAll(MAYBE_EMPTY, UNKNOWN), printedBy });
      return inner.executeNode(body, inner);
    };
    const isCertain = isKnown(value) && !outcomes.at(-1)?.mayLeave;
    const outcome = isCertain ? turn(context) : choose([{ test: UNKNOWN_RESULT, body: turn }], context);
    if (outcome.jump === 'exit' || outcome.jump === 'return') return outcome;
    outcomes.push(outcome);
    if (outcome.jump === 'break') break;
  }
  return { mayLeave: outcomes.some(({ mayLeave }) => mayLeave), output: unknownOutput(outcomes) };
}

/** The variable and its values, for a loop such as "ls DIR | while read name" whose listing is known. */
function listingRead({ kind, clause }: While, { stdin, feeders }: Context): [string, string[]] | undefined {
  const [read, another] = clause.commands.map(({ command }) => command);
  const isListed = stdin && isKnown(stdin.text) && feeders.some(({ name }) => name === 'ls' || name === 'find');
  if (kind !== 'while' || another || !isListed || read?.type !== 'Command' || read.name?.text !== 'read')
    return undefined;
  const [variable, ...rest] = read.args.map(({ text }) => text).filter((text) => text !== '-r');
  return variable !== undefined && rest.length === 0 ? [variable, stdin.text.trimEnd().split('\n')] : undefined;
}

export function runWhile(node: While, context: Context): Outcome {
  const listing = listingRead(node, context);
  if (listing) return runTurns(...listing, node.body, changed(context, { stdin: undefined, feeders: [] }));
  let holds: Truth;
  let leaves = true;
  const testedTurn: Step = (inner) => {
    holds = conditionOf(node.clause)(inner).succeeds;
    const turn = inner.executeNode(node.body, inner);
    leaves = turn.mayLeave === true;
    return turn;
  };
  const outcome = runAnyTurns(node, testedTurn, context);
  const [clause] = node.clause.commands;
  const isConstant = clause?.command.type === 'Command' && !clause.command.args.some(({ text }) => text.includes('$'));
  const isEndless = (): boolean => isConstant && holds === (node.kind === 'while') && !leaves;
  if (isEndless())
    emit(context, { type: 'endless-loop', at: placeOfNode(context, { pos: node.pos, end: node.clause.end }) });
  return outcome;
}
