// Which of the package's libraries lies at a path of the NAS, once the package is installed and its hooks have run.
import { posix } from 'node:path';
import { ENTWARE, servesAs } from '../../adm/apps';
import { APPS_DIR, BASE_DIR, ENTWARE_DIR } from '../../adm/folders';
import type { Entry } from '../../package/entry';
import { fact, type Package } from '../../package/package';
import { treeFact } from '../../package/tree';
import { groupBy } from '../../support/collections';
import { isWithin, nameOf, parentOf } from '../../support/paths';
import { dependenciesOf, linkEntries } from '../config/values';
import { fileKindsOf } from '../file-kinds';
import { shellOf } from '../shell/life-cycle';
import { mayBeMadeByScripts } from '../shell/queries';
import { isKnown, mayEqual, UNKNOWN, WILDCARD } from '../shell/values/value';
import type { ElfFile, Found } from './loader';

export const elfFilesOf = treeFact(
  (tree) => new Map<Entry | undefined, ElfFile>(fileKindsOf(tree).programs.map((one) => [one.file, one])),
);

const librariesBySoname = treeFact((tree) => groupBy(fileKindsOf(tree).programs, ({ elf }) => elf.soname));

/** Whether a pattern with * and ?, as people write them for a list of names, fits a name. */
export const fitsName = (pattern: string, name: string): boolean => mayEqual(pattern.replace(/[*?]/g, WILDCARD), name);

/** Where the package has a library for this processor: under the name that is asked for, or else under another. */
export function shippedAs({ tree }: Package, name: string, processor: string): string[] {
  const named = tree.named(nameOf(name)).filter(({ kind }) => kind !== 'folder');
  const others = librariesBySoname(tree).get(name) ?? [];
  return [...named, ...others.map(({ file }) => file)]
    .map(({ path }) => path)
    .filter((path) => (elfFilesOf(tree).get(tree.file(path))?.elf.processor ?? processor) === processor);
}

/** The paths in the package that App Central links to from the same path beneath /usr/local. */
const linkedPaths = fact((pkg): ReadonlySet<string> => {
  const entries = linkEntries(pkg).filter(({ folder }) => folder.startsWith('lib'));
  return new Set(
    [...groupBy(entries, ({ folder }) => folder)].flatMap(([folder, group]) => {
      const patterns = group.map(({ name }) => name).filter((name) => /[*?]/.test(name));
      const paths = pkg.tree.children(folder).map(({ path }) => path);
      const fitting = paths.filter((path) => patterns.some((pattern) => fitsName(pattern, nameOf(path))));
      return [...group.map(({ name }) => `${folder}/${name}`), ...fitting];
    }),
  );
});

function isAnotherApps(pkg: Package, path: string): boolean {
  if (isWithin(path, ENTWARE_DIR)) return [...dependenciesOf(pkg)].some((app) => servesAs(ENTWARE, app));
  return isWithin(path, APPS_DIR) && !isWithin(path, shellOf(pkg).home);
}

/** `inside` is from the package's root. A file that is no library, or a link that leads nowhere, has a rule of its own. */
function inPackage({ tree }: Package, path: string, inside: string): Found | undefined {
  const folder = tree.resolve(parentOf(inside));
  if (folder.status === 'outside') return { path };
  const entry = folder.status === 'found' ? tree.get(posix.join(folder.entry.path, nameOf(inside))) : undefined;
  return entry && { path, library: elfFilesOf(tree).get(tree.file(inside)) };
}

/** After a soft link, ".." leads above the link's target. */
function realFolder(pkg: Package, written: string): string {
  const world = shellOf(pkg);
  const way = written.startsWith(`${world.home}/`) ? pkg.tree.resolve(written.slice(world.home.length + 1)) : undefined;
  return way?.status === 'found' ? posix.join(world.home, way.entry.path) : world.resolve(UNKNOWN, written);
}

export const foundAt = (pkg: Package, inside: string): Found | undefined =>
  inPackage(pkg, `${shellOf(pkg).home}/${inside}`, inside);

/** What the package or its hooks put at a path, for a program of this processor. The path may have unknown parts. */
export function libraryAt(pkg: Package, written: string, processor: string): Found | undefined {
  const world = shellOf(pkg);
  const [folder, name] = [realFolder(pkg, parentOf(written)), nameOf(written)];
  const path = `${folder}/${name}`;
  const copies = shippedAs(pkg, name, processor);
  if (!isKnown(folder)) {
    const copy = copies.find((inside) => mayEqual(path, `${world.home}/${inside}`));
    return copy === undefined ? undefined : foundAt(pkg, copy);
  }
  const linked = path.slice(BASE_DIR.length + 1);
  const isLinked = isWithin(path, BASE_DIR) && (linkedPaths(pkg).has(linked) || linkedPaths(pkg).has(parentOf(linked)));
  const inside = isLinked ? linked : world.inPackage(path);
  const shipped = inside === undefined ? undefined : inPackage(pkg, path, inside);
  // The loader passes over a library for another processor.
  if (shipped && (shipped.library?.elf.processor ?? processor) === processor) return shipped;
  if (mayBeMadeByScripts(pkg, path)) return copies[0] === undefined ? { path } : foundAt(pkg, copies[0]);
  return isAnotherApps(pkg, path) ? { path } : undefined;
}
