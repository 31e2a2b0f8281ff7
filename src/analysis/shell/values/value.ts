// A shell value is a string in which private-use characters stand for the parts that cannot be known.
import { posix } from 'node:path';
import { BASE_DIR } from '../../../adm/folders';
import { canonicalPath } from '../../../adm/spelling';
import { isWithin } from '../../../support/paths';
import { fitsAround } from '../../../support/text';

/** Some text, taken not to be empty. */
export const UNKNOWN = '\ue000';
/** The output of a command, which is empty when the command fails. */
export const MAYBE_EMPTY = '\ue001';
/** A variable that nothing sets. */
export const UNSET = '\ue002';
/** An unquoted *, ? or [...]. */
export const WILDCARD = '\ue003';

/** The folder in which ADM starts a hook. It is not known, but for being none of the package's. */
export const HOOK_CWD = `${UNKNOWN}\ue005`;

const MARKS = /[\ue000-\ue003]/;
const MOST_LENGTH = 8192;

export function isKnown(value: string): boolean {
  return !MARKS.test(value);
}

/** Keeps a value that doubles itself from growing without end. */
export function bounded(value: string): string {
  return value.length > MOST_LENGTH ? UNKNOWN : value;
}

/** The value as it is when every part that may be empty is. */
export function atWorst(value: string): string {
  return value.replace(/[\ue001\ue002]/g, '');
}

export function withoutUnset(value: string): string {
  return value.replaceAll(UNSET, '');
}

export function isEmpty(value: string): boolean | undefined {
  const text = withoutUnset(value);
  if (text === '') return true;
  return /[^\ue000-\ue003]/.test(text) ? false : undefined;
}

/** The text before the first part that cannot be known. */
export function knownStart(value: string): string {
  return value.split(MARKS, 1)[0] ?? '';
}

/** The path if it is known, else the last whole folder of it that is. */
export function knownPath(path: string): string {
  return isKnown(path) ? path : knownStart(path).replace(/\/?[^/]*$/, '');
}

/** An absolute, normal path; one that starts with a part that cannot be known stays relative. */
export function resolvePath(cwd: string, path: string): string {
  const mayBeAbsolute = path.startsWith('/') || (!isKnown(path.charAt(0)) && !path.startsWith(WILDCARD));
  const whole = mayBeAbsolute ? path : `${cwd}/${path}`;
  if (whole !== '' && !/\/[./]|.\/$|^\./.test(whole)) return whole;
  if (whole.slice(knownStart(whole).length).split('/').includes('..')) return UNKNOWN;
  const normal = posix.normalize(whole).replace(/(?<=.)\/$/, '');
  // Elsewhere the author's spelling stays, since rules ask whether it names a volume.
  return isWithin(canonicalPath(normal), BASE_DIR) ? canonicalPath(normal) : normal;
}

/** Whether `pattern`, with any text for each of its unknown parts, can be `text`. */
export function mayEqual(pattern: string, text: string): boolean {
  return fitsAround(pattern.split(MARKS), text);
}

export function shown(value: string): string {
  return value.replaceAll(WILDCARD, '*').replace(/[\ue000-\ue002\ue005]+/g, '…');
}
