import { refuseIfTooLarge } from '../support/limits';
import { Lines } from '../support/lines';
import { memoisePer } from '../support/memo';
import { decode, type Text } from '../support/text';
import { readBytes, type FileEntry } from './entry';
import type { Package } from './package';
import type { Place } from './place';
import type { Tree } from './tree';

/** The text of a file that must be parsed. Refuses one past the limit. */
export const textOf = memoisePer((_: Tree, file: FileEntry): Text => {
  refuseIfTooLarge(file.path, file.size);
  return decode(readBytes(file));
});

/** The text at a finding's place: that of a file that ships, of a settings file, or of a rehearsal's script. */
export function textAt({ tree, settings, rehearsal }: Package, path: string): string {
  const file = tree.file(path);
  const others = [...settings.files, ...Object.values(rehearsal?.scripts ?? {})];
  return file ? textOf(tree, file).text : (others.find((one) => one.path === path)?.text ?? '');
}

export const linesAt = memoisePer((pkg: Package, path: string) => new Lines(textAt(pkg, path)));

/** "line 4", or "line 4 of FILE" for a reader who looks at another file. */
export function lineText(pkg: Package, { file, start = 0 }: Place, from: Place): string {
  const { line } = linesAt(pkg, file).position(start);
  return `line ${line}${file === from.file ? '' : ` of ${pkg.tree.sourceOf(file)}`}`;
}
