import type { SyntaxNode } from 'unbash';
import { shellOf } from '../../src/analysis/shell/life-cycle';
import { severityIn } from '../../src/analysis/shell/queries';
import type { Script } from '../../src/analysis/shell/script';
import type { Fault, Rule } from '../../src/lint/rule';
import { clip } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const OPENERS: Readonly<Record<string, string>> = { fi: 'if', done: 'for or while', esac: 'case', '}': '{' };
const CLOSERS: Readonly<Record<string, string>> = { fi: 'If', done: 'For While', esac: 'Case', '}': 'BraceGroup' };

const UNCLOSED = /^expected '(.+?)' to close/;

function adviceFor(message: string): string {
  const token = /^unexpected token '(.*)'$/s.exec(message)?.[1];
  if (token === ')')
    return 'In a case, end the branch before this one with ";;". Elsewhere, remove this ), or add its (.';
  if (token !== undefined) {
    const opener = Object.hasOwn(OPENERS, token) ? OPENERS[token] : undefined;
    return opener
      ? `Remove this ${token}, or add the ${opener} that it closes.`
      : 'Look for a missing ";", line break or quote before it, or remove it.';
  }
  if (message.startsWith('unterminated')) return 'Close it. The mistake may be in an earlier quote.';
  if (/^expected command (after '(then|else|do)'|in)/.test(message))
    return 'Put a command before this; ":" does nothing.';
  if (message === 'expected redirect target') return 'Name a file after the < or >, or quote the sign if it is text.';
  const closer = UNCLOSED.exec(message)?.[1];
  return closer ? `Add the ${closer} where this block ends.` : 'Add what is missing.';
}

/** A block that is never closed is best shown where it opens, not at the end of the file. */
function startOf({ nodes }: Script, message: string, pos: number): number {
  const closer = UNCLOSED.exec(message)?.[1] ?? '';
  // The parser leaves such a block with no length.
  const isOpen = (node: SyntaxNode): boolean => node.pos < pos && (node.end <= node.pos || node.end >= pos);
  return nodes.findLast((node) => CLOSERS[closer]?.split(' ').includes(node.type) && isOpen(node))?.pos ?? pos;
}

export const shellSyntax: Rule = {
  id: 'scripts/syntax',
  severity: 'error',
  summary: 'A script has a syntax error.',
  why: 'The shell stops there with a failure, and App Central fails the install. Only the first error of a script is reported, since the later ones mostly follow from it. In a script that no hook is seen to run, it is a warning.',
  authority: guide('3.1.1'),
  installerErrors: [-154],
  about: 'script',
  examples: { wrong: postInstall('echo Installed', 'fi'), right: postInstall('echo Installed') },
  *check(pkg): Iterable<Fault> {
    for (const [script, use] of shellOf(pkg).scripts) {
      const [error] = script.errors;
      if (!error) continue;
      const { text } = script.source;
      // A here-document with no end swallows the rest, and is the cause.
      if (
        script.nodes.some((node) => node.type === 'HereDoc' && node.delimiter && !node.closing && node.pos < error.pos)
      )
        continue;
      const start = startOf(script, error.message, error.pos);
      const at = {
        file: script.path,
        start,
        end: start + (/^[^\s;]*/.exec(text.slice(start, start + 40))?.[0].length ?? 0),
      };
      if (error.message.startsWith('maximum')) {
        yield {
          at,
          severity: 'warning',
          problem: 'This is nested too deeply to be checked.',
          advice: 'Split it into functions.',
        };
        continue;
      }
      yield {
        at,
        severity: severityIn(use),
        problem: `Syntax error: ${clip(error.message)}. The shell stops here, so the script fails on the NAS.`,
        advice: adviceFor(error.message),
      };
    }
  },
};
