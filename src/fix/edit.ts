// Applies the fixes of one file to its bytes, and leaves every other byte as it is.
import type { Finding } from '../lint/finding';
import type { Mend } from '../run/result';
import { decode, encode, encodePlain, lineEndOf, encodingFaults } from '../support/text';
import { clip, list } from '../support/wording';

export interface Edited {
  readonly bytes: Buffer;
  readonly mends: readonly Mend[];
}

export function edit(original: Buffer, findings: readonly Finding[]): Edited {
  const source = decode(original);
  const lineStarts = [
    0,
    ...Array.from(source.saved.matchAll(lineEndOf(source.saved)), (end) => end.index + end[0].length),
  ];
  const offsetOf = (line = 1, column = 1): number => (lineStarts[line - 1] ?? 0) + column - 1;
  const mends: Mend[] = [];
  let saved = '';
  let done = 0;
  for (const { rule, file, line, column, endLine, endColumn, fix } of findings) {
    const [start, end] = [offsetOf(line, column), offsetOf(endLine, endColumn)];
    // Of two fixes that overlap, the second waits for the next pass. A legacy code page has no sure way to spell non-ASCII.
    if (fix?.kind !== 'replace' || start < done || (source.encoding === 'legacy' && /\P{ASCII}/u.test(fix.text)))
      continue;
    const old = clip(source.saved.slice(start, end));
    mends.push({
      rule,
      file,
      line,
      change: fix.text === '' ? `removed "${old}"` : `changed ${old} to ${clip(fix.text)}`,
    });
    saved += source.saved.slice(done, start) + fix.text;
    done = end;
  }
  saved += source.saved.slice(done);

  const resave = findings.find(({ fix }) => fix?.kind === 'resave');
  if (resave?.fix?.kind !== 'resave') return { bytes: encode({ ...source, saved }), mends };
  const { keepsLineEnds } = resave.fix;
  const undone = encodingFaults({ ...source, hasCarriageReturns: source.hasCarriageReturns && !keepsLineEnds });
  return {
    bytes: encodePlain(keepsLineEnds ? saved : saved.replace(lineEndOf(saved), '\n'), source.encoding),
    mends: [...mends, { rule: resave.rule, file: resave.file, change: `saved without ${list(undone, 'or')}` }],
  };
}
