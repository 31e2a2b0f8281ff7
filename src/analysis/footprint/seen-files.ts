// The files outside the home that a step of a rehearsal changed by way of programs, which its trace does not show.
import { canonicalPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import { USER_FILE, type NasFile, type Snapshot } from '../../package/rehearsal-record';
import { groupBy } from '../../support/collections';
import { ancestorsOf, nameOf, parentOf, PathSet } from '../../support/paths';
import { fileIn } from '../rehearsed/files';
import { commandChanging, placeOfCommand } from '../rehearsed/steps';
import { ofType } from '../shell/effects';
import { resolvePath, WILDCARD } from '../shell/values/value';
import type { JudgedStep } from '../verdict/judge';
import { ownerOfTable } from './cron';
import type { HookAction } from './facts';
import { changesOf, isInHome, isScratch } from './paths';

/** With more files than this, a folder stands for them. */
const MOST_IN_A_FOLDER = 10;
const ACCOUNT_FILES = /\/etc\/(passwd|group|g?shadow|sub[ug]id|\.pwd\.lock)[-+]?$/;

function folded(files: readonly NasFile[]): NasFile[] {
  const folders = new Map(files.filter(({ kind }) => kind === 'folder').map((folder) => [folder.path, folder]));
  const trees = groupBy(
    files,
    (file) => folders.get(ancestorsOf(file.path).findLast((one) => folders.has(one)) ?? '') ?? file,
  );
  const kept = [...trees].flatMap(([top, all]) => (all.length > MOST_IN_A_FOLDER ? [top] : all));
  return [...groupBy(kept, ({ path }) => parentOf(path))].flatMap(([folder, all]) =>
    all.length > MOST_IN_A_FOLDER ? [{ ...all[0], kind: 'file' as const, path: `${folder}/${WILDCARD}` }] : all,
  );
}

/** Left out is what a line of another kind stands for: an account, a cron job, a container's folder. */
export function untracedChanges(
  pkg: Package,
  step: JudgedStep,
  before: Snapshot | undefined,
  traced: readonly HookAction[],
): HookAction[] {
  const known = new Set(changesOf(pkg, traced).map(({ path }) => canonicalPath(path)));
  const mounts = new PathSet(
    step.after.docker.containers.flatMap((one) => one.mounts.map(({ source }) => canonicalPath(source))),
  );
  const changesAccounts = ofType(traced, 'account').length > 0;
  const isListed = (path: string): boolean =>
    known.has(path) ||
    mounts.reaches(path) ||
    ownerOfTable(path) !== undefined ||
    (changesAccounts && ACCOUNT_FILES.test(path));
  const changed = step.after.files.filter(({ path, kind, content, origin }) => {
    const old = before && fileIn(before, path);
    const isNew = kind === 'folder' ? !old && !origin : old?.content !== content;
    return isNew && nameOf(path) !== USER_FILE && !isInHome(pkg, path) && !isScratch(path);
  });
  return folded(changed)
    .filter(({ path }) => !isListed(canonicalPath(path)))
    .map(({ path, kind, content = '' }): HookAction => {
      const arg = { value: path, at: placeOfCommand(pkg, step, commandChanging(step, path)) };
      const common = { path, arg, run: step };
      if (kind === 'link')
        return { ...common, type: 'link', target: resolvePath(parentOf(path), content), isForced: false };
      return { ...common, type: 'create', kind, user: '' };
    });
}
