import type { SyntaxNode, Word } from 'unbash';
import { soundScripts } from '../../../src/analysis/shell/queries';
import { spanIn } from '../../../src/analysis/shell/script';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { quote } from '../../../src/support/wording';
import { SHELL_GRAMMAR } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

const testing = (test: string): Example => postInstall(`if [ ${test} ]; then echo Upgrading; fi`);

/** The words of a test, if it has only plain ones. */
function wordsOf(node: SyntaxNode): Word[] {
  if (node.type !== 'Command' || !['[', 'test'].includes(node.name?.text ?? '')) return [];
  return node.args.filter((arg) => arg.type === 'Word').filter(({ text }) => text !== ']' && text !== '!');
}

function faultIn(file: string, [left, operator, right, ...rest]: readonly Word[]): Fault[] {
  if (left && !operator && left.parts?.some(({ type, text }) => type === 'Literal' && text.includes('='))) {
    const problem =
      'With no spaces around the =, this is one word, and the test of one word is true whatever it holds.';
    return [{ at: spanIn(file, left), problem, advice: 'Write [ "$a" = "b" ].' }];
  }
  const text = [left, right].find((word) => word && /^(["']?)[a-z][\w.-]*\1$/i.test(word.text));
  if (!text || !operator || rest.length > 0 || !/^-(eq|ne)$/.test(operator.text)) return [];
  const problem = `${operator.text} compares numbers, and ${quote(text.value)} is none, so the test fails whatever it is given.`;
  return [{ at: spanIn(file, operator), problem, advice: `Write ${operator.text === '-eq' ? '=' : '!='}.` }];
}

export const badComparison: Rule = {
  id: 'scripts/bad-comparison',
  severity: 'warning',
  summary: 'A comparison has the same result for every value.',
  why: 'With no spaces around = it is always true, and with -eq or -ne on a word it is always false.',
  authority: SHELL_GRAMMAR,
  yieldsTo: ['scripts/test-brackets'],
  examples: { wrong: testing('"$APKG_PKG_STATUS"="upgrade"'), right: testing('"$APKG_PKG_STATUS" = "upgrade"') },
  check: (pkg) =>
    soundScripts(pkg).flatMap(([{ path, nodes }]) => nodes.flatMap((node) => faultIn(path, wordsOf(node)))),
};
