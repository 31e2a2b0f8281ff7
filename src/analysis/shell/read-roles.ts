// What each read of a variable is for, as its place in the syntax tells.
import type { Command, SyntaxNode, Word } from 'unbash';
import { hasTrait } from './commands/table';
import { variableOf } from './comparisons';
import { nodesUnder, variableIn, type Script } from './script';

export interface ReadRole {
  /** "optional" stands for words that may well be left out, for the variable's own old value, or for one that is tested under another name. "shown" is in a message. */
  readonly kind: 'optional' | 'tested' | 'shown' | 'stored' | 'used';
  readonly word: Word;
  /** The variable that takes the value. */
  readonly into?: string;
}

/** What scripts call their own functions that print a message. */
const PRINTS = /^(log\w*|warn\w*|info|die|error)$/;
const OPTIONAL_NAME = /OPT|ARG|FLAG|PARAM|EXTRA|SUDO|VERBOSE|DEBUG|QUIET|FORCE|PREFIX|ENV|NICE|DEVICE/i;

function kindInCommand({ name, redirects }: Command, word: Word, isTested: boolean): ReadRole['kind'] {
  const program = name?.value.replace(/.*\//, '') ?? '';
  if (program === '[' || program === 'test') return isTested ? 'tested' : 'used';
  const isWritten = redirects.some(
    (one) => one.type !== 'HereDoc' && /^>/.test(one.operator) && !/log|^[12]$|^\/dev/i.test(one.target?.text ?? ''),
  );
  if (program === 'exit' || program === 'return') return 'optional';
  if ((hasTrait(program, 'prints') || PRINTS.test(program)) && !isWritten) return 'shown';
  const isBare = !word.text.startsWith('"') && OPTIONAL_NAME.test(variableOf(word) ?? '');
  return isBare ? 'optional' : 'used';
}

function rolesIn(node: SyntaxNode): ReadRole[] {
  if (node.type === 'Assignment')
    return node.value.type === 'Word' ? [{ kind: 'stored', word: node.value, into: node.name }] : [];
  if (node.type === 'Case') return [{ kind: 'tested', word: node.word }];
  if (node.type === 'For') return node.wordlist?.map((word) => ({ kind: 'tested', word })) ?? [];
  if (node.type === 'TestBinary') return [node.left, node.right].map((word) => ({ kind: 'tested', word }));
  if (node.type === 'TestUnary')
    return [{ kind: /^-[nz]$/.test(node.operator) ? 'tested' : 'used', word: node.operand }];
  if (node.type !== 'Command') return [];
  const words = [node.name, ...node.args].filter((word) => word?.type === 'Word');
  return words.map((word, index) => {
    const into = /^(export|local|readonly|env)$/.test(node.name?.text ?? '')
      ? /^(\w+)=/.exec(word.text)?.[1]
      : undefined;
    const isTested = !/^-[a-mo-y]$/.test(words[index - 1]?.text ?? '') || /^-[ao]$/.test(words[index - 1]?.text ?? '');
    return into ? { kind: 'stored', word, into } : { kind: kindInCommand(node, word, isTested), word };
  });
}

/** The reads in a word itself, without those of the commands substituted into it. */
function readsIn(word: Word): SyntaxNode[] {
  const parts = (word.parts ?? []).flatMap((part): SyntaxNode[] =>
    part.type === 'DoubleQuoted' ? [...part.parts] : [part],
  );
  return parts
    .flatMap((part) => (part.type === 'ParameterExpansion' ? nodesUnder(part) : part))
    .filter((part) => variableIn(part));
}

/** A read that has no role, as in a redirection or a here-document, is used. */
export function readRoles({ nodes }: Script): Map<SyntaxNode, ReadRole> {
  const roles = new Map<SyntaxNode, ReadRole>();
  const all = nodes.flatMap(rolesIn);
  const tested = new Set(all.flatMap(({ kind, word }) => (kind === 'tested' && variableOf(word)) || []));
  for (const role of all) {
    const isCopyTested = role.into !== undefined && tested.has(role.into) && variableOf(role.word) !== undefined;
    for (const read of readsIn(role.word))
      roles.set(read, isCopyTested || role.into === variableIn(read)?.name ? { ...role, kind: 'optional' } : role);
  }
  return roles;
}
