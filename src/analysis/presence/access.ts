// The folders that an account other than root is told to write to, and may not.
import { ADMIN, ROOT, type Account } from '../../adm/accounts';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import { distinctBy } from '../../support/collections';
import { parentOf } from '../../support/paths';
import { containersOf } from '../containers';
import { isDatabase } from '../path-roles';
import { flagsOf } from '../programs';
import { mayMakeAnyFile } from '../shell/commands/kinds';
import { hasTrait } from '../shell/commands/table';
import type { Effect } from '../shell/effects';
import { effectsOf, shellOf } from '../shell/life-cycle';
import { isKnown } from '../shell/values/value';
import { Disk } from './disk';
import { momentsOf } from './moments';

interface Write {
  readonly at: Place;
  readonly user: string;
  readonly path: string;
}

export interface Refusal extends Write {
  /** The path itself, or the folder in which it would be made. */
  readonly folder: string;
  readonly isMissing: boolean;
  readonly owner: string;
  readonly mode: number;
}

/** The flags that tell a program where to write, as flagsOf spells them. */
const OUTPUT_FLAG =
  /(^|-)((app)?data|db|database|state|stor(e|age)|logs?|cache|pid|te?mp|profile|downloads?|uploads?)-?(dir|directory|folder|path|file|root|home)?$/;

const WRITE_AND_ENTER = 0o3;

const is = ({ name, id }: Account, user: string): boolean => user === name || user === String(id);
const isOtherThanRoot = (user = ROOT.name): boolean => isKnown(user) && user !== '' && !is(ROOT, user);

function writesOf(pkg: Package, effect: Effect): Write[] {
  if (effect.type !== 'create' && effect.type !== 'command') return [];
  const { user } = effect;
  if (!isOtherThanRoot(user) || effect.isTolerated) return [];
  if (effect.type === 'create') return [{ at: effect.arg.at, user, path: effect.path }];
  const world = shellOf(pkg);
  if (hasTrait(effect.name, 'docker', 'client') || !mayMakeAnyFile(effect, world)) return [];
  return flagsOf(effect)
    .filter(({ name, arg }) => arg.value.includes('/') && (OUTPUT_FLAG.test(name) || isDatabase(arg.value)))
    .map(({ arg }) => ({ at: arg.at, user, path: world.resolve(effect.cwd, arg.value) }));
}

function refusalOf(pkg: Package, disk: Disk, write: Write): Refusal | undefined {
  const { path, user } = write;
  // A folder that ships with files in it may be only for reading.
  const inside = shellOf(pkg).inPackage(path);
  if (!isKnown(path) || (inside && pkg.tree.children(inside).some(({ path: one }) => !/\/\.[^/]*$/.test(one))))
    return undefined;
  const missing = disk.gapIn(path)?.missing;
  const folder = missing === undefined ? path : parentOf(missing);
  const { owner: { value: owner } = {}, group, mode: { value: mode } = {} } = disk.folders.attributesOf(folder) ?? {};
  if (owner === undefined || mode === undefined) return undefined;
  // Only these two are known by both name and number.
  const isAnother = is(ROOT, owner) || (is(ADMIN, owner) && !is(ADMIN, user));
  const rights = [mode, is(ROOT, group?.value ?? '') ? 0 : mode >> 3];
  const isRefused = isAnother && rights.every((bits) => (bits & WRITE_AND_ENTER) !== WRITE_AND_ENTER);
  return isRefused ? { ...write, folder, isMissing: missing !== undefined, owner, mode } : undefined;
}

export async function refusedWrites(pkg: Package): Promise<Refusal[]> {
  const mounts = (await containersOf(pkg)).mounts.filter(
    ({ isReadOnly, isUnused, user }) => !isReadOnly && !isUnused && isOtherThanRoot(user),
  );
  const commands = effectsOf(pkg, 'command');
  if (mounts.length === 0 && !commands.some(({ user }) => isOtherThanRoot(user))) return [];
  // An access list may let anyone in.
  if (!shellOf(pkg).isComplete || commands.some(({ name }) => name === 'setfacl')) return [];
  const disk = new Disk(pkg);
  const refusals: (Refusal | undefined)[] = [];
  for (const journey of ['install', 'reboot'] as const) {
    for (const { effect } of momentsOf(pkg, [journey], disk))
      for (const write of writesOf(pkg, effect)) {
        // mkdir -p does nothing to a folder that is there.
        if (effect.type !== 'create' || !disk.folders.has(write.path)) refusals.push(refusalOf(pkg, disk, write));
      }
    for (const { source, user = '', at } of mounts.filter((one) => disk.folders.has(one.source)))
      refusals.push(refusalOf(pkg, disk, { at, user, path: source }));
  }
  return distinctBy(
    refusals.filter((one) => one !== undefined),
    ({ folder }) => folder,
  );
}
