import { CONTROL, isHookPath } from '../../src/adm/layout';
import type { Fault, Rule } from '../../src/lint/rule';
import { isControlScript } from '../../src/package/control';
import { textOf } from '../../src/package/file-text';
import { PARSED_FILE_BYTES } from '../../src/support/limits';
import { encodingFaults, type Text } from '../../src/support/text';
import { list } from '../../src/support/wording';
import { BUSYBOX } from '../data/authorities';
import { PACK_AGAIN } from './wording';

/** The index of the first line that the shell misreads, or -1. A carriage return in a comment does no harm. */
function firstBrokenLine({ saved, hasBom, encoding }: Text): number {
  if (hasBom || encoding.startsWith('UTF-16') || (saved.includes('\r') && !saved.includes('\n'))) return 0;
  // In a script with an archive after its last line, nothing shows where the text ends.
  const lines = saved.split('\n', saved.includes('\0') ? 1 : undefined);
  return lines.findIndex(
    (line, index) => line.endsWith('\r') && (!line.trimStart().startsWith('#') || (index === 0 && line[1] === '!')),
  );
}

/** A shell gets past a byte-order mark, and a few CRLF lines among LF ones may be a here-document's, on purpose. */
const cannotRun = ({ saved, encoding }: Text): boolean => encoding.startsWith('UTF-16') || /^[^\n]*\r/.test(saved);

export const hookEncoding: Rule = {
  id: 'archive/hook-encoding',
  severity: 'error',
  summary: 'A hook was packed with Windows line ends, a byte-order mark or in UTF-16.',
  why: 'The NAS runs a hook as it is in the .apk. With CRLF it looks for the program "/bin/sh\\r", and a byte-order mark hides the #! line. The vendor’s packer converts hooks only where dos2unix is installed. It is a warning for a byte-order mark alone, for CRLF on later lines only, and for the other scripts in CONTROL, which may never run.',
  authority: BUSYBOX,
  installerErrors: [-154],
  needs: 'archive',
  examples: {
    wrong: {
      caption: 'An .apk whose hook has CRLF line ends.',
      files: { 'CONTROL/post-install.sh': '#!/bin/sh\r\nexit 0\r\n' },
      archive: {},
    },
    right: { caption: 'The same with LF.', files: { 'CONTROL/post-install.sh': '#!/bin/sh\nexit 0\n' }, archive: {} },
  },
  *check({ tree }): Iterable<Fault> {
    for (const { path } of tree.children(CONTROL)) {
      const file = isControlScript(tree, path) ? tree.file(path) : undefined;
      if (!file || file.size > PARSED_FILE_BYTES) continue;
      const source = textOf(tree, file);
      const index = firstBrokenLine(source);
      if (index < 0) continue;
      const lines = source.text.split('\n', index + 1);
      const end = lines.join('\n').length;
      yield {
        at: { file: path, start: end - (lines.at(-1)?.length ?? 0), end },
        problem: `${path} was packed with ${list(encodingFaults(source), 'and')}, so the NAS's shell ${cannotRun(source) ? 'cannot run it' : 'may not run it'} as it is written.`,
        advice: `${PACK_AGAIN}, which converts it, or save it as UTF-8 with LF line ends and pack it again.`,
        severity: isHookPath(path) && cannotRun(source) ? 'error' : 'warning',
      };
    }
  },
};
