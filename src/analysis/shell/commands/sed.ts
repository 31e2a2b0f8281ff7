// sed's arguments, and what it prints when it only fills in a template: plain text replaced by other text.
import type { Arg } from '../effects';
import { computed, joined, sliced, type Document } from '../values/document';
import { Options } from './options';

const PLAIN_SUBSTITUTION = /^s([/|#,!~@])((?:(?!\1)[\w@%{}<>:=#/ -])+)\1((?:(?!\1)[^&\\\n])*)\1(g?)$/;
const MOST_SCRIPTS = 32;
const MOST_REPLACEMENTS = 256;

export interface SedCall {
  /** Those given on the command line, not in a file. */
  readonly scripts: readonly Arg[];
  readonly files: readonly Arg[];
  readonly isInPlace: boolean;
  /** It has no option but -e. */
  readonly isPlain: boolean;
}

export function sedCall(args: readonly Arg[]): SedCall {
  // -i may have a suffix attached, which would read as more options.
  const others = args.filter(({ value }) => !/^(-[Enr]*i|--in-place)/.test(value));
  const options = new Options(others, '-e -f --expression --file');
  const scriptOperands = options.has('-e', '-f', '--expression', '--file') ? 0 : 1;
  const isInPlace = others.length < args.length;
  return {
    scripts: [...options.all('-e', '--expression'), ...options.operands.slice(0, scriptOperands)],
    files: options.operands.slice(scriptOperands),
    isInPlace,
    isPlain: !isInPlace && options.options.every(({ name }) => name === '-e' || name === '--expression'),
  };
}

function substituted(input: Document, { value, at }: Arg): Document | undefined {
  const [, , pattern, replacement = '', everywhere] = PLAIN_SUBSTITUTION.exec(value.trim()) ?? [];
  if (!pattern) return undefined;
  const { text } = input;
  const pieces: Document[] = [];
  let done = 0;
  for (let found = text.indexOf(pattern); found >= 0;) {
    if (pieces.length > MOST_REPLACEMENTS * 2) return undefined;
    pieces.push(sliced(input, done, found), computed(replacement, at));
    done = found + pattern.length;
    const next = everywhere ? done : text.indexOf('\n', done);
    found = next < 0 ? -1 : text.indexOf(pattern, next);
  }
  return joined([...pieces, sliced(input, done, text.length)]);
}

/** Undefined where a script does anything else. */
export function filledIn(input: Document | undefined, scripts: readonly Arg[]): Document | undefined {
  const commands = scripts.flatMap(({ value, at }) => value.split(';').map((one) => ({ value: one, at })));
  if (commands.length > MOST_SCRIPTS) return undefined;
  return commands.reduce((text, command) => text && substituted(text, command), input);
}
