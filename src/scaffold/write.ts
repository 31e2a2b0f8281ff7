// Writes a new package: all of it or nothing, and never over a file.
import { closeSync, mkdirSync, openSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt, UserError } from '../support/errors';
import { list } from '../support/wording';
import type { NewFile } from './files';

/** A name in another case is in the way too, as it would be on macOS and Windows. */
function obstacle(folder: string, [name = '', ...rest]: readonly string[]): string | undefined {
  const listing = attempt(`read ${folder}`, () => readdirSync(folder, { withFileTypes: true }));
  const found = listing.filter((entry) => entry.name.toLowerCase() === name.toLowerCase());
  const blocking = found.find((entry) => rest.length === 0 || entry.name !== name || !entry.isDirectory());
  if (blocking) return join(folder, blocking.name);
  return found.length > 0 ? obstacle(join(folder, name), rest) : undefined;
}

function refuseObstacles(root: string, files: readonly NewFile[]): void {
  const stats = attempt(`write to ${root}`, () => statSync(root, { throwIfNoEntry: false }));
  if (!stats) return;
  const found = stats.isDirectory() ? files.flatMap(({ path }) => obstacle(root, path.split('/')) ?? []) : [root];
  const paths = [...new Set(found)];
  if (paths.length === 0) return;
  const named = paths.length > 3 ? [...paths.slice(0, 2), `${paths.length - 2} more`] : paths;
  const verb = paths.length === 1 ? 'exists' : 'exist';
  throw new UserError(`${list(named, 'and')} already ${verb}, so nothing was written. Name a new folder.`);
}

export function writeNewFiles(root: string, files: readonly NewFile[]): void {
  refuseObstacles(root, files);
  const made: string[] = [];
  try {
    for (const { path, content, mode } of files) {
      const location = join(root, path);
      attempt(`write ${location}`, () => {
        const topmostNew = mkdirSync(dirname(location), { recursive: true });
        if (topmostNew !== undefined) made.push(topmostNew);
        const descriptor = openSync(location, 'wx', mode);
        made.push(location);
        try {
          writeFileSync(descriptor, content);
        } finally {
          closeSync(descriptor);
        }
      });
    }
  } catch (error) {
    for (const location of made) rmSync(location, { recursive: true, force: true });
    throw error;
  }
}
