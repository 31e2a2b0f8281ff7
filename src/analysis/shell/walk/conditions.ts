// Works out tests and case patterns where their operands are known.
import type { TestExpression, Word } from 'unbash';
import type { Arg, ExistenceTest } from '../effects';
import { nodesUnder, variableIn } from '../script';
import { markChecked } from '../values/parameters';
import { isEmpty, isKnown, mayEqual, WILDCARD, withoutUnset } from '../values/value';
import { expandText } from '../values/word-expansion';
import { CWD, emit, placeOfNode, type Context, type Outcome } from './context';

/** Undefined where it cannot be known. */
export type Truth = boolean | undefined;

export const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);
export const any = (truths: readonly Truth[]): Truth =>
  truths.includes(true) || (truths.includes(undefined) ? undefined : false);
export const all = (truths: readonly Truth[]): Truth => not(any(truths.map(not)));

export const opposite = (test?: ExistenceTest): ExistenceTest | undefined => test && { ...test, exists: !test.exists };
export const negated = ({ succeeds, shows }: Outcome): Outcome => ({ succeeds: not(succeeds), shows: opposite(shows) });

/** Several tests as one. A lone one keeps what it shows. */
const combined = (join: typeof all, [first = {}, ...rest]: readonly Outcome[]): Outcome =>
  rest.length === 0 ? first : { succeeds: join([first, ...rest].map(({ succeeds }) => succeeds)) };

export function markVariablesChecked(words: readonly Word[], context: Context): void {
  for (const word of words.filter(({ text }) => text.includes('$'))) {
    for (const node of nodesUnder(word)) {
      const variable = variableIn(node);
      if (variable) markChecked(context, variable.name);
    }
  }
}

function equals(left: string, right: string, context: Context): Truth {
  const [a, b] = [withoutUnset(left), withoutUnset(right)];
  if (!isKnown(a + b)) return undefined;
  if (a === b && context.run.action && a.endsWith(context.run.action)) emit(context, { type: 'dispatch' });
  return a === b;
}

export function matchesPattern(subject: string, pattern: Word, context: Context): Truth {
  const text = expandText(pattern, context);
  if (pattern.text === '*') return true;
  if (!text.includes(WILDCARD)) return equals(subject, text, context);
  if (!isKnown(subject + text.replaceAll(WILDCARD, ''))) return undefined;
  if (!mayEqual(text, subject)) return false;
  if (subject === context.run.action) emit(context, { type: 'dispatch' });
  // ? and [...] are kept only as "any text", so they can rule a match out, but not in.
  return /[?[]/.test(pattern.text) ? undefined : true;
}

/** Only a path that ships can be vouched for: the author's build may add any other. */
function probe(operator: string, arg: Arg, context: Context): Outcome {
  const { world, scope, run } = context;
  const path = world.resolve(scope.value(CWD), arg.value);
  emit(context, { type: 'use', how: 'probe', path, arg, operator });
  if (operator !== '-e' && operator !== '-f' && operator !== '-d') return {};
  const hasOwnHome = run.hook !== 'pre-install.sh' && run.hook !== 'post-uninstall.sh';
  const kind = hasOwnHome ? world.remainingAt(path)?.kind : undefined;
  const isThere = kind !== undefined && operator !== (kind === 'folder' ? '-f' : '-d');
  return isThere ? { succeeds: true } : { shows: { path, arg, operator, exists: true } };
}

function unary(operator: string, operand: Arg, context: Context): Outcome {
  if (operator === '-z') return { succeeds: isEmpty(operand.value) };
  if (operator === '-n') return { succeeds: not(isEmpty(operand.value)) };
  return operand.value === '' || !/^-[a-zA-Z]$/.test(operator) ? {} : probe(operator, operand, context);
}

function binary(left: string, operator: string, right: string, context: Context): Truth {
  if (operator === '=' || operator === '==') return equals(left, right, context);
  if (operator === '!=') return not(equals(left, right, context));
  if (!/^\d+$/.test(left) || !/^\d+$/.test(right)) return undefined;
  const order = Number(left) - Number(right);
  return {
    '-eq': order === 0,
    '-ne': order !== 0,
    '-lt': order < 0,
    '-le': order <= 0,
    '-gt': order > 0,
    '-ge': order >= 0,
  }[operator];
}

function splitAt(args: readonly Arg[], operator: string): Arg[][] {
  const groups: Arg[][] = [[]];
  for (const arg of args) {
    if (arg.value === operator) groups.push([]);
    else groups.at(-1)?.push(arg);
  }
  return groups;
}

/** The arguments of `test`, or of `[` without its bracket. */
export function evaluateTest(args: readonly Arg[], context: Context): Outcome {
  // A lone word is tested as by -n.
  const simple = (words: readonly Arg[]): Outcome => {
    const isNegated = words[0]?.value === '!' && words.length > 1;
    const [first, second, third, extra] = isNegated ? words.slice(1) : words;
    if (!first || extra) return {};
    const outcome =
      third && second
        ? { succeeds: binary(first.value, second.value, third.value, context) }
        : unary(second ? first.value : '-n', second ?? first, context);
    return isNegated ? negated(outcome) : outcome;
  };
  if (args.some(({ value }) => value === '(')) return {};
  const choices = splitAt(args, '-o').map((choice) => combined(all, splitAt(choice, '-a').map(simple)));
  return combined(any, choices);
}

/** The inside of [[ ]]. */
export function evaluateExpression(expression: TestExpression, context: Context): Outcome {
  switch (expression.type) {
    case 'TestUnary': {
      markVariablesChecked([expression.operand], context);
      const operand = { value: expandText(expression.operand, context), at: placeOfNode(context, expression.operand) };
      return unary(expression.operator, operand, context);
    }
    case 'TestBinary': {
      markVariablesChecked([expression.left, expression.right], context);
      const [left, right] = [expandText(expression.left, context), expandText(expression.right, context)];
      return { succeeds: binary(left, expression.operator, right, context) };
    }
    case 'TestLogical':
      return combined(
        expression.operator === '&&' ? all : any,
        expression.operands.map((one) => evaluateExpression(one, context)),
      );
    case 'TestNot': {
      const outcome = evaluateExpression(expression.operand, context);
      return expression.negations.length % 2 === 1 ? negated(outcome) : outcome;
    }
    case 'TestGroup':
      return evaluateExpression(expression.expression, context);
  }
}
