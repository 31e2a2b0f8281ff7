// Walks a script's control flow. A branch whose condition is known is taken or left; of the others, all are walked.
import type { AndOr, Case, For, If, Pipeline, Statement, SyntaxNode, While, Word } from 'unbash';
import type { ExistenceTest } from '../effects';
import { nodesUnder } from '../script';
import { computed, joined, type Document } from '../values/document';
import { scriptsMatching } from '../values/globs';
import { Scope } from '../values/scope';
import { isKnown, MAYBE_EMPTY, UNKNOWN, UNSET } from '../values/value';
import { expandFields, expandText } from '../values/word-expansion';
import {
  all,
  any,
  evaluateExpression,
  markVariablesChecked,
  matchesPattern,
  negated,
  not,
  opposite,
  type Truth,
} from './conditions';
import { changed, emit, placeOf, positional, type Context, type Outcome } from './context';
import { watchingStatus } from './errexit';
import { withRedirects } from './redirects';
import { commandsSince, runSimpleCommand } from './simple-command';

type Step = (context: Context) => Outcome;

interface Arm {
  /** Whether the arm is taken, given that no earlier one was. */
  readonly test: Step;
  readonly body: Step;
}

const MOST_DEPTH = 200;
const MOST_OUTPUT = 2 ** 20;
const NOTHING: Step = () => ({ succeeds: true });
const PERHAPS: Step = () => ({});

const guarded = (context: Context, test: ExistenceTest | undefined): Context =>
  changed(context, {
    guard: test && { ...test, isNested: context.isConditional, since: context.world.effects.length },
  });
const forked = (context: Context, test?: ExistenceTest): Context =>
  changed(guarded(context, test), { scope: new Scope(context.scope), isConditional: true });
const inSubshell = (context: Context): Context =>
  changed(context, { scope: new Scope(context.scope), hidden: undefined });

function unknownOutput(outcomes: readonly Outcome[]): Document | undefined {
  const output = outcomes.find((outcome) => outcome.output)?.output;
  return output && computed(outcomes.every((outcome) => outcome.output) ? UNKNOWN : MAYBE_EMPTY, output.locate(0, 0));
}

/** Runs the first arm whose test holds, or each that may be the first. */
function choose(arms: readonly Arm[], context: Context): Outcome {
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
    succeeds: outcomes.every(({ succeeds }) => succeeds) || undefined,
    jump: jumps.includes(undefined) ? undefined : (jumps.find((jump) => jump !== 'exit') ?? 'exit'),
    mayLeave: outcomes.some(({ mayLeave }) => mayLeave),
    output: unknownOutput(outcomes),
    leaves: goingOn.length === 1 ? goingOn[0]?.test : undefined,
  };
}

