// Lints what a user names on disk: package folders, folders with packages beneath them, and .apk files.
import { statSync } from 'node:fs';
import { basename, dirname, normalize, resolve } from 'node:path';
import { RULE_IDS } from '../../rules';
import { findPackages, hasControlFolder } from '../package/discovery';
import type { Package, Stamp } from '../package/package';
import { settingsFor } from '../package/settings-lookup';
import { DISK_STORE } from '../package/settings-stores';
import { stageEntries } from '../package/staging';
import { slashed } from '../support/disk-paths';
import { attempt, UserError } from '../support/errors';
import { checkPackage } from './check';
import type { PackageResult } from './result';
import { stageFolder } from './stage';

export interface CheckOptions {
  readonly stamps?: readonly Stamp[];
  readonly settingsFile?: string;
  /** Where packing writes, so that earlier output there is left out. */
  readonly outDir?: string;
  /** Told of each package's builds before their rules run, so that packing can begin. */
  readonly onStaged?: (builds: readonly Package[]) => void;
}

export interface Target {
  readonly path: string;
  /** "nothing" is a folder that holds no package, which is a finding. */
  readonly kind: 'folder' | 'apk' | 'nothing';
}

function targetsAt(path: string): Target[] {
  const stats = attempt(`read ${path}`, () => statSync(path));
  if (stats.isFile()) return [{ path, kind: 'apk' }];
  if (!stats.isDirectory()) throw new UserError(`${path} is neither a folder nor an .apk file.`);
  const found = findPackages(path);
  if (found.length > 0) return found.map((folder) => ({ path: folder, kind: 'folder' }));
  return [{ path, kind: hasControlFolder(path) ? 'folder' : 'nothing' }];
}

/** Each package once, in the order of the paths. */
export function findTargets(paths: readonly string[]): Target[] {
  const targets = paths.flatMap(targetsAt).map(({ path, kind }) => {
    const tidy = slashed(normalize(path));
    return { path: tidy.length > 1 ? tidy.replace(/\/$/, '') : tidy, kind };
  });
  return [...new Map(targets.map((target) => [resolve(target.path), target])).values()];
}

async function stage({ path, kind }: Target, options: CheckOptions): Promise<Package> {
  const settings = await settingsFor(DISK_STORE, kind === 'apk' ? dirname(path) : path, RULE_IDS, options.settingsFile);
  if (kind === 'apk')
    return (await import('../apk/read/read-apk')).readApk(path, { settings, fileName: basename(path) });
  return kind === 'folder' ? stageFolder(path, settings, options.outDir ?? '.') : stageEntries([], settings);
}

export async function checkTarget(target: Target, options: CheckOptions): Promise<PackageResult> {
  return checkPackage(target.path, await stage(target, options), options.stamps, options.onStaged);
}

export async function checkPaths(paths: readonly string[], options: CheckOptions = {}): Promise<PackageResult[]> {
  const results: PackageResult[] = [];
  for (const target of findTargets(paths)) results.push(await checkTarget(target, options));
  return results;
}
