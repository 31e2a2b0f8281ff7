import { readdirSync, readFileSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { between, leadsOut } from '../../support/disk-paths';
import { attempt, UserError } from '../../support/errors';
import { refuseIfTooLarge } from '../../support/limits';
import { isWithin } from '../../support/paths';
import { entryOnDisk } from '../folder';
import type { Listed, Store } from './store';

function kindOf(listed: Dirent): Listed['kind'] {
  return listed.isFile() ? 'file' : listed.isDirectory() ? 'folder' : listed.isSymbolicLink() ? 'link' : 'special';
}

export const DISK: Store = {
  mayBePartial: false,
  list: (folder) =>
    attempt(`read ${folder}`, () => readdirSync(folder, { withFileTypes: true })).map((listed) => ({
      name: listed.name,
      kind: kindOf(listed),
    })),
  entry: entryOnDisk,
  join(folder, path) {
    if (path === '' || isWithin(path, '..')) return join(folder, path);
    // This runs for every entry, and join() would tidy a path that is tidy already.
    return folder.endsWith(sep) ? folder + path : folder + sep + path;
  },
  above(location) {
    const whole = resolve(location);
    return dirname(whole) === whole ? undefined : dirname(whole);
  },
  between,
  labelOf: (location) => relative('.', location),
  leadsOut: (link) => attempt(`read ${link}`, () => leadsOut(between(realpathSync(dirname(link)), realpathSync(link)))),
  read: (file, label) =>
    attempt(`read the settings file ${label}`, () => {
      const stats = statSync(file);
      if (!stats.isFile()) throw new UserError(`The settings file ${label} is not a plain file.`);
      refuseIfTooLarge(label, stats.size);
      return readFileSync(file);
    }),
};
