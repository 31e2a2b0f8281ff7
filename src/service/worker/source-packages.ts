// Finds and stages the packages in an uploaded source, as the command does in a folder.
import { RULE_IDS } from '../../../rules';
import { CONTROL } from '../../adm/layout';
import { searchPackages } from '../../package/discovery';
import type { Entry } from '../../package/entry';
import type { Package } from '../../package/package';
import { settingsFor } from '../../package/settings-lookup';
import { treeStore } from '../../package/settings-stores';
import { stageEntries } from '../../package/staging';
import type { Tree } from '../../package/tree';
import { childOf, nameOf } from '../../support/paths';

export interface Found {
  readonly path: string;
  readonly pkg: Package;
}

function entriesUnder(tree: Tree, folder: string, from = ''): Entry[] {
  return tree.children(folder).flatMap((entry) => {
    const path = childOf(from, nameOf(entry.path));
    return [{ ...entry, path }, ...entriesUnder(tree, entry.path, path)];
  });
}

async function staged(tree: Tree, root: string, entries = entriesUnder(tree, root)): Promise<Found> {
  return { path: root || '.', pkg: stageEntries(entries, await settingsFor(treeStore(tree), root, RULE_IDS)) };
}

const isControl = ({ kind, path }: Entry): boolean => kind === 'folder' && nameOf(path).toUpperCase() === CONTROL;

async function stagedIn(tree: Tree): Promise<Found[]> {
  const roots = searchPackages((folder) =>
    tree.children(folder).map(({ path, kind }) => ({ name: nameOf(path), isFolder: kind === 'folder' })),
  );
  if (roots.length > 0) return Promise.all(roots.map((root) => staged(tree, root)));
  const [first, second] = tree.children('');
  const top = first?.kind === 'folder' && !second && !isControl(first) ? first.path : '';
  return [await staged(tree, top, tree.children(top).some(isControl) ? undefined : [])];
}

/** A source with no package gives an empty one, which is a finding. */
export async function packagesIn(tree: Tree, { modesUnknown = false } = {}): Promise<Found[]> {
  return (await stagedIn(tree)).map(({ path, pkg }) => ({ path, pkg: { ...pkg, modesUnknown } }));
}
