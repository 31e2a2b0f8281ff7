// Finds and reads the settings that apply to a package on disk.
import { lstatSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { between } from '../disk-paths';
import { refuseIfTooLarge } from '../analysis/text';
import { attempt, UserError } from '../errors';
import { findPackages } from '../package/discovery';
import { isWithin } from '../package/entry';
import { NO_SETTINGS, SETTINGS_FILE, type Settings } from './settings';

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // A folder above the package may be closed to this user, and then holds no settings of theirs.
    return [];
  }
}

function findSettings(folder: string): string | undefined {
  const names = namesIn(folder);
  if (!names.includes(SETTINGS_FILE)) {
    return names.includes('.git') || dirname(folder) === folder ? undefined : findSettings(dirname(folder));
  }
  const file = join(folder, SETTINGS_FILE);
  const leadsOut = (): boolean => isWithin(between(realpathSync(folder), realpathSync(file)), '..');
  if (lstatSync(file).isSymbolicLink() && attempt(`read ${file}`, leadsOut)) {
    throw new UserError(`${file} is a soft link out of its folder. Name the file that it leads to as the config.`);
  }
  return file;
}

function isOnlyPackageIn(folder: string): boolean {
  try {
    return findPackages(folder).length <= 1;
  } catch {
    // A folder that cannot be searched may hold another.
    return false;
  }
}

/** Reads the given file, else the nearest one from `folder` up to the repository's root. */
export async function settingsFor(folder: string, given?: string): Promise<Settings> {
  const file = given ?? findSettings(resolve(folder));
  if (file === undefined) return NO_SETTINGS;
  const label = given ?? relative('.', file);
  const bytes = attempt(`read the settings file ${label}`, () => {
    const stats = statSync(file);
    if (!stats.isFile()) throw new UserError(`The settings file ${label} is not a plain file.`);
    refuseIfTooLarge(label, stats.size);
    return readFileSync(file);
  });
  const packagePath = between(dirname(file), folder);
  const { parseSettings } = await import('./settings-parser');
  return parseSettings({
    bytes,
    label,
    path: between(folder, file),
    packagePath: isWithin(packagePath, '..') ? undefined : packagePath,
    servesOnePackage: () => isOnlyPackageIn(dirname(file)),
  });
}
