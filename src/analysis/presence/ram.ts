// The files that only the install puts in RAM, and that something needs after a boot.
import { persists, STANDARD_FOLDERS } from '../../adm/folders';
import { canonicalPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import { distinctBy } from '../../support/collections';
import { ancestorsOf, isWithin, PathSet } from '../../support/paths';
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
  const [rewritten, remade] = [extentIn(written, 'create', 'link', 'edit'), extentIn(start, 'create')];
  const removed = extentIn(install, 'remove');
  const uses = usesIn(start).filter((one) => (one.how === 'mention' || !one.isTolerated) && !isProbed(pkg, one));
  const used = extentIn(uses, 'use');
  // A program makes its own log or pid file, but not the folder for it.
  const inputs = uses.filter(({ how, path }) => how !== 'mention' || roleOf(pkg, path) !== 'transient');
  const read = extentIn(inputs, 'use');
  const { mounts } = await containersOf(pkg);
  const mounted = new PathSet(
    mounts.flatMap(({ source, isBrief, isUnused }) =>
      isBrief || isUnused || source.split('/').length < 3 ? [] : source,
    ),
  );
  const folders = new Set(made.map(({ path }) => path));
  const needOf = (creation: LostAtBoot['creation']): LostAtBoot['neededBy'] | undefined => {
    const { path } = creation;
    if (rewritten.covers(path) || removed.covers(path) || isWithin(path, '/dev')) return undefined;
    if (creation.type === 'create' && creation.kind === 'folder' && creation.from === undefined)
      return used.reaches(path) && !remade.reaches(path) && !STANDARD_FOLDERS.includes(path) ? 'start' : undefined;
    if (DROP_IN_FOLDER.test(path)) return 'system';
    if (mounted.covers(path) && roleOf(pkg, path) !== 'transient') return 'container';
    return read.reaches(path) ? 'start' : undefined;
  };
  const lost = made.flatMap((creation): LostAtBoot[] => {
    const [neededBy, top] = [needOf(creation), ancestorsOf(creation.path).findLast((one) => folders.has(one))];
    return neededBy ? [{ creation, neededBy, top: top ?? creation.path }] : [];
  });
  return distinctBy(lost, ({ top }) => top);
}
