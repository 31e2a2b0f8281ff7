// Which files the rules read. A reader of archives keeps no more than this of each.
import { CONTROL } from '../adm/layout';
import { PARSED_FILE_BYTES } from '../support/limits';
import { looksLikeText } from '../support/signatures';

/** Rules may read this much of the start of any file. */
export const HEAD_BYTES = 128;

const VENDORED_FOLDER =
  /(^|\/)(node_modules|bower_components|vendor|vendors|third[_-]?party|3rdparty|site-packages|dist-packages|\.?venv|python\d\.\d+)\//i;
const MINIFIED = /[.-](min|bundle)\.(m?js|css)$/i;

/** Code that the author took from elsewhere, and so is not theirs to fix. */
export function isVendored(path: string): boolean {
  return VENDORED_FOLDER.test(path) || MINIFIED.test(path);
}

/** Whether a rule may read all of a file. Of the others, rules read the head and what readElf asks for. */
export function mayBeReadWhole(path: string, size: number, head: Buffer): boolean {
  if (size > PARSED_FILE_BYTES) return false;
  return path.toUpperCase().startsWith(`${CONTROL}/`) || (!isVendored(path) && looksLikeText(head));
}
