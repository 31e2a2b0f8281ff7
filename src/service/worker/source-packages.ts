// Finds and stages the packages in an uploaded source, as the command does in a folder.
import { posix } from 'node:path';
import { refuseIfTooLarge } from '../../analysis/text';
import { UserError } from '../../errors';
import { NO_SETTINGS, SETTINGS_FILE, type Settings } from '../../lint/settings';
import { parseSettings } from '../../lint/settings-parser';
import { CONTROL } from '../../package/control';
import { searchPackages } from '../../package/discovery';
import { childOf, nameOf, parentOf, readBytes, type Entry } from '../../package/entry';
import type { Package } from '../../package/package';
import { stageEntries } from '../../package/staging';
import type { Tree } from '../../package/tree';

export interface Found {
  readonly path: string;
  readonly pkg: Package;
}

function settingsFor(tree: Tree, root: string, folder = root): Settings {
  const label = childOf(folder, SETTINGS_FILE);
  if (!tree.get(label)) {
    const isTop = folder === '' || tree.get(childOf(folder, '.git')) !== undefined;
    return isTop ? NO_SETTINGS : settingsFor(tree, root, parentOf(folder));
  }
  const file = tree.file(label);
  if (!file) throw new UserError(`The settings file ${label} is not a plain file.`);
  refuseIfTooLarge(label, file.size);
  const between = (from: string, to: string): string => posix.relative(`/${from}`, `/${to}`);
  return parseSettings({
    bytes: readBytes(file),
    label,
    path: between(root, label),
    packagePath: between(folder, root),
  });
}

function entriesUnder(tree: Tree, folder: string, from = ''): Entry[] {
  return tree.children(folder).flatMap((entry) => {
    const path = childOf(from, nameOf(entry.path));
    return [{ ...entry, path }, ...entriesUnder(tree, entry.path, path)];
  });
}

function staged(tree: Tree, root: string, entries = entriesUnder(tree, root)): Found {
  return { path: root || '.', pkg: stageEntries(entries, settingsFor(tree, root)) };
}

const isControl = ({ kind, path }: Entry): boolean => kind === 'folder' && nameOf(path).toUpperCase() === CONTROL;

/** A source with no package gives an empty one, which is a finding. */
export function packagesIn(tree: Tree): Found[] {
  const roots = searchPackages((folder) =>
    tree.children(folder).map(({ path, kind }) => ({ name: nameOf(path), isFolder: kind === 'folder' })),
  );
  if (roots.length > 0) return roots.map((root) => staged(tree, root));
  const [first, second] = tree.children('');
  const top = first?.kind === 'folder' && !second && !isControl(first) ? first.path : '';
  return [staged(tree, top, tree.children(top).some(isControl) ? undefined : [])];
}
