// Turns the lines of the "path" input into packages.
import { existsSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import picomatch from 'picomatch';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { findTargets, withoutExcluded, type Target } from '../../run/targets';
import { distinctBy, partition } from '../../support/collections';
import { between, leadsOut, slashed } from '../../support/disk-paths';
import { UserError } from '../../support/errors';
import { ancestorsOf } from '../../support/paths';
import { quote } from '../../support/wording';
import type { Log } from '../log';
import { isApk, isFolder, refuseUnzipped, unwrapped } from './downloads';
import type { Inputs } from './inputs';

const USUAL_FOLDER = 'package';

/** Leaves out a package that merely lies around the path, as one at the repository's root does around any. */
function targetsWithin(path: string): Target[] {
  const targets = findTargets([unwrapped(path)]);
  return targets.filter((target) => target.kind !== 'nothing' && !leadsOut(between(path, target.path)));
}

function targetsAt(path: string): Target[] {
  if (!existsSync(path) && isApk(path)) refuseUnzipped(posix.dirname(path));
  const within = targetsWithin(path);
  if (within.length > 0) return within;
  refuseUnzipped(path);
  return findTargets([path]);
}

function defaultTargets(): Target[] {
  const usual = isFolder(USUAL_FOLDER) ? findTargets([USUAL_FOLDER]) : [];
  return usual.some(({ path, kind }) => path === USUAL_FOLDER && kind === 'folder') ? usual : targetsAt('.');
}

/** A glob also matches what is no package, and what lies inside one. Both are passed over. */
function targetsOfGlob(pattern: string): Target[] {
  const options = { onlyFiles: false, expandDirectories: false, followSymbolicLinks: false };
  const found = globSync(slashed(pattern), { ...options, ignore: ['**/node_modules/**'] });
  const matches = new Set(found.map((path) => path.replace(/\/$/, '')).sort());
  const topmost = [...matches].filter((path) => !ancestorsOf(path).some((folder) => matches.has(folder)));
  const targets = topmost.filter((path) => isApk(path) || isFolder(path)).flatMap(targetsWithin);
  if (targets.length > 0) return targets;
  // "downloads/**" matches that folder too, which holds no source for the files to be a part of.
  const files = [...matches].filter((path) => isApk(path) && !isFolder(path));
  if (files.length > 0) return findTargets(files);
  refuseUnzipped(picomatch.scan(slashed(pattern)).base || '.');
  throw new UserError(`The path ${quote(pattern)} matches no package folder and no .apk file.`);
}

function targetsOf(line: string): Target[] {
  return !existsSync(line) && isDynamicPattern(slashed(line)) ? targetsOfGlob(line) : targetsAt(slashed(line));
}

const fromHere = (path: string): string => between('.', path) || '.';

/** A line that cannot be followed fails the step, but the other lines still count. */
export async function targetsFor({ paths: lines, settingsFile }: Inputs, log: Log): Promise<Target[]> {
  const [negated, wanted] = partition(lines, (line) => line.startsWith('!'));
  const unwanted = negated.map((line) => fromHere(line.slice(1)));
  const found = wanted.length > 0 ? [] : defaultTargets();
  for (const line of wanted) found.push(...((await log.survive(() => targetsOf(line))) ?? []));

  const isUnwanted = picomatch(unwanted, { dot: true });
  const kept = found.filter(
    ({ path }) => ![fromHere(path), ...ancestorsOf(fromHere(path))].some((one) => isUnwanted(one)),
  );
  if (found.length > 0 && kept.length === 0) log.fail('The lines of "path" that start with ! leave out every package.');
  const distinct = distinctBy(kept, ({ path }) => resolve(path));
  return withoutExcluded(distinct, { settingsFile });
}
