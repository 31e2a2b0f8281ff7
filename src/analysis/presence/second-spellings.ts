// Folders that the scripts make under one name, and use under another that is nearly the same.
import { shareRootOf } from '../../adm/folders';
import { canonicalPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import { distinctBy, groupBy } from '../../support/collections';
import { ancestorsOf, isWithin, nameOf, parentOf, PathSet } from '../../support/paths';
import { isTypoOf } from '../../support/typos';
import { containersOf } from '../containers';
import { usesIn } from '../programs';
import { effectsOf, shellOf } from '../shell/life-cycle';
import { knownPath } from '../shell/values/value';
import { copiesIn } from './upgrade';

export interface SecondSpelling {
  readonly at: Place;
  readonly path: string;
  readonly meant: string;
}

const MOST_NAMES_COMPARED = 200;

const spelled = (path: string): string => canonicalPath(knownPath(path));
const extentOf = (named: readonly { readonly path: string }[]): PathSet =>
  new PathSet(named.map(({ path }) => spelled(path)));
const folded = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');

const stemOf = (name: string): string => name.replace(/s$/, '').replace(/^(cfg|config(uration)?)$/, 'conf');

/** Short names, numbered ones and hidden ones differ by a letter on purpose. */
const isNear = (a: string, b: string): boolean =>
  stemOf(a) === stemOf(b) || (isTypoOf(a, b) && Math.min(a.length, b.length) > 4 && !/[\d.]/.test(a + b));

export async function secondSpellings(pkg: Package): Promise<SecondSpelling[]> {
  const world = shellOf(pkg);
  // The names of shares and of homes have rules of their own.
  const stepsTo = (path: string): string[] => {
    const root = shareRootOf(path) ?? [world.home, '/tmp', '/var/run', '/var/log'].find((one) => isWithin(path, one));
    return root ? [path, ...ancestorsOf(path)].filter((one) => one.length > root.length).reverse() : [];
  };
  const creations = effectsOf(pkg, 'create', 'link');
  const folders = creations.flatMap((one) =>
    one.type === 'create' && one.kind === 'folder' ? stepsTo(spelled(one.path)) : [],
  );
  if (!world.isComplete || folders.length === 0) return [];
  const order = new Map([...new Set(folders)].map((path, index) => [path, index]));
  const byParent = groupBy([...order.keys()], parentOf);
  const mounts = (await containersOf(pkg)).mounts.flatMap(({ source, at, isUnused }) =>
    isUnused ? [] : { path: source, at },
  );
  const uses = [...usesIn(world.effects), ...effectsOf(pkg, 'need-folder', 'attributes')];
  const used = extentOf([...mounts, ...uses.filter((one) => one.type === 'use' && one.how !== 'probe')]);
  const [made, removed] = [extentOf(creations), extentOf(effectsOf(pkg, 'remove'))];
  // A hook may move or remove what an earlier version spelt otherwise.
  const copies = copiesIn(world.effects).filter(({ from }) => !isWithin(from, world.home) || !world.entryAt(from));
  const copied = extentOf(copies.map(({ from }) => ({ path: from })));
  const filled = extentOf(copies);
  const meantFor = (path: string): string | undefined => {
    const name = nameOf(path);
    const meant = byParent
      .get(parentOf(path))
      ?.slice(0, MOST_NAMES_COMPARED)
      .find((other) =>
        folded(nameOf(other)) === folded(name)
          ? (order.get(other) ?? 0) < (order.get(path) ?? Infinity)
          : isNear(name, nameOf(other)) && !made.reaches(path) && !used.reaches(other),
      );
    if (meant === undefined || world.entryAt(path)) return undefined;
    const isFormer = copied.reaches(path) && (used.reaches(meant) || removed.reaches(path) || filled.reaches(meant));
    return isFormer || (made.reaches(path) && removed.reaches(meant) !== removed.reaches(path)) ? undefined : meant;
  };
  const cleanups = effectsOf(pkg, 'remove').filter(({ run }) => run.journey === 'uninstall');
  const named = [
    ...[...creations, ...uses].map(({ path, arg }) => ({ path, at: arg.at, isRemoval: false })),
    ...mounts.map((mount) => ({ ...mount, isRemoval: false })),
    ...cleanups.map(({ path, arg }) => ({ path, at: arg.at, isRemoval: true })),
  ].flatMap((one) => stepsTo(spelled(one.path)).map((path) => ({ ...one, path })));
  const found = distinctBy(named, ({ path }) => path).flatMap(({ path, at, isRemoval }) => {
    const meant = meantFor(path);
    return meant === undefined || (isRemoval && removed.overlaps(meant)) ? [] : { at, path, meant };
  });
  return distinctBy(found, ({ at }) => at);
}
