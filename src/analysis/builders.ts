// Signs that a source is still to be built.
import { controlFolder } from '../package/control';
import type { Package } from '../package/package';
import { nameOf } from '../support/paths';
import { generalText } from './config/document';

const BUILDER =
  /^((gnu)?makefile|justfile|(build|make|pack|package|setup|gen|generate|mk|config)[\w-]*\.(sh|py|[cm]?js|rb|pl))$/i;

/** The first path with such a name at the top of the source or in CONTROL, whether or not it ships. */
export function topPathNamed({ tree, leftOut }: Package, pattern: RegExp): string | undefined {
  const entries = [controlFolder(tree) ?? '', ''].flatMap((folder) => tree.children(folder));
  return [...entries.map(({ path }) => path), ...leftOut].find((path) => pattern.test(nameOf(path)));
}

export const builderOf = (pkg: Package): string | undefined => topPathNamed(pkg, BUILDER);

/** It has a build script, or no version yet. One that was given its version is being packed. */
export const awaitsBuild = (pkg: Package): boolean =>
  pkg.origin === 'source' &&
  pkg.stamp.version === undefined &&
  (builderOf(pkg) !== undefined || !/^v?\d/i.test(generalText(pkg, 'version') ?? ''));