export function execute(statements: readonly Statement[], context: Context): Outcome {
  const outputs: Document[] = [];
  let last: Outcome = { succeeds: true };
  let mayLeave = false;
  let current = context;
  for (const [index, statement] of statements.entries()) {
    last = watchingStatus(statement, statements[index + 1], current, () => executeNode(statement, current));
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

const stepOf =
  (node: SyntaxNode): Step =>
  (context) =>
    executeNode(node, context);

const conditionOf =
  (node: SyntaxNode): Step =>
  (context) =>
    executeNode(node, changed(context, { isTolerated: true, isTested: true }));

function runIf(node: If, context: Context): Outcome {
  const arms: Arm[] = [node, ...node.elif].map(({ clause, then }) => ({
    test: conditionOf(clause),
    body: stepOf(then),
  }));
  return choose(node.else ? [...arms, { test: NOTHING, body: stepOf(node.else) }] : arms, context);
}

function runCase({ word, items }: Case, context: Context): Outcome {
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

function runAndOr({ commands, operators }: AndOr, context: Context): Outcome {
  const lastOr = operators.lastIndexOf('||');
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
    const outcome = executeNode(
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

function runPipeline({ commands, prefixes }: Pipeline, outer: Context): Outcome {
  const isNegated = prefixes.filter(({ type }) => type === 'Negation').length % 2 === 1;
  const context = isNegated ? changed(outer, { isTested: true }) : outer;
  const mark = context.world.effects.length;
  let outcome: Outcome = {};
  for (const [index, command] of commands.entries()) {
    const fed = index === 0 ? {} : { stdin: outcome.output, feeders: commandsSince(mark, context) };
    const captures = context.captures || index < commands.length - 1;
    outcome = executeNode(
      command,
      commands.length === 1 ? context : changed(inSubshell(context), { ...fed, captures }),
    );
  }
  const kept = commands.length === 1 ? outcome : { succeeds: outcome.succeeds, output: outcome.output };
  return isNegated ? { ...kept, ...negated(kept) } : kept;
}

/** Walks once a body that may run any number of times. What it assigns is unknown from the second turn on. */
function runAnyTurns(loop: SyntaxNode, body: Step, context: Context): Outcome {
  if (!context.world.mayFollow()) return {};
  const nodes = nodesUnder(loop);
  context.world.spend(nodes.length >> 3);
  for (const node of nodes) {
    if (node.type === 'Assignment') context.scope.set(node.name, UNKNOWN);
  }
  const { mayLeave, output } = choose([{ test: PERHAPS, body }], context);
  return { mayLeave, output };
}

/** A loop such as "for try in 1 2 3", whose turns are all alike. */
function onlyCounts({ name, wordlist }: For, { world, file }: Context): boolean {
  const isNumbers = wordlist !== undefined && wordlist.length > 2 && wordlist.every(({ text }) => /^\d+$/.test(text));
  return isNumbers && !world.variablesReadIn(file).has(name.value);
}

function runFor(node: For, context: Context): Outcome {
  if (onlyCounts(node, context)) return runAnyTurns(node, stepOf(node.body), context);
  const values =
    node.wordlist?.flatMap((word) =>
      expandFields(word, context).flatMap(({ value }) => scriptsMatching(value, context) ?? value),
    ) ?? positional(context.scope);
  const outcomes: Outcome[] = [];
  for (const value of values.filter((one) => one !== UNSET)) {
    if (outcomes.length > 0 && !context.world.mayFollow()) break;
    const turn: Step = (inner) => {
      inner.scope.set(node.name.value, value.replaceAll(MAYBE_EMPTY, UNKNOWN));
      return executeNode(node.body, inner);
    };
    const isCertain = isKnown(value) && !outcomes.at(-1)?.mayLeave;
    const outcome = isCertain ? turn(context) : choose([{ test: PERHAPS, body: turn }], context);
    if (outcome.jump === 'exit' || outcome.jump === 'return') return outcome;
    outcomes.push(outcome);
    if (outcome.jump === 'break') break;
  }
  return { mayLeave: outcomes.some(({ mayLeave }) => mayLeave), output: unknownOutput(outcomes) };
}

function runWhile(node: While, context: Context): Outcome {
  let holds: Truth;
  let leaves = true;
  const outcome = runAnyTurns(
    node,
    (inner) => {
      holds = conditionOf(node.clause)(inner).succeeds;
      const turn = executeNode(node.body, inner);
      leaves = turn.mayLeave === true;
      return turn;
    },
    context,
  );
  const [clause] = node.clause.commands;
  const isConstant = clause?.command.type === 'Command' && !clause.command.args.some(({ text }) => text.includes('$'));
  const isEndless = (): boolean => isConstant && holds === (node.kind === 'while') && !leaves;
  if (isEndless())
    emit(context, { type: 'endless-loop', at: placeOf(context, { pos: node.pos, end: node.clause.end }) });
  return outcome;
}

function runStatement(statement: Statement, context: Context): Outcome {
  context.world.reached.add(statement);
  if (!statement.background) return executeNode(statement.command, context);
  executeNode(statement.command, changed(inSubshell(context), { isBackground: true }));
  return { succeeds: true };
}

export function executeNode(node: SyntaxNode, outer: Context): Outcome {
  outer.world.spend(1);
  if (outer.depth > MOST_DEPTH) {
    const { start } = placeOf(outer, node);
    const at = { file: outer.pinned?.file ?? outer.file, start, end: start };
    outer.world.giveUp(
      at,
      'This script nests its blocks and calls too deeply to be followed',
      'Flatten it: use elif or case, or leave early with exit or return.',
    );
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
    case 'Subshell': {
      const { succeeds, output } = execute(node.body.commands, inSubshell(context));
      return { succeeds, output };
    }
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
