import { LimitError } from '../errors';
import { PARSED_FILE_BYTES } from '../limits';
import { readBytes, type FileEntry } from '../package/entry';
import { decode, type Text } from '../package/text';
import type { Tree } from '../package/tree';
import { byteSize } from '../words';
import { treeFact } from './fact';

const textsOf = treeFact(() => new Map<FileEntry, Text>());

export function refuseIfTooLarge(name: string, size: number): void {
  if (size <= PARSED_FILE_BYTES) return;
  throw new LimitError(`${name} is past the limit of ${byteSize(PARSED_FILE_BYTES)} for a file that is parsed.`);
}

/** The text of a file that must be parsed. Refuses one past the limit. */
export function textOf(tree: Tree, file: FileEntry): Text {
  refuseIfTooLarge(file.path, file.size);
  const texts = textsOf(tree);
  const text = texts.get(file) ?? decode(readBytes(file));
  texts.set(file, text);
  return text;
}
