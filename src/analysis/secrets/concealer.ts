// Keeps a package's credentials out of what is printed.
import type { Package } from '../../package/package';
import type { Span } from '../../support/json/node';
import { secretsIn, secretsOf } from './index';
import { namedSecrets, possibleSecrets } from './secret';

/** A message or a code frame may cut a secret anywhere, so each piece of this length is looked for. */
const PIECE = 8;

/** The length stays, so that a mark under the text keeps its place. */
function masked(text: string, spans: readonly Span[]): string {
  if (spans.length === 0) return text;
  const characters = text.split('');
  for (const { start, end } of spans) characters.fill('*', start, end);
  return characters.join('');
}

/** Masks what a line of a file gives as a password or a token, also where it is too plain to be reported. */
export const withoutNamedSecrets = (line: string): string =>
  masked(line, [...namedSecrets(line), ...possibleSecrets(line)]);

/** Returns a function that masks the package's secrets in a text. `quoted` are more files that the text may quote. */
export async function concealer(pkg: Package, quoted: Iterable<string> = []): Promise<(text: string) => string> {
  const secrets = [...(await secretsOf(pkg)).values()];
  for (const file of [...quoted].flatMap((path) => pkg.tree.file(path) ?? [])) {
    secrets.push(await secretsIn(pkg.tree, file));
  }
  const pieces = new Set<string>();
  for (const { value } of secrets.flat()) {
    // The first and last lines of a private key say only what it is.
    for (const line of value.split('\n').filter((one) => one !== '' && !/^\s*-----[A-Z ]+-----$/.test(one))) {
      for (let start = 0; start <= Math.max(0, line.length - PIECE); start++)
        pieces.add(line.slice(start, start + PIECE));
    }
  }
  return maskerOf(pieces);
}

/** It stands apart so that the function that it returns keeps no package alive. */
function maskerOf(pieces: ReadonlySet<string>): (text: string) => string {
  const lengths = [...new Set([...pieces].map(({ length }) => length))];
  return (text) => {
    const spans: Span[] = [];
    for (const length of lengths) {
      for (let start = 0, end = length; end <= text.length; start++, end++) {
        if (pieces.has(text.slice(start, end))) spans.push({ start, end });
      }
    }
    return masked(text, spans);
  };
}
