// Turns the paths that a user names into the packages and .apk files that they stand for.
import { lstatSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, normalize, resolve } from 'node:path';
import { entryOnDisk } from '../package/folder';
import { readBytes } from '../package/entry';
import { isControl, packageAround, packagesBeneath } from '../package/source/discovery';
import { DISK } from '../package/source/disk-store';
import { allExcluded, nearestSettings } from '../package/source/settings-lookup';
import { mappedPaths, type Settings } from '../settings/settings';
import { distinctBy } from '../support/collections';
import { between, slashed } from '../support/disk-paths';
import { attempt, UserError } from '../support/errors';
import { memoise } from '../support/memo';
import { isWithin } from '../support/paths';
import { settingsAt } from './stage';

export interface Target {
  readonly path: string;
  /** "nothing" is a folder that holds no package, which is a finding. */
  readonly kind: 'folder' | 'apk' | 'nothing';
  /** It was found beneath the path that the user gave. */
  readonly isBeneath?: boolean;
}

export interface TargetOptions {
  readonly settingsFile?: string;
  /** Passes over a path that belongs to no package, as a list of changed files has them. */
  readonly ignoreUnknown?: boolean;
}

const FIRST_MEMBER_BYTES = 64;

function isApk(file: string): boolean {
  if (/\.apk$/i.test(file)) return true;
  const entry = entryOnDisk(file, file);
  const head = entry.kind === 'file' ? readBytes(entry, 0, FIRST_MEMBER_BYTES).toString('latin1') : '';
  return /^PK.*(apkg-version|(control|data)\.tar\.gz)/s.test(head);
}

/** A folder that was found from `given`, spelled as that is: in full, or from where the user stands. */
const folderTarget = (folder: string, given: string): Target => ({
  path: isAbsolute(given) ? folder : between('.', folder) || '.',
  kind: 'folder',
});

function targetAround(folder: string): Target[] | undefined {
  const around = packageAround(DISK, folder);
  return around === undefined ? undefined : [folderTarget(around, folder)];
}

/** A file in no package is taken for an .apk, whose check says what it is instead. */
function targetsAt(path: string): Target[] {
  // A link in a package may lead nowhere.
  const stats = attempt(`read ${path}`, () => statSync(path, { throwIfNoEntry: false }) ?? lstatSync(path));
  if (stats.isFile() || stats.isSymbolicLink())
    return (isApk(path) ? undefined : targetAround(dirname(path))) ?? [{ path, kind: 'apk' }];
  if (!stats.isDirectory()) throw new UserError(`${path} is neither a folder nor an .apk file.`);
  const found = packagesBeneath(DISK, path);
  if (found.length > 0)
    return found.map((folder) => ({ path: join(path, folder), kind: 'folder', isBeneath: folder !== '' }));
  return targetAround(path) ?? [{ path, kind: DISK.list(path).some(isControl) ? 'folder' : 'nothing' }];
}

function normalised(targets: readonly Target[]): Target[] {
  const tidy = targets.map((target) => ({ ...target, path: slashed(normalize(target.path)).replace(/(?<=.)\/$/, '') }));
  return distinctBy(tidy, ({ path }) => resolve(path));
}

/** Each package once, in the order of the paths. It reads no settings. */
export function findTargets(paths: readonly string[]): Target[] {
  return normalised(paths.flatMap(targetsAt));
}

/** Undefined where they are bad, which the package's check then says. */
async function settingsIfSound(root: string, { settingsFile }: TargetOptions): Promise<Settings | undefined> {
  try {
    return await settingsAt(root, settingsFile);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** Returns a function that finds the packages for which a file outside them is the settings, or what "map" places. */
function userFinder(options: TargetOptions): (file: string) => Promise<Target[]> {
  const packagesIn = memoise((folder: string) => {
    const roots = packagesBeneath(DISK, folder).map((path) => join(folder, path));
    return Promise.all(roots.map(async (root) => ({ root, settings: await settingsIfSound(root, options) })));
  });
  return async (file) => {
    const nearest = options.settingsFile ?? nearestSettings(DISK, dirname(file)).file;
    if (nearest === undefined) return [];
    const users = await packagesIn(resolve(dirname(nearest)));
    const isUsedBy = ({ root, settings }: (typeof users)[number]): boolean => {
      const used = settings ? [...settings.files.map(({ path }) => path), ...mappedPaths(settings)] : [];
      return resolve(file) === resolve(nearest) || used.some((path) => isWithin(between(root, file), path));
    };
    return users.filter(isUsedBy).map(({ root }) => folderTarget(root, file));
  };
}

/** Drops the packages that "exclude" leaves out. Where that is all of them, one that was named is meant all the same. */
export async function withoutExcluded(targets: readonly Target[], options: TargetOptions): Promise<Target[]> {
  const kept: Target[] = [];
  for (const target of targets) {
    const settings = target.kind === 'folder' ? await settingsIfSound(target.path, options) : undefined;
    if (!settings?.excludesPackage) kept.push(target);
  }
  if (kept.length > 0 || targets.length === 0 || options.ignoreUnknown) return kept;
  const named = targets.filter(({ isBeneath }) => !isBeneath);
  if (named.length > 0) return named;
  throw allExcluded(targets.map(({ path }) => path));
}

/** What to check for these paths, which may be any files or folders of packages. */
export async function packagesAt(paths: readonly string[], options: TargetOptions = {}): Promise<Target[]> {
  const usersOf = userFinder(options);
  const found: Target[] = [];
  for (const target of findTargets(paths)) {
    const isStray = target.kind === 'apk' && !isApk(target.path);
    const users = isStray ? await usersOf(target.path) : [];
    const isUnknown = isStray || target.kind === 'nothing';
    found.push(...(users.length > 0 || (isUnknown && options.ignoreUnknown) ? users : [target]));
  }
  return withoutExcluded(normalised(found), options);
}
