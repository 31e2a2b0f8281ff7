// What a user is shown of a build's findings.
import type { Package } from '../package/package';
import type { Tree } from '../package/tree';
import { childOf, nameOf, parentOf } from '../support/paths';
import type { Finding } from './finding';
import { suppressorsOf } from './suppression';

/** Whether the name that an entry ships under is its own, and not one that "map" gives it. */
function shipsUnderOwnName(tree: Tree, path: string): boolean {
  return tree.sourceOf(path) === childOf(tree.sourceOf(parentOf(path)), nameOf(path));
}

function whereKept(tree: Tree, finding: Finding): Finding {
  const { file, fix } = finding;
  const isMendable = fix?.kind !== 'rename' || shipsUnderOwnName(tree, file);
  return { ...finding, file: tree.sourceOf(file), fix: isMendable ? fix : undefined };
}

/** Drops what is suppressed, and names each file where the author keeps it. */
export function reported(build: Package, findings: readonly Finding[]): Promise<Finding[]> {
  const shown = findings.filter((finding) => suppressorsOf(build, finding).length === 0);
  return Promise.resolve(shown.map((finding) => whereKept(build.tree, finding)));
}
