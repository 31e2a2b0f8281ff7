import { posix } from 'node:path';
import { UserError } from '../../support/errors';
import { refuseIfTooLarge } from '../../support/limits';
import { childOf, isWithin, nameOf, parentOf } from '../../support/paths';
import { readBytes, type Entry } from '../entry';
import type { Tree } from '../tree';
import type { Store } from './store';

export function treeStore(tree: Tree): Store {
  return {
    mayBePartial: true,
    list: (folder) => tree.children(folder).map(({ path, kind }) => ({ name: nameOf(path), kind })),
    entry(location, path): Entry {
      const entry = tree.get(location);
      if (!entry) throw new UserError(`Cannot read ${location}: no such file or folder.`);
      return entry.path === path ? entry : { ...entry, path };
    },
    join: (folder, path) =>
      path === '' || isWithin(path, '..') ? posix.resolve('/', folder, path).slice(1) : childOf(folder, path),
    above: (location) => (location === '' ? undefined : parentOf(location)),
    between: (folder, location) => posix.relative(`/${folder}`, `/${location}`),
    labelOf: (location) => location,
    // A tree follows no link out of itself.
    leadsOut: () => false,
    read(location, label): Buffer {
      const file = tree.file(location);
      if (!file) throw new UserError(`The settings file ${label} is not a plain file.`);
      refuseIfTooLarge(label, file.size);
      return readBytes(file);
    },
  };
}
