// Where settings are looked for: on this machine, or in a tree that was uploaded.
import { lstatSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, posix, relative, resolve } from 'node:path';
import { SETTINGS_FILE } from '../settings/settings';
import { between } from '../support/disk-paths';
import { attempt, UserError } from '../support/errors';
import { refuseIfTooLarge } from '../support/limits';
import { childOf, isWithin, nameOf, parentOf } from '../support/paths';
import { findPackages } from './discovery';
import { readBytes } from './entry';
import type { SettingsStore } from './settings-lookup';
import type { Tree } from './tree';

const notPlain = (label: string): UserError => new UserError(`The settings file ${label} is not a plain file.`);

export const DISK_STORE: SettingsStore = {
  namesIn(folder) {
    try {
      return readdirSync(folder);
    } catch {
      // A folder above the package may be closed to this user, and then holds no settings of theirs.
      return [];
    }
  },
  above(path) {
    const whole = resolve(path);
    return dirname(whole) === whole ? undefined : dirname(whole);
  },
  fileIn(folder) {
    const file = join(resolve(folder), SETTINGS_FILE);
    const leadsOut = (): boolean => isWithin(between(realpathSync(folder), realpathSync(file)), '..');
    if (lstatSync(file).isSymbolicLink() && attempt(`read ${file}`, leadsOut)) {
      throw new UserError(`${file} is a soft link out of its folder. Name the file that it leads to as the config.`);
    }
    return file;
  },
  between,
  labelOf: (file) => relative('.', file),
  read: (file, label) =>
    attempt(`read the settings file ${label}`, () => {
      const stats = statSync(file);
      if (!stats.isFile()) throw notPlain(label);
      refuseIfTooLarge(label, stats.size);
      return readFileSync(file);
    }),
  holdsOnePackage(folder) {
    try {
      return findPackages(folder).length <= 1;
    } catch {
      // A folder that cannot be searched may hold another.
      return false;
    }
  },
};

export function treeStore(tree: Tree): SettingsStore {
  return {
    namesIn: (folder) => tree.children(folder).map(({ path }) => nameOf(path)),
    above: (path) => (path === '' ? undefined : parentOf(path)),
    fileIn: (folder) => childOf(folder, SETTINGS_FILE),
    between: (folder, path) => posix.relative(`/${folder}`, `/${path}`),
    labelOf: (file) => file,
    read(path, label): Buffer {
      const file = tree.file(path);
      if (!file) throw notPlain(label);
      refuseIfTooLarge(label, file.size);
      return readBytes(file);
    },
    // An upload may be a part of a repository.
    holdsOnePackage: () => false,
  };
}
