// Expands words into the values that a command receives.
import type { ArithmeticExpression, HereDoc, ParsedScript, Word, WordPart } from 'unbash';
import type { Place } from '../../../package/place';
import type { Arg } from '../effects';
import { nodesUnder } from '../script';
import { inSubshell, placeOfNode, positional, type Context } from '../walk/context';
import { computed, joined, verbatim, type Document } from './document';
import { expandParameter, read, valueOf } from './parameters';
import { bounded, isKnown, MAYBE_EMPTY, UNKNOWN, WILDCARD } from './value';

/** Divides the fields of one word. It cannot stand in a shell's value. */
const BREAK = '\0';
/** Marks a field as quoted, so that it stays even if it is empty. */
const QUOTED = '\ue004';

interface Manner {
  /** Whether unquoted values are split at white space and matched against file names. */
  readonly splits: boolean;
  readonly guesses: boolean;
}

const AS_ONE: Manner = { splits: false, guesses: false };

function substitute(script: ParsedScript | undefined, at: Place, context: Context): string {
  if (!script) return UNKNOWN;
  const pinned = script.source === undefined ? context.pinned : at;
  const inner = inSubshell(context, { pinned, captures: true, stdin: undefined });
  const text = context.execute(script.commands, inner).output?.text ?? MAYBE_EMPTY;
  return bounded(text)
    .replaceAll(BREAK, '')
    .replace(/(?<!\n)\n+$/, '');
}

function calculate(expression: ArithmeticExpression | undefined, context: Context, depth = 0): number {
  if (depth > 16) return NaN;
  if (expression?.type === 'ArithmeticGroup') return calculate(expression.expression, context, depth + 1);
  if (expression?.type === 'ArithmeticWord') {
    const name = /^\$?\{?([a-z_]\w*)\}?$/i.exec(expression.value)?.[1];
    const digits = name === undefined ? expression.value : valueOf(context, name);
    return /^(0|[1-9]\d*)$/.test(digits) ? Number(digits) : NaN;
  }
  if (expression?.type !== 'ArithmeticBinary') return NaN;
  const left = calculate(expression.left, context, depth + 1);
  const right = calculate(expression.right, context, depth + 1);
  return { '+': left + right, '-': left - right, '*': left * right }[expression.operator] ?? NaN;
}

/** A counter that arithmetic changes is unknown from then on. */
function forgetAssigned(expansion: WordPart, { scope }: Context): void {
  for (const node of nodesUnder(expansion)) {
    const isAssigned = node.type === 'ArithmeticBinary' && /^([-+*/%&|^]|<<|>>)?=$/.test(node.operator);
    const isStepped = node.type === 'ArithmeticUnary' && ['++', '--'].includes(node.operator);
    const target = isAssigned ? node.left : isStepped ? node.operand : undefined;
    if (target?.type === 'ArithmeticWord') scope.set(target.value, UNKNOWN);
  }
}

function split(value: string, { scope }: Context): string {
  const separators = scope.value('IFS');
  if (separators === '' || !isKnown(separators)) return value.replace(/\s+/g, BREAK);
  const isSeparator = new Set(separators);
  return value.replace(/./gs, (character) => (isSeparator.has(character) ? BREAK : character));
}

function expandPart(part: WordPart, context: Context, manner: Manner): string {
  const unquoted = (value: string): string => (manner.splits ? split(value, context).replaceAll('*', WILDCARD) : value);
  switch (part.type) {
    case 'Literal':
      return part.value;
    case 'SingleQuoted':
    case 'AnsiCQuoted':
      return QUOTED + part.value;
    case 'DoubleQuoted':
    case 'LocaleString':
      if (manner.splits && /^"\$(@|\{@\})"$/.test(part.text)) {
        return positional(context.scope)
          .map((value) => QUOTED + value)
          .join(BREAK);
      }
      return QUOTED + part.parts.map((child) => expandPart(child, context, { ...manner, splits: false })).join('');
    case 'Glob':
    case 'ExtendedGlob':
      return WILDCARD;
    case 'SimpleExpansion':
      return unquoted(read(context, part.text.slice(1), part, manner.guesses));
    case 'ParameterExpansion':
      return unquoted(expandParameter(part, context, (word) => expandText(word, context), manner.guesses));
    case 'CommandExpansion':
      return unquoted(substitute(part.script, placeOfNode(context, part), context));
    case 'ProcessSubstitution':
      substitute(part.script, placeOfNode(context, part), context);
      return UNKNOWN;
    case 'ArithmeticExpansion': {
      const result = calculate(part.expression, context);
      forgetAssigned(part, context);
      return Number.isSafeInteger(result) ? String(result) : UNKNOWN;
    }
    case 'BraceExpansion':
      return UNKNOWN;
  }
}

function expandParts(word: Word, context: Context, manner: Manner): string {
  const text = bounded(word.parts?.map((part) => expandPart(part, context, manner)).join('') ?? word.value);
  context.world.spend(text.length >> 6);
  return word.text.startsWith('~') ? text.replace(/^~[^/]*/, UNKNOWN) : text;
}

/** A word as one value, as in an assignment. */
export function expandText(word: Word, context: Context, guesses = false): string {
  return expandParts(word, context, { splits: false, guesses }).replaceAll(QUOTED, '');
}

/** A word as the arguments that it becomes. */
export function expandFields(word: Word, context: Context, guesses = false): Arg[] {
  const at = placeOfNode(context, word);
  const mayBeOverridden = context.shell.hasUnseenSettings && word.text.includes('$');
  const text = expandParts(word, context, { splits: true, guesses });
  const printedBy = isKnown(text) ? undefined : context.scope.get(word.text.replace(/["${}]/g, ''))?.printedBy;
  return (text.includes(BREAK) ? text.split(BREAK) : [text])
    .filter((field) => field !== '')
    .map((field) => ({ value: field.replaceAll(QUOTED, ''), at, mayBeOverridden, printedBy }));
}

/** A here-document's plain text, in pieces around the escapes and leading tabs that the shell drops. */
function plainPieces(hereDoc: HereDoc, { text, pos }: { text: string; pos: number }, context: Context): Document[] {
  const pieces: Document[] = [];
  let from = 0;
  const keepUntil = (end: number): void => {
    const piece = text.slice(from, end);
    pieces.push(context.pinned ? computed(piece, context.pinned) : verbatim(piece, context.file, pos + from));
  };
  for (const { 0: match, index } of text.matchAll(/\\[$`\\\n]|^\t+/gm)) {
    const isEscape = match.startsWith('\\');
    const startsLine = index > 0 || pos === hereDoc.body.pos;
    if (isEscape ? hereDoc.delimiter?.quoted : hereDoc.operator !== '<<-' || !startsLine) continue;
    keepUntil(index);
    from = index + (isEscape && !match.endsWith('\n') ? 1 : match.length);
  }
  keepUntil(text.length);
  return pieces;
}

export function expandHereDocument(hereDoc: HereDoc, context: Context): Document | undefined {
  const { body } = hereDoc;
  context.world.spend(body.text.length >> 6);
  if (!body.parts) return joined(plainPieces(hereDoc, body, context));
  return joined(
    body.parts.flatMap((part) => {
      if (part.type === 'Literal') return plainPieces(hereDoc, part, context);
      return computed(expandPart(part, context, AS_ONE).replaceAll(QUOTED, ''), placeOfNode(context, part));
    }),
  );
}
