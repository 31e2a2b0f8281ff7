// Opens the one package that a path names, for the commands that show a package and do not check it.
import { readApk } from '../apk/read/read-apk';
import { controlFolder } from '../package/control';
import type { Package } from '../package/package';
import { UserError } from '../support/errors';
import { count } from '../support/wording';
import { settingsAt, stageFolder } from './stage';
import { findTargets, withoutExcluded } from './targets';

export interface OpenPackage {
  /** Its folder, or its .apk file. */
  readonly path: string;
  readonly pkg: Package;
}

/** A source is staged with its nearest settings. Undefined for a file, which is taken for an .apk. */
export async function openSource(given: string): Promise<OpenPackage | undefined> {
  const targets = await withoutExcluded(findTargets([given]), {});
  const [{ path, kind } = { path: given, kind: 'nothing' }] = targets;
  if (targets.length > 1)
    throw new UserError(`${given} holds ${count(targets.length, 'package')}. Name one of them, such as ${path}.`);
  if (kind === 'apk') return undefined;
  const pkg = stageFolder(path, await settingsAt(path), '.');
  if (controlFolder(pkg.tree) !== undefined) return { path, pkg };
  throw new UserError(`${given} holds no package. Name an .apk, or a folder that has CONTROL.`);
}

/** Throws where `path` leads to no package that can be read, or to several. */
export async function openPackage(path: string): Promise<OpenPackage> {
  const opened = (await openSource(path)) ?? { path, pkg: await readApk(path) };
  const failure = opened.pkg.archive?.failure;
  if (failure) throw new UserError(`${path}: ${failure.problem} ${failure.advice}`);
  return opened;
}
