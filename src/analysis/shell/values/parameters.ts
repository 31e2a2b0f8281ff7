// The values of variables, and what ${…} does to them.
import type { ParameterExpansionPart, SyntaxNode, Word } from 'unbash';
import { COMMON_VARIABLES } from '../../../adm/variables';
import { variableIn } from '../script';
import { emit, placeOfNode, positional, type Context } from '../walk/context';
import { atWorst, isEmpty, isKnown, MAYBE_EMPTY, mayEqual, UNKNOWN, UNSET, WILDCARD } from './value';

type Expand = (word: Word) => string;

const isFromTheSystem = (name: string): boolean => COMMON_VARIABLES.test(name) || /^(APKG|AS_NAS)_/.test(name);

/** Trying each prefix of a longer value against a pattern is not worth its time. */
const MOST_TRIMMED_LENGTH = 256;

export function valueOf(context: Context, name: string, guesses = false): string {
  const { scope, shell } = context;
  if (/^[1-9]\d*$/.test(name)) {
    const values = positional(scope);
    return values[Number(name) - 1] ?? (values.every(isKnown) ? '' : UNKNOWN);
  }
  if (name === '@' || name === '*') return positional(scope).join(' ');
  if (name === '#') return positional(scope).every(isKnown) ? String(positional(scope).length) : UNKNOWN;
  const variable = scope.get(name);
  if (variable) return guesses ? (variable.guess ?? variable.value) : variable.value;
  if (/^(BASH|ZSH_|KSH_)/.test(name)) return shell.isBash && name.startsWith('BASH') ? UNKNOWN : UNSET;
  const isSetElsewhere = shell.hasUnseenCode || isFromTheSystem(name) || !/^\w+$/.test(name);
  return isSetElsewhere || (shell.isBash && /^E?UID/.test(name)) ? UNKNOWN : UNSET;
}

function noteRead(context: Context, name: string, node: SyntaxNode): void {
  const { scope, shell, world, pinned } = context;
  if (pinned || !/^[a-z_!]/i.test(name) || COMMON_VARIABLES.test(name)) return;
  if (scope.get(name) || shell.hasUnseenSettings) world.unsetReads.set(node, undefined);
  else if (!world.unsetReads.has(node)) {
    const at = placeOfNode(context, variableIn(node) ?? node);
    world.unsetReads.set(node, { name, at, mayBeSet: valueOf(context, name) !== UNSET });
  }
}

/** Reads a variable as `$NAME` does. */
export function read(context: Context, name: string, node: SyntaxNode, guesses: boolean): string {
  noteRead(context, name, node);
  if (name === 'APKG_PKG_DIR' && context.scope.get(name)?.isInherited && !context.shell.hasUnseenCode) {
    emit(context, { type: 'trust-home', at: placeOfNode(context, node) });
  }
  return valueOf(context, name, guesses);
}

/** A script that tests a variable has thought about its being empty. */
export function markChecked({ scope }: Context, name: string): void {
  const variable = scope.get(name);
  if (variable)
    scope.set(name, { ...variable, value: variable.value.replaceAll(MAYBE_EMPTY, UNKNOWN), isInherited: false });
}

function trimmed(value: string, operator: '#' | '##' | '%' | '%%', pattern: string): string {
  if (!isKnown(value) || !isKnown(pattern.replaceAll(WILDCARD, '')) || value.length > MOST_TRIMMED_LENGTH)
    return UNKNOWN;
  const lengths = Array.from({ length: value.length + 1 }, (_, length) => length);
  if (operator.length === 2) lengths.reverse();
  if (operator.startsWith('#')) return value.slice(lengths.find((length) => mayEqual(pattern, value.slice(0, length))));
  const cut = lengths.find((length) => mayEqual(pattern, value.slice(value.length - length))) ?? 0;
  return value.slice(0, value.length - cut);
}

function withDefault(context: Context, name: string, operator: string, operand: () => string): string {
  // ADM's own variables aside, one that no visible code sets has its default unless a user overrides it.
  const isNeverSet = /^[a-z_]/i.test(name) && !context.scope.get(name) && !isFromTheSystem(name);
  const value = isNeverSet && !operator.endsWith('+') ? UNSET : valueOf(context, name);
  const isMissing = operator.startsWith(':') ? isEmpty(value) : isKnown(value) ? false : isEmpty(value);
  if (operator.endsWith('?')) {
    markChecked(context, name);
    return atWorst(value) === '' ? UNKNOWN : value;
  }
  if (operator.endsWith('+')) return isMissing === undefined ? UNKNOWN : isMissing ? '' : operand();
  const result = isMissing === undefined ? UNKNOWN : isMissing ? operand() : value;
  if (operator.endsWith('=')) context.scope.set(name, result);
  return result;
}

export function expandParameter(
  part: ParameterExpansionPart,
  context: Context,
  expand: Expand,
  guesses: boolean,
): string {
  const { parameter, operation } = part;
  if (parameter === 'BASH_SOURCE' && context.shell.isBash) return `${context.world.home}/${context.file}`;
  if (part.prefix ?? part.index) return UNKNOWN;
  if (operation?.type === 'Default')
    return withDefault(context, parameter, operation.operator, () => expand(operation.operand));
  const value = read(context, parameter, part, guesses);
  if (!operation) return value;
  if (operation.type === 'Remove') {
    return /[?[]/.test(operation.operand.text)
      ? UNKNOWN
      : trimmed(value, operation.operator, expand(operation.operand));
  }
  if (operation.type !== 'Replace' || !['/', '//'].includes(operation.operator)) return UNKNOWN;
  const [pattern, replacement] = [expand(operation.pattern), expand(operation.replacement)];
  if (!isKnown(value + pattern) || pattern === '' || value.length > MOST_TRIMMED_LENGTH) return UNKNOWN;
  return operation.operator === '/'
    ? value.replace(pattern, () => replacement)
    : value.replaceAll(pattern, () => replacement);
}
