import { controlFile } from '../package/control';
import { textOf } from '../package/file-text';
import type { Package } from '../package/package';
import { PARSED_FILE_BYTES } from '../support/limits';

export interface Changelog {
  readonly path: string;
  /** With LF, and no white space around it. */
  readonly text: string;
}

/** Undefined where there is none, or it is too large to read. */
export function changelogOf({ tree }: Package): Changelog | undefined {
  const file = controlFile(tree, 'changelog.txt');
  if (!file || file.size > PARSED_FILE_BYTES) return undefined;
  return { path: file.path, text: textOf(tree, file).text.replaceAll('\r\n', '\n').trim() };
}
