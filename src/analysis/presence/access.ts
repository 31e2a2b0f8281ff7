// The folders that an account other than root is told to write to, and may not.
import { ADMIN, ROOT, type Account } from '../../adm/accounts';
import type { Package } from '../../package/package';
import type { Place } from '../../package/place';
import { distinctBy } from '../../support/collections';
import { nameOf, parentOf } from '../../support/paths';
import { containersOf } from '../containers';
import { isDatabase } from '../path-roles';
import { flagsOf } from '../programs';
import { mayMakeAnyFile } from '../shell/commands/kinds';
import { hasTrait } from '../shell/commands/table';
import type { Arg, Command, Effect } from '../shell/effects';
import { effectsOf, shellOf } from '../shell/life-cycle';
import { extentOf } from '../shell/queries';
import { isKnown } from '../shell/values/value';
import { Disk } from './disk';
import { momentsOf } from './moments';
import { isPayloadWhole } from './payload';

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

/** The names of folders that a program writes to, and of the options for them as flagsOf spells those. */
const OUTPUT =
  /(^|-)((app)?data|db|database|state|stor(e|age)|logs?|cache|pid|te?mp|profile|downloads?|uploads?)-?(dir|directory|folder|path|file|root|home)?$/;

const WRITE_AND_ENTER = 0o3;

const is = ({ name, id }: Account, user: string): boolean => user === name || user === String(id);
const isOtherThanRoot = (user = ROOT.name): boolean => isKnown(user) && user !== '' && !is(ROOT, user);

/** The paths that a program is given to write to: by an option or a variable that says so, or by their own names. */
function outputsOf(pkg: Package, command: Command, disk: Disk): Arg[] {
  const world = shellOf(pkg);
  const exported = [...(command.environment ?? [])].flatMap(([name, value]) =>
    name.startsWith('APKG_') ? [] : { value: `${name}=${value}`, at: command.program.at },
  );
  const flags = flagsOf({ ...command, assignments: [...exported, ...command.assignments] });
  // Where only a name tells, the folder must be one that a script made, and not one that a build may fill.
  const isMade = (path: string): boolean => disk.folders.has(path) && !world.entryAt(path);
  const named = flags.filter(({ name, arg }) => OUTPUT.test(name) || (name === 'home' && isMade(arg.value)));
  const plain = [...command.args, ...flags.map(({ arg }) => arg)].filter(
    ({ value }) => (OUTPUT.test(nameOf(value)) && isMade(value)) || (isDatabase(value) && isMade(parentOf(value))),
  );
  return [...named.map(({ arg }) => arg), ...plain].filter(({ value }) => value.includes('/'));
}

function writesOf(pkg: Package, effect: Effect, disk: Disk): Write[] {
  if ((effect.type !== 'create' && effect.type !== 'command') || !isOtherThanRoot(effect.user)) return [];
  const [world, { user }] = [shellOf(pkg), effect];
  // mkdir -p does nothing to a folder that is there.
  if (effect.type === 'create')
    return effect.isTolerated || disk.folders.has(effect.path) ? [] : [{ at: effect.arg.at, user, path: effect.path }];
  if (hasTrait(effect.name, 'docker', 'client', 'shell') || !mayMakeAnyFile(effect, world)) return [];
  return outputsOf(pkg, effect, disk).map(({ at, value }) => ({ at, user, path: world.resolve(effect.cwd, value) }));
}

function refusalOf(pkg: Package, disk: Disk, write: Write): Refusal | undefined {
  const { path, user } = write;
  // A folder that ships with files in it may be only for reading.
  const inside = shellOf(pkg).inPackage(path);
  if (!isKnown(path) || (inside && pkg.tree.children(inside).some(({ path: one }) => !/\/\.[^/]*$/.test(one))))
    return undefined;
  const missing = disk.gapIn(path)?.missing;
  if (missing !== undefined && shellOf(pkg).entryAt(parentOf(missing)) && !isPayloadWhole(pkg)) return undefined;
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
  const writable = (await containersOf(pkg)).mounts.filter(({ isReadOnly, isUnused }) => !isReadOnly && !isUnused);
  // A container that is root may be there to give the folder to the other one's account.
  const ofRoot = extentOf(
    writable.flatMap(({ user, source }) => (isOtherThanRoot(user) || !isKnown(source) ? [] : source)),
  );
  const mounts = writable.filter(({ user, source }) => isOtherThanRoot(user) && !ofRoot.covers(source));
  const commands = effectsOf(pkg, 'command');
  if (mounts.length === 0 && !commands.some(({ user }) => isOtherThanRoot(user))) return [];
  // An access list may let anyone in.
  if (!shellOf(pkg).isComplete || commands.some(({ name }) => name === 'setfacl')) return [];
  // A folder that the hooks put files in, and whose name does not speak of data, may be one that the container only reads.
  const files = extentOf(effectsOf(pkg, 'create').flatMap(({ kind, path }) => (kind === 'file' ? path : [])));
  const isForReading = (folder: string): boolean => files.reaches(folder) && !OUTPUT.test(nameOf(folder));
  const disk = new Disk(pkg);
  const refusals: (Refusal | undefined)[] = [];
  for (const journey of ['install', 'reboot'] as const) {
    for (const { effect } of momentsOf(pkg, [journey], disk))
      for (const write of writesOf(pkg, effect, disk)) refusals.push(refusalOf(pkg, disk, write));
    for (const { source, user = '', at } of mounts.filter(
      (one) => disk.folders.has(one.source) && !isForReading(one.source),
    ))
      refusals.push(refusalOf(pkg, disk, { at, user, path: source }));
  }
  return distinctBy(
    refusals.filter((one) => one !== undefined),
    ({ folder }) => folder,
  );
}
