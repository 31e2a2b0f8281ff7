// Matches patterns against the package's own files.
import { nameOf, parentOf } from '../../../support/paths';
import { CWD, type Context } from '../walk/context';
import { isKnown, mayEqual, WILDCARD } from './value';

/**
 * The paths that a pattern in its last name matches, in the shell's order, where they are among the package's scripts.
 * Others are left as a pattern, which says as much about them in one turn of a loop.
 */
export function scriptsMatching(pattern: string, { world, scope }: Context): string[] | undefined {
  const name = nameOf(pattern);
  if (!name.includes(WILDCARD) || !isKnown(name.replaceAll(WILDCARD, ''))) return undefined;
  const folder = world.entryAt(parentOf(world.resolve(scope.value(CWD), pattern)));
  const children = folder?.kind === 'folder' ? world.tree.children(folder.path) : [];
  world.spend(children.length >> 4);
  const matches = children.filter(({ path }) => !nameOf(path).startsWith('.') && mayEqual(name, nameOf(path)));
  if (!matches.some(({ path }) => /\.sh$|^CONTROL\/|(\.d|\/(hook|script|step)s)\/[^/.]+$/.test(path))) return undefined;
  return matches.map(({ path }) => pattern.slice(0, -name.length) + nameOf(path));
}
