// if, case, && and ||. A branch whose condition is known is taken or left; of the others, all are walked.
import type { AndOr, Case, If, SyntaxNode, Word } from 'unbash';
import type { ExistenceTest } from '../effects';
import { lastWithFallback } from '../failures';
import { computed, type Document } from '../values/document';
import { Scope } from '../values/scope';
import { MAYBE_EMPTY, UNKNOWN } from '../values/value';
import { expandText } from '../values/word-expansion';
import { all, any, markVariablesChecked, matchesPattern, not, opposite, type Truth } from './conditions';
import { changed, type Context, type Outcome } from './context';

export type Step = (context: Context) => Outcome;

interface Arm {
  /** Whether the arm is taken, given that no earlier one was. */
  readonly test: Step;
  readonly body: Step;
}

const NOTHING: Step = () => ({ succeeds: true });
export const UNKNOWN_RESULT: Step = () => ({});

export const guarded = (context: Context, test: ExistenceTest | undefined): Context =>
  changed(context, {
    guard: test && { ...test, isNested: context.isConditional, since: context.world.effects.length },
  });
const forked = (context: Context, test?: ExistenceTest): Context =>
  changed(guarded(context, test), { scope: new Scope(context.scope), isConditional: true });

export function unknownOutput(outcomes: readonly Outcome[]): Document | undefined {
  const output = outcomes.find((outcome) => outcome.output)?.output;
  return output && computed(outcomes.every((outcome) => outcome.output) ? UNKNOWN : MAYBE_EMPTY, output.locate(0, 0));
}

/** Runs the first arm whose test holds, or each that may be the first. */
export function choose(arms: readonly Arm[], context: Context): Outcome {
  const taken: { scope: Scope; outcome: Outcome; test?: ExistenceTest }[] = [];
  for (const { test, body } of [...arms, { test: NOTHING, body: NOTHING }]) {
    const { succeeds, shows } = test(taken.length > 0 ? changed(context, { isConditional: true }) : context);
    if (succeeds === true && taken.length === 0) return body(context);
    if (succeeds === false) continue;
    const shown = succeeds && taken.length === 1 ? opposite(taken[0]?.test) : shows;
    const branch = forked(context, shown);
    taken.push({ scope: branch.scope, outcome: body(branch), test: shown });
    if (succeeds) break;
  }
  const goingOn = taken.filter(({ outcome }) => !outcome.jump);
  const outcomes = taken.map(({ outcome }) => outcome);
  // After "exit" nothing follows; after the other jumps, what the branch set is still seen.
  context.scope.join(taken.filter(({ outcome }) => outcome.jump !== 'exit').map(({ scope }) => scope));
  const jumps = outcomes.map(({ jump }) => jump);
  return {
    succeeds: outcomes.every(({ succeeds }) => succeeds === outcomes[0]?.succeeds) ? outcomes[0]?.succeeds : undefined,
    jump: jumps.includes(undefined) ? undefined : (jumps.find((jump) => jump !== 'exit') ?? 'exit'),
    mayLeave: outcomes.some(({ mayLeave }) => mayLeave),
    output: unknownOutput(outcomes),
    leaves: goingOn.length === 1 ? goingOn[0]?.test : undefined,
  };
}

export const stepOf =
  (node: SyntaxNode): Step =>
  (context) =>
    context.executeNode(node, context);

export const conditionOf =
  (node: SyntaxNode): Step =>
  (context) =>
    context.executeNode(node, changed(context, { isTolerated: true, isTested: true }));

export function runIf(node: If, context: Context): Outcome {
  const arms: Arm[] = [node, ...node.elif].map(({ clause, then }) => ({
    test: conditionOf(clause),
    body: stepOf(then),
  }));
  return choose(node.else ? [...arms, { test: NOTHING, body: stepOf(node.else) }] : arms, context);
}

export function runCase({ word, items }: Case, context: Context): Outcome {
  markVariablesChecked([word], context);
  const subject = expandText(word, context);
  const isOwnArgument = subject === UNKNOWN && context.callers.length === 1 && /^"?\$\{?1\}?"?$/.test(word.text);
  const matches = (pattern: Word): Truth =>
    isOwnArgument && context.shell.argumentIsNot?.includes(pattern.value)
      ? false
      : matchesPattern(subject, pattern, context);
  const arms = items.map(({ pattern, body }) => ({
    test: (): Outcome => ({ succeeds: any(pattern.map(matches)) }),
    body: stepOf(body),
  }));
  return choose(arms, context);
}

export function runAndOr(node: AndOr, context: Context): Outcome {
  const { commands, operators } = node;
  const lastOr = lastWithFallback(node);
  let truth: Truth = true;
  // In "a && b && c", c runs only after b did, so they share one branch.
  let chain: Context | undefined;
  const closeChain = (): void => {
    if (chain) context.scope.join([chain.scope, new Scope(context.scope)]);
    chain = undefined;
  };
  const outcomes: Outcome[] = [];
  let leaves: ExistenceTest | undefined;
  for (const [index, command] of commands.entries()) {
    const isAnd = operators[index - 1] !== '||';
    if (operators[index - 1] !== operators[index - 2]) closeChain();
    const runs: Truth = isAnd ? truth : not(truth);
    if (runs === false) continue;
    const shows = outcomes.length === 1 ? outcomes[0]?.shows : undefined;
    const test = isAnd ? shows : opposite(shows);
    if (runs === undefined) chain ??= forked(context, test);
    const outcome = context.executeNode(
      command,
      changed(chain ?? context, {
        isTolerated: context.isTolerated || index <= lastOr,
        isTested: context.isTested || index < commands.length - 1,
      }),
    );
    if (outcome.jump && !chain) return outcome;
    outcomes.push(outcome);
    if (outcome.jump) leaves = opposite(test);
    if (outcome.jump === 'exit') chain = undefined;
    truth = outcome.jump ? !isAnd : (isAnd ? all : any)([truth, outcome.succeeds]);
  }
  const printing = outcomes.filter(({ output }) => output);
  const output = printing.length === 1 && !chain ? printing[0]?.output : unknownOutput(printing);
  closeChain();
  return { succeeds: truth, mayLeave: outcomes.some(({ mayLeave }) => mayLeave), output, leaves };
}
