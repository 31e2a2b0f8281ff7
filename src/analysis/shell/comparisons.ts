// The words that a script compares a value with.
import type { Command, SyntaxNode, Word } from 'unbash';
import { nodesUnder, variableIn } from './script';

export interface Comparison {
  readonly subject: Word;
  /** Any of them may match. */
  readonly words: readonly Word[];
  /** It is a branch of a case that does nothing but print or leave. */
  readonly isIdle?: boolean;
}

/** The variable that is the whole of a word. */
export function variableOf(word: Word): string | undefined {
  const [only, ...rest] = nodesUnder(word).filter(({ type }) => type !== 'Word' && type !== 'DoubleQuoted');
  return only && rest.length === 0 ? variableIn(only)?.name : undefined;
}

/** A command's arguments, less the assignments among them. */
export const wordsIn = ({ args }: Command): Word[] => args.filter((arg) => arg.type === 'Word');

export function comparisonsIn(node: SyntaxNode): Comparison[] {
  if (node.type === 'Case')
    return node.items.map(({ pattern, body }) => ({
      subject: node.word,
      words: pattern,
      isIdle: body.commands.every(
        ({ command }) => command.type === 'Command' && /^(:|true|echo|exit)$/.test(command.name?.text ?? ''),
      ),
    }));
  const both = (left?: Word, right?: Word): Comparison[] =>
    left && right
      ? [
          { subject: left, words: [right] },
          { subject: right, words: [left] },
        ]
      : [];
  if (node.type === 'TestBinary') return both(node.left, node.right);
  if (node.type !== 'Command' || !/^(\[|test)$/.test(node.name?.text ?? '')) return [];
  const words = wordsIn(node);
  return words.flatMap(({ text }, index) => (/^[=!]?=$/.test(text) ? both(words[index - 1], words[index + 1]) : []));
}
