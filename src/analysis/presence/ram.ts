// The files that only the install puts in RAM, and that something needs after a boot.
import { persists } from '../../adm/folders';
import { canonicalPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import { distinctBy } from '../../support/collections';
import { PathSet } from '../../support/path-set';
import { ancestorsOf, isWithin } from '../../support/paths';
import { containersOf } from '../containers';
import { roleOf } from '../path-roles';
import { usesIn } from '../programs';
import type { EffectOf } from '../shell/effects';
import { effectsIn, effectsOf, shellOf } from '../shell/life-cycle';
import { isProbed } from '../shell/queries';
import { isKnown } from '../shell/values/value';
import { extentIn } from './upgrade';

export interface LostAtBoot {
  readonly creation: EffectOf<'create' | 'link'>;
  /** The topmost folder above it that the install makes too, or else its own path. */
  readonly top: string;
  readonly neededBy: 'system' | 'container' | 'start';
}

/** ADM's own programs read each file that is put in these. */
const DROP_IN_FOLDER = /^\/etc\/([\w.-]+\.d|cron\.\w+|udev\/rules\.d)\/[^/]+$/;

export async function lostAtBoot(pkg: Package): Promise<LostAtBoot[]> {
  const made = effectsOf(pkg, 'create', 'link').filter(
    ({ path, run }) =>
      run.journey === 'install' &&
      !run.action &&
      path.startsWith('/') &&
      isKnown(path) &&
      !persists(canonicalPath(path)),
  );
  if (made.length === 0 || !shellOf(pkg).isComplete) return [];
  const start = effectsIn(pkg, 'reboot', { hook: 'start-stop.sh', action: 'start' });
  const install = shellOf(pkg).effects.filter(({ run }) => run.journey === 'install');
  const written = start.filter((one) => one.type !== 'create' || one.kind === 'file' || one.from !== undefined);
  const [remade, removed] = [extentIn(written, 'create', 'link', 'edit'), extentIn(install, 'remove')];
  const reads = usesIn(start).filter((one) => !one.isTolerated && !isProbed(pkg, one));
  // A program makes its own log or pid file.
  const inputs = reads.filter(({ how, path }) => how !== 'mention' || roleOf(pkg, path) !== 'transient');
  const read = new Set(inputs.map(({ path }) => path));
  const { mounts } = await containersOf(pkg);
  const mounted = new PathSet(
    mounts.flatMap(({ source, isBrief, isUnused }) =>
      isBrief || isUnused || source.split('/').length < 3 ? [] : source,
    ),
  );
  const folders = new Set(made.map(({ path }) => path));
  const lost = made.flatMap((creation): LostAtBoot[] => {
    const { path } = creation;
    const isEmptyFolder = creation.type === 'create' && creation.kind === 'folder' && creation.from === undefined;
    if (isEmptyFolder || remade.covers(path) || removed.covers(path) || isWithin(path, '/dev')) return [];
    const isSystems = DROP_IN_FOLDER.test(path);
    const neededBy = isSystems
      ? 'system'
      : mounted.covers(path) && roleOf(pkg, path) !== 'transient'
        ? 'container'
        : read.has(path)
          ? 'start'
          : undefined;
    return neededBy ? [{ creation, neededBy, top: ancestorsOf(path).findLast((one) => folders.has(one)) ?? path }] : [];
  });
  return distinctBy(lost, ({ top }) => top);
}
