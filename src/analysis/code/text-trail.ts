// Follows an expression back through its variables by searching the text, which is far quicker than parsing it.
// It knows no scopes and may take a comment for an assignment, so it gives more strings than can truly arrive.
import { groupBy } from '../../support/collections';
import type { Span } from '../../support/json/node';
import { PASSES_PATH_ON } from './listings';

const ASSIGNMENT = /=(?![=>])(?<=(?<![\w$.])([\w$]+)\s{0,40}=)|define\(\s{0,40}["'](\w+)["']\s{0,8},/g;
const TOKEN = new RegExp(
  [
    /(?<comment>\/\*[^]*?\*\/|(?:\/\/|(?<!\.)#).*)/,
    /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`/,
    /[\w$]+(?:\.\w+)*(?: *\()?/,
    // A line that starts with an operator goes on with the one before.
    /\n(?=\s*[\w$])|\S/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
const ENDS_OPERAND = /[\w)\]"'`]$/;
const LONGEST_EXPRESSION = 300;
/** A variable that is assigned twice has no one value. This leaves room for assignments that only look like one. */
const MOST_ASSIGNMENTS = 8;

function passesValueOn(opening: string): boolean {
  const callee = /(\w*)\s*\($/.exec(opening)?.[1];
  return callee !== undefined && (PASSES_PATH_ON.test(callee) || /^(get|or|else|)$/.test(callee));
}

/** The strings and names that the expression at `start` may take its value from. */
function* termsAt(text: string, start: number): Generator<Span> {
  const brackets: boolean[] = [];
  let previous = '';
  for (const { 0: token, index, groups } of text.slice(start, start + LONGEST_EXPRESSION).matchAll(TOKEN)) {
    if (groups?.comment) continue;
    const mayEnd = token === '\n' ? ENDS_OPERAND.test(previous) : /^[)\]},;]/.test(token);
    if (mayEnd && brackets.length === 0) return;
    previous = token;
    if (/[([{]$/.test(token)) brackets.push(passesValueOn(token));
    else if (/^[)\]}]/.test(token)) brackets.pop();
    else if (!brackets.includes(false)) yield { start: start + index, end: start + index + token.length };
  }
}

/** Of many assignments, those with no space before the sign may all be Python's keyword arguments. */
function valueStarts(found: readonly RegExpExecArray[]): number[] {
  const likely =
    found.length > MOST_ASSIGNMENTS
      ? found.filter(({ 0: whole, index, input }) => whole === '=' && /\s/.test(input.charAt(index - 1)))
      : found;
  return likely.length > MOST_ASSIGNMENTS ? [] : likely.map(({ 0: whole, index }) => index + whole.length);
}

/** The strings, with their quotes, that may reach the expressions at `starts`. Each variable is followed once. */
export function* stringsReaching(text: string, starts: readonly number[]): Generator<Span> {
  let assignments: Map<string | undefined, RegExpExecArray[]> | undefined;
  const pending = [...starts];
  for (const start of pending) {
    for (const term of termsAt(text, start)) {
      const token = text.slice(term.start, term.end);
      if (/^["'`]/.test(token)) yield term;
      if (!/^[\w$]+$/.test(token)) continue;
      assignments ??= groupBy(text.matchAll(ASSIGNMENT), ([, variable, constant]) => variable ?? constant);
      pending.push(...valueStarts(assignments.get(token) ?? []));
      assignments.delete(token);
    }
  }
}
