// Parses strict JSON, and explains what is wrong with text that is not.
import { parseTree, printParseErrorCode, visit, type ParseError } from 'jsonc-parser';
import { quote } from '../wording';
import { toJsonNode, type JsonNode, type Span } from './node';

export interface SyntaxFault extends Span {
  readonly problem: string;
  readonly advice: string;
  /** Set where removing the span is the one right answer. */
  readonly isRemovable?: boolean;
}

export interface ParsedJson {
  /** Absent where the faults leave the meaning in doubt. Comments and trailing commas do not. */
  readonly root?: JsonNode;
  readonly faults: readonly SyntaxFault[];
}

const MOST_DEPTH = 64;

const EXPLANATIONS: Readonly<Record<string, readonly [string, string]>> = {
  InvalidNumberFormat: ['This is not a JSON number', 'Write digits alone, or put the value in double quotes.'],
  UnexpectedEndOfNumber: ['This is not a JSON number', 'Write digits alone, or put the value in double quotes.'],
  PropertyNameExpected: ['A key is missing here', 'Write a key in double quotes, or remove what is left over.'],
  ValueExpected: ['A value is missing here', 'Write a value, or remove what is left over.'],
  ColonExpected: ['A colon is missing after the key', 'Write "key": value.'],
  CloseBraceExpected: ['An object is never closed', 'Add the missing }.'],
  CloseBracketExpected: ['An array is never closed', 'Add the missing ].'],
  EndOfFileExpected: ['There is text after the end of the top object', 'Remove it, or the } that comes too early.'],
  UnexpectedEndOfComment: ['This comment never ends, and JSON has no comments', 'Remove it.'],
  UnexpectedEndOfString: ['This string has no closing quote on its line', 'Add the ", and write a line break as \\n.'],
  InvalidUnicode: ['This string has a \\u without four hex digits', 'Write a backslash as \\\\.'],
  InvalidEscapeCharacter: ['This string has a backslash that starts no escape', 'Write a backslash as \\\\.'],
  InvalidCharacter: ['This string holds a tab or another control character', 'Write a tab as \\t.'],
};

function explainSymbol(symbol: string): readonly [string, string] {
  if (/^['‘’“”„]/.test(symbol)) return [`${symbol.charAt(0)} is not a JSON quote`, 'Use straight double quotes (").'];
  if (symbol.startsWith('#')) return ['JSON has no comments', 'Remove this one.'];
  if (symbol.startsWith('```'))
    return ['This is a fence of Markdown, not JSON', 'Remove the line, and its twin at the end.'];
  if (symbol.startsWith('<<<<<<<')) return ['This is the marker of a merge conflict', 'Resolve the conflict.'];
  if (/^(true|false|null)$/i.test(symbol)) return [`${symbol} is not a JSON value`, `Write ${symbol.toLowerCase()}.`];
  const invisible = /^[\p{Z}\p{C}]/u.exec(symbol)?.[0].codePointAt(0);
  if (invisible === undefined) return [`${quote(symbol)} is not in double quotes`, 'Quote it, or remove it.'];
  const code = invisible.toString(16).toUpperCase().padStart(4, '0');
  return [`There is an invisible character (U+${code}) here`, 'Replace it with a plain space.'];
}

function explain(text: string, { error, offset, length }: ParseError): SyntaxFault {
  const code = printParseErrorCode(error);
  const leadingZero =
    /(?<![\d.])0$/.test(text.slice(Math.max(0, offset - 2), offset)) && /\d/.test(text.charAt(offset));
  if (leadingZero) {
    const problem = 'A JSON number cannot start with 0';
    return { start: offset - 1, end: offset + length, problem, advice: 'Write it without the leading zero.' };
  }
  if (code === 'CommaExpected' && offset < text.length) {
    const end = text.slice(0, offset).trimEnd().length;
    return { start: end - 1, end, problem: 'A comma is missing after this value', advice: 'Add the comma.' };
  }
  const [problem, advice] = EXPLANATIONS[code] ?? explainSymbol(text.slice(offset, offset + length));
  return { start: offset, end: offset + length, problem, advice };
}

/** The comments and trailing commas of a text that is otherwise sound. */
function toleratedFaults(text: string): SyntaxFault[] {
  const faults: SyntaxFault[] = [];
  let comma: number | undefined;
  const onValue = (): void => {
    comma = undefined;
  };
  const onEnd = (): void => {
    if (comma !== undefined) {
      const problem = 'JSON allows no comma after the last item';
      faults.push({ start: comma, end: comma + 1, problem, advice: 'Remove this comma.', isRemovable: true });
    }
    comma = undefined;
  };
  visit(
    text,
    {
      onSeparator: (character, offset) => (comma = character === ',' ? offset : undefined),
      onLiteralValue: onValue,
      onObjectBegin: onValue,
      onArrayBegin: onValue,
      onObjectEnd: onEnd,
      onArrayEnd: onEnd,
      onComment: (start, length) =>
        faults.push({ start, end: start + length, problem: 'JSON has no comments', advice: 'Remove this comment.' }),
    },
    { allowTrailingComma: true },
  );
  return faults;
}

/** The parser recurses, so depth is measured first. */
function tooDeepAt(text: string): number | undefined {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (inString && character === '\\') at++;
    else if (character === '"') inString = !inString;
    else if (character === '\n') inString = false;
    else if (inString) continue;
    else if (character === '}' || character === ']') depth = Math.max(0, depth - 1);
    else if ((character === '{' || character === '[') && ++depth > MOST_DEPTH) return at;
  }
  return undefined;
}

export function parseJson(text: string): ParsedJson {
  const only = (start: number, problem: string, advice: string): ParsedJson => ({
    faults: [{ start, end: start + 1, problem, advice }],
  });
  const tooDeep = (at: number): ParsedJson =>
    only(at, `Values are nested past the limit of ${MOST_DEPTH} levels`, 'Flatten them.');
  if (text.trim() === '') return only(0, 'The file is empty', 'Write a JSON object in it.');
  if (text.includes('\0')) return only(0, 'The file is binary or UTF-32, not text', 'Save it as UTF-8.');
  const deepAt = tooDeepAt(text);
  if (deepAt !== undefined) return tooDeep(deepAt);

  const errors: ParseError[] = [];
  let tree;
  try {
    tree = parseTree(text, errors, { allowTrailingComma: true });
  } catch (error) {
    // Brackets in comments can hide the depth from the measure above.
    if (error instanceof RangeError) return tooDeep(0);
    throw error;
  }
  const [first] = errors;
  if (first) return { faults: [explain(text, first)] };
  return { root: tree && toJsonNode(tree), faults: toleratedFaults(text) };
}
