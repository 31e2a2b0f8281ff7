// Finds and reads the settings that apply to a package.
import { posix } from 'node:path';
import type { SettingsSource } from '../../settings/document';
import { resemblesSettings } from '../../settings/names';
import { NO_SETTINGS, SETTINGS_FILE, type Settings } from '../../settings/settings';
import { unlessItFails, UserError } from '../../support/errors';
import { ancestorsOf, childOf, isWithin } from '../../support/paths';
import { clip, list } from '../../support/wording';
import { packagesBeneath } from './discovery';
import { follow, foldersUp, hasName, listIfOpen, type Source, type Store } from './store';

const DEAD_ENDS = {
  missing: 'there is no such file',
  link: 'the way to it has a soft link',
  outside: 'it lies outside the repository or the upload',
} as const;

/** The nearest settings file from a folder up to the repository's root, and what resembles one on the way. */
export function nearestSettings(store: Store, start: string): { file?: string; overlooked: string[] } {
  const overlooked: string[] = [];
  for (const { folder, listing } of foldersUp(store, start)) {
    const found = listing.find(({ name }) => name === SETTINGS_FILE);
    if (found) {
      const file = store.join(folder, SETTINGS_FILE);
      if (found.kind !== 'link' || !store.leadsOut(file)) return { file, overlooked };
      throw new UserError(`${file} is a soft link out of its folder. Name the file that it leads to as the config.`);
    }
    const alike =
      folder === start ? [] : listing.filter(({ name, kind }) => kind === 'file' && resemblesSettings(name));
    overlooked.push(...alike.map(({ name }) => store.between(start, store.join(folder, name))));
  }
  return { overlooked };
}

/** The other packages that a settings file in `folder` may serve. Undefined where they cannot be known. */
function otherPackages({ store, root }: Source, folder: string): string[] | undefined {
  if (!isWithin(store.between(root, folder), '..')) return [];
  if (store.mayBePartial) return undefined;
  const isAbove = !isWithin(store.between(folder, root), '..');
  const scope = isAbove ? folder : [...foldersUp(store, root)].find(({ listing }) => hasName(listing, '.git'))?.folder;
  if (scope === undefined) return undefined;
  const roots = unlessItFails(() => packagesBeneath(store, scope))?.map((path) => store.join(scope, path));
  return roots?.filter((other) => store.between(root, other) !== '');
}

function* pathsIn(store: Store, root: string, folder = ''): Generator<string> {
  for (const { name, kind } of listIfOpen(store, store.join(root, folder))) {
    yield childOf(folder, name);
    if (kind === 'folder' && name !== '.git') yield* pathsIn(store, root, childOf(folder, name));
  }
}

function* spellingsIn(store: Store, folder: string, roots: readonly string[]): Generator<string> {
  for (const root of roots) {
    const prefix = store.between(folder, root);
    yield* [prefix, ...ancestorsOf(prefix)];
    for (const path of pathsIn(store, root)) yield* [path, posix.join(prefix, path)];
  }
}

function settingsSource(source: Source, file: string, label = source.store.labelOf(file)): SettingsSource {
  const { store, root } = source;
  const folder = store.above(file) ?? file;
  const packagePath = store.between(folder, root);
  return {
    bytes: store.read(file, label),
    label,
    folder,
    path: store.between(root, file),
    packagePath: isWithin(packagePath, '..') ? undefined : packagePath,
    packageNames: listIfOpen(store, root).map(({ name }) => name),
    isShared: () => otherPackages(source, folder)?.length !== 0,
    pathsElsewhere(): Iterable<string> | undefined {
      const others = otherPackages(source, folder);
      return others && spellingsIn(store, folder, others);
    },
    open(names): SettingsSource | string {
      const way = follow(store, folder, names);
      if (way.status !== 'found') return DEAD_ENDS[way.status];
      const isJson = way.kind === 'file' && way.location.endsWith('.json');
      return isJson ? settingsSource(source, way.location) : 'it is not a .json file';
    },
  };
}

/** Reads the given file, else the nearest one from the package's folder up to the repository's root. */
export async function settingsFor(source: Source, ruleIds: readonly string[], given?: string): Promise<Settings> {
  const { file = given, overlooked = [] } = given === undefined ? nearestSettings(source.store, source.root) : {};
  if (file === undefined) return { ...NO_SETTINGS, overlooked };
  const read = settingsSource(source, file, given);
  const { parseSettings } = await import('../../settings/parser');
  return { ...parseSettings(read, ruleIds), overlooked };
}

/** A check that finds nothing to check must not pass. */
export function allExcluded(packages: readonly string[]): UserError {
  const named = clip(list(packages, 'and'), 500);
  return new UserError(`There is nothing to check: "exclude" in ${SETTINGS_FILE} leaves out ${named}.`);
}
