import type { Statement } from 'unbash';
import { soundScripts } from '../../../src/analysis/shell/queries';
import { spanIn } from '../../../src/analysis/shell/script';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { SHELL_GRAMMAR } from '../../data/authorities';
import { postInstall, withDocker } from '../../data/sample-scripts';

interface Break {
  /** Matches from the end of the command's last word. Its first group is what ends the command. */
  readonly pattern: RegExp;
  readonly cause: string;
  readonly advice: string;
  /** Sound code has this too, so the next line must be no command at all. */
  readonly isCommon?: boolean;
}

const BREAKS: readonly Break[] = [
  {
    pattern: /^[ \t]*\\\n[ \t]*(#.*)/d,
    cause: 'A comment ends a command, even between continued lines',
    advice: 'Remove this line, or move it above the command.',
  },
  {
    pattern: /^[ \t]*(\\[ \t]+(#.*)?)\n/d,
    cause: 'A backslash continues a command only as the very last character of its line',
    advice: 'Remove what follows the backslash.',
  },
  {
    pattern: /^[ \t]+(#.*\\)\n/d,
    cause: 'This backslash is a part of the comment, and continues nothing',
    advice: 'Move the comment above the command, and keep the backslash.',
  },
  {
    pattern: /^[ \t]*(\\)\n[ \t]*\n/d,
    cause: 'The empty line after this backslash ends the command',
    advice: 'Remove the empty line.',
    isCommon: true,
  },
  {
    pattern: /^()[ \t]*(#.*)?\n/d,
    cause: 'This line does not end in a backslash',
    advice: 'End it with " \\".',
    isCommon: true,
  },
];

const lineStart = (text: string, at: number): number => text.lastIndexOf('\n', at - 1) + 1;
const indentAt = (text: string, at: number): number => text.slice(lineStart(text, at), at + 1).search(/\S/);
const startsWithOption = (text: string, { pos }: Statement): boolean => /^--?[a-z]/i.test(text.slice(pos, pos + 3));

/** Where the words end that the author meant. To the shell, a backslash and a space begin one more. */
function endOfWords(text: string, { pos, end }: Statement): number {
  const tail = Math.max(pos, end - 200);
  const escape = text.slice(tail, end).search(/(?<=\S)[ \t]+\\[ \t]+(#.*)?$/);
  return escape < 0 ? end : tail + escape;
}

function faultBetween(path: string, text: string, command: Statement, next: Statement): Fault | undefined {
  const from = endOfWords(text, command);
  const gap = text.slice(from, next.pos);
  const isOption = startsWithOption(text, next);
  if (!isOption && !gap.includes('\\')) return undefined;
  const found = BREAKS.find(({ pattern }) => pattern.test(gap));
  const [start, end] = found?.pattern.exec(gap)?.indices?.[1] ?? [];
  if (!found || start === undefined || end === undefined) return undefined;
  const goesOn = /\\[ \t]*\n[ \t]*$/.test(gap) || indentAt(text, next.pos) > indentAt(text, command.pos);
  if (!isOption && (found.isCommon || !goesOn)) return undefined;
  return {
    at: spanIn(path, { pos: from + start - Number(start === end), end: from + end }),
    problem: `${found.cause}, so the command runs without the lines that follow, and those run as a command of their own.`,
    advice: found.advice,
  };
}

const running = (...lines: readonly string[]): Example =>
  withDocker(postInstall('docker run -d \\', ...lines, '  -p 39876:80 example/notes'));

export const brokenContinuation: Rule = {
  id: 'scripts/broken-continuation',
  severity: 'warning',
  summary: 'A command over several lines is cut in two, by a comment or a backslash that is missing or not last.',
  why: 'The script is still valid, so nothing complains until the first half runs without its options or its image.',
  authority: SHELL_GRAMMAR,
  installerErrors: [-154],
  examples: { wrong: running('  # -e DEBUG=1 \\'), right: running() },
  *check(pkg): Iterable<Fault> {
    for (const [{ path, nodes, source }] of soundScripts(pkg)) {
      for (const node of nodes) {
        if (node.type !== 'Script' && node.type !== 'CompoundList') continue;
        let wasBroken = false;
        for (const [index, command] of node.commands.entries()) {
          const next = node.commands[index + 1];
          const fault = next && faultBetween(path, source.text, command, next);
          // One command that is cut in several places is one fault.
          if (fault && !wasBroken) yield fault;
          wasBroken = fault !== undefined;
        }
      }
    }
  },
};
