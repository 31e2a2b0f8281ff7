import { refuseIfTooLarge } from '../support/limits';
import { Lines } from '../support/lines';
import { decode, type Text } from '../support/text';
import { readBytes, type FileEntry } from './entry';
import { fact, treeFact } from './fact';
import type { Package } from './package';
import type { Place } from './place';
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

/** The text at a finding's place: that of a file that ships, of a settings file, or of a rehearsal's script. */
export function textAt({ tree, settings, rehearsal }: Package, path: string): string {
  const file = tree.file(path);
  const others = [...settings.files, ...Object.values(rehearsal?.scripts ?? {})];
  return file ? textOf(tree, file).text : (others.find((one) => one.path === path)?.text ?? '');
}

const linesByFile = fact(() => new Map<string, Lines>());

export function linesAt(pkg: Package, path: string): Lines {
  const lines = linesByFile(pkg).get(path) ?? new Lines(textAt(pkg, path));
  linesByFile(pkg).set(path, lines);
  return lines;
}

/** "line 4", or "line 4 of FILE" for a reader who looks at another file. */
export function lineText(pkg: Package, { file, start = 0 }: Place, from: Place): string {
  const { line } = linesAt(pkg, file).position(start);
  return `line ${line}${file === from.file ? '' : ` of ${pkg.tree.sourceOf(file)}`}`;
}
