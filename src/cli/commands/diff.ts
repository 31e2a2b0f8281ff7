import { setFlagsFromString } from 'node:v8';
import { diffMarkdown } from '../../report/diff/markdown';
import { diffText } from '../../report/diff/text';
import { coloured, plain } from '../../report/paint';
import { diffPackages } from '../../run/diff/diff-packages';
import { wantsColour } from '../output';

export interface DiffFlags {
  readonly format: 'text' | 'markdown' | 'json';
}

export async function diff(old: string, now: string, { format }: DiffFlags): Promise<void> {
  // V8 lets the garbage of a stream pile up. This takes a third off the peak on a large package.
  setFlagsFromString('--optimize-for-size');
  const changes = await diffPackages(old, now);
  if (format === 'json') process.stdout.write(`${JSON.stringify(changes, null, 2)}\n`);
  else if (format === 'markdown') process.stdout.write(diffMarkdown(changes));
  else process.stdout.write(diffText(changes, wantsColour() ? coloured : plain));
}
