import type { SyntaxNode, Word } from 'unbash';
import { ADM_VARIABLES } from '../../../src/adm/variables';
import { comparisonsIn, wordsIn } from '../../../src/analysis/shell/comparisons';
import { assignedAnywhere, soundScripts } from '../../../src/analysis/shell/queries';
import { spanIn } from '../../../src/analysis/shell/script';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import type { Package } from '../../../src/package/package';
import { clip, quote } from '../../../src/support/wording';
import { SHELL_GRAMMAR } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

const testing = (test: string): Example => postInstall(`if [ ${test} ]; then echo Upgrading; fi`);

/** The words of a test, if it has only plain ones. */
function wordsOf(node: SyntaxNode): Word[] {
  if (node.type !== 'Command' || !['[', 'test'].includes(node.name?.text ?? '')) return [];
  return wordsIn(node).filter(({ text }) => text !== ']' && text !== '!');
}

function* faultsIn(file: string, [left, operator, right, ...rest]: readonly Word[]): Iterable<Fault> {
  if (left && !operator && left.parts?.some(({ type, text }) => type === 'Literal' && text.includes('='))) {
    yield {
      at: spanIn(file, left),
      problem: 'With no spaces around the =, this is one word, and the test of one word is true whatever it holds.',
      advice: `Write ${clip(left.text.replace(/[!=]?=/, ' $& '))}, with the spaces.`,
    };
  }
  const text = [left, right].find((word) => word && /^(["']?)[a-z][\w.-]*\1$/i.test(word.text));
  if (!text || !operator || rest.length > 0 || !/^-(eq|ne)$/.test(operator.text)) return;
  const problem = `${operator.text} compares numbers, and ${quote(text.value)} is none, so the test fails whatever it is given.`;
  yield { at: spanIn(file, operator), problem, advice: `Write ${operator.text === '-eq' ? '=' : '!='}.` };
}

/** A variable's bare name, compared with plain text. */
function nameForValue(pkg: Package, file: string, node: SyntaxNode): Fault[] {
  const isPlain = ({ text }: Word): boolean => !/[$`]/.test(text);
  const isName = ({ value }: Word): boolean =>
    ADM_VARIABLES.includes(value) || (/^[A-Z]\w+$/.test(value) && assignedAnywhere(pkg).has(value));
  const bare = comparisonsIn(node).find(({ subject, words }) => isName(subject) && [subject, ...words].every(isPlain));
  if (!bare) return [];
  const name = clip(bare.subject.value);
  const problem = `With no $ this is the text ${name}, not its value, so the comparison always has the same result.`;
  return [{ at: spanIn(file, bare.subject), problem, advice: `Write "$${name}".` }];
}

export const badComparison: Rule = {
  id: 'scripts/bad-comparison',
  severity: 'warning',
  summary: 'A comparison has the same result for every value.',
  why: 'With no spaces around = it is always true, with -eq or -ne on a word it is always false, and a variable with no $ is only its own name.',
  authority: SHELL_GRAMMAR,
  about: 'place',
  isGeneral: true,
  examples: { wrong: testing('"$APKG_PKG_STATUS"="upgrade"'), right: testing('"$APKG_PKG_STATUS" = "upgrade"') },
  check: (pkg) =>
    soundScripts(pkg).flatMap(([{ path, nodes }]) =>
      nodes.flatMap((node) => [...faultsIn(path, wordsOf(node)), ...nameForValue(pkg, path, node)]),
    ),
};
