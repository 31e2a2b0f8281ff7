// The earlier versions that a path or a glob names.
import { existsSync } from 'node:fs';
import { globSync, isDynamicPattern } from 'tinyglobby';
import type { Previous } from '../../package/package';
import { closestPrevious, readPrevious } from '../../run/previous';
import { slashed } from '../../support/disk-paths';
import { UserError } from '../../support/errors';
import { list, quote } from '../../support/wording';
import { isApk, unwrapped } from '../inputs/downloads';
import { wantedText, type PreviousSource } from './source';

/** A glob may match nothing, as it does before the first release. */
function pathsOf(given: string): string[] {
  const path = slashed(given);
  if (existsSync(path)) return [unwrapped(path)];
  if (isDynamicPattern(path)) return globSync(path).filter(isApk).sort();
  throw new UserError(`There is no ${quote(given)}. Give an .apk, a glob, or the word release.`);
}

export async function previousInFiles(given: string): Promise<PreviousSource> {
  const all: Previous[] = [];
  for (const path of pathsOf(given)) all.push(await readPrevious(path));
  return (identity) => {
    const [only, ...others] = closestPrevious(all, identity);
    if (only && others.length > 0) {
      const labels = [only, ...others].map(({ label }) => label);
      throw new UserError(
        `${quote(given)} matches more than one ${wantedText(identity)}: ${list(labels, 'and')}. Narrow it.`,
      );
    }
    return Promise.resolve(only ?? `${quote(given)} matches no ${wantedText(identity)}.`);
  };
}
