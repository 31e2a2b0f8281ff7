// Lints what a user names on disk: package folders, folders with packages beneath them, and .apk files.
import { basename, dirname } from 'node:path';
import type { Package } from '../package/package';
import { checkPackage, type BuildOptions } from './check';
import type { PackageResult } from './result';
import { settingsAt, stageFolder } from './stage';
import { packagesAt, type Target, type TargetOptions } from './targets';

export interface CheckOptions extends TargetOptions, BuildOptions {
  /** Where packing writes, so that earlier output there is left out. */
  readonly outDir?: string;
  /** Gives an .apk further settings, once it has been read. */
  readonly settle?: (apk: Package) => Promise<Package>;
}

async function stage({ path, kind }: Target, options: CheckOptions): Promise<Package> {
  const root = kind === 'apk' ? dirname(path) : path;
  const settings = await settingsAt(root, options.settingsFile);
  if (kind !== 'apk') return stageFolder(path, settings, options.outDir ?? '.');
  const apk = await (await import('../apk/read/read-apk')).readApk(path, { settings, fileName: basename(path) });
  return options.settle?.(apk) ?? apk;
}

export async function checkTarget(target: Target, options: CheckOptions): Promise<PackageResult> {
  return checkPackage(target.path, await stage(target, options), options);
}

export async function checkPaths(paths: readonly string[], options: CheckOptions = {}): Promise<PackageResult[]> {
  const results: PackageResult[] = [];
  for (const target of await packagesAt(paths, options)) results.push(await checkTarget(target, options));
  return results;
}
