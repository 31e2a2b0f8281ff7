import { refuseIfTooLarge } from '../support/limits';
import { decode, type Text } from '../support/text';
import { readBytes, type FileEntry } from './entry';
import { treeFact } from './fact';
import type { Package } from './package';
import type { Tree } from './tree';

const textsOf = treeFact(() => new Map<FileEntry, Text>());

/** The text of a file that must be parsed. Refuses one past the limit. */
export function textOf(tree: Tree, file: FileEntry): Text {
  refuseIfTooLarge(file.path, file.size);
  const texts = textsOf(tree);
  const text = texts.get(file) ?? decode(readBytes(file));
  texts.set(file, text);
  return text;
}

/** The text at a finding's place: that of a file that ships, or of a settings file. */
export function textAt({ tree, settings }: Package, path: string): string {
  const file = tree.file(path);
  return file ? textOf(tree, file).text : (settings.files.find((one) => one.path === path)?.text ?? '');
}
