import type { Command, Redirect } from 'unbash';
import { commandFrom } from '../../../src/analysis/shell/commands/actions';
import { dockerCallOf } from '../../../src/analysis/shell/commands/docker';
import { hasTrait } from '../../../src/analysis/shell/commands/table';
import { soundScripts } from '../../../src/analysis/shell/queries';
import { spanIn } from '../../../src/analysis/shell/script';
import type { Fault, Rule } from '../../../src/lint/rule';
import { clip } from '../../../src/support/wording';
import { SHELL_GRAMMAR } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

function hasStrayTwo(command: Command, index: number, { operator, target }: Redirect): boolean {
  const [before, two] = [command.suffix[index - 2], command.suffix[index - 1]];
  if (two?.type !== 'Word' || two.text !== '2') return false;
  // Sending the output to itself, or to a second place, means nothing.
  if (target?.text === '1' || (before?.type === 'Redirect' && !before.descriptor && before.operator.startsWith('>')))
    return true;
  if (before?.type !== 'Word' || before.text.startsWith('-') || operator === '>&') return false;
  const words = [command.name, ...command.args].map((word) => word?.text ?? '');
  const inner = commandFrom(words, { file: '' });
  return hasTrait(inner.name, 'takes-names') && !/^(exec|run)$/.test(dockerCallOf(inner)?.verb ?? '');
}

function* faultsIn(path: string, command: Command): Iterable<Fault> {
  for (const [index, part] of command.suffix.entries()) {
    if (part.type !== 'Redirect' || part.operator.startsWith('<') || !part.target) continue;
    const { operator, descriptor, target, end } = part;
    const toOutput = target.text === '1';
    if (!descriptor && hasStrayTwo(command, index, part)) {
      yield {
        at: spanIn(path, { pos: command.suffix[index - 1]?.pos ?? part.pos, end }),
        problem: `This 2 is not joined to a ">", so it is one more argument of ${clip(command.name?.text ?? 'the command')}, and the errors are not redirected.`,
        advice: `Write 2${toOutput ? '>&1' : operator.replace(/^&/, '') + clip(target.text)}.`,
      };
    } else if (toOutput && operator === '>' && descriptor?.type === 'FileDescriptor' && descriptor.value === 2) {
      yield {
        at: spanIn(path, part),
        problem: 'This writes the errors to a file called 1, in whichever folder the script is in.',
        advice: 'Write 2>&1.',
      };
    }
  }
}

export const stderrRedirection: Rule = {
  id: 'scripts/stderr-redirection',
  severity: 'warning',
  summary: 'A redirection of errors is mistyped, as in "2 >", "2&>1" or "2>1".',
  why: 'With a space after it the 2 is an argument: kill signals process 2, and rm or cp takes it for a file. Where 2 may be meant, as for sleep or echo, it is accepted.',
  authority: SHELL_GRAMMAR,
  examples: {
    wrong: postInstall('rm /tmp/notes.tmp 2 >/dev/null'),
    right: postInstall('rm /tmp/notes.tmp 2>/dev/null'),
  },
  *check(pkg): Iterable<Fault> {
    for (const [{ path, nodes }] of soundScripts(pkg)) {
      for (const node of nodes) if (node.type === 'Command' && node.redirects.length > 0) yield* faultsIn(path, node);
    }
  },
};
