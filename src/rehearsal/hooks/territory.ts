// Whose fault it is when a file is missing: the package's, or the sandbox's for not being a NAS.
import { isNasDaemon } from '../../adm/daemons';
import { APPS_DIR, isTemporary, SHARES_DIR } from '../../adm/folders';
import { CONTROL } from '../../adm/layout';
import { fileKindsOf } from '../../analysis/file-kinds';
import { homeOf } from '../../analysis/home';
import { isDisposable } from '../../analysis/path-roles';
import { canonicalPath } from '../../analysis/rehearsed/spelling';
import { fact } from '../../package/fact';
import type { Package } from '../../package/package';
import type { Cue } from '../../package/rehearsal-record';
import { isWithin, isWithinAny, nameOf, parentOf } from '../../support/paths';
import { clip } from '../../support/wording';
import { commandNames } from '../nas/commands';
import type { Nas } from '../nas/nas';

const NAS_PATH = /^\/(etc|usr|s?bin|lib(64)?|opt|var|sys|proc|dev|share|home|volume\d+)\/./;

/** A source with no program outside CONTROL most likely gets its payload from a build. */
const looksBuilt = fact(({ origin, tree }: Package): boolean => {
  const { programs, scripts } = fileKindsOf(tree);
  return origin === 'apk' || programs.length > 0 || scripts.some(({ path }) => !isWithin(path, CONTROL));
});

export const unbuilt = (path: string): string =>
  `It needs ${clip(path)}, which is not in the package. If a build adds that, rehearse what the build gives.`;

/** At boot, "$APKG_PKG_DIR/bin/x" is /bin/x. */
export const lacksItsHome = (pkg: Package, { journey, action }: Cue, path: string): boolean =>
  journey === 'reboot' && action === 'start' && path.startsWith('/') && pkg.tree.file(path.slice(1)) !== undefined;

/** Such as /var/run/crond.pid, unless the package runs that daemon itself. */
function isOfNasDaemon(pkg: Package, path: string): boolean {
  const daemon = /([^/]+)\.(pid|sock)$/.exec(path)?.[1] ?? '';
  return isNasDaemon(daemon) && !commandNames(pkg).has(daemon);
}

function inHome(pkg: Package, { journey, hook }: Cue, path: string): string | undefined {
  if (isDisposable(pkg, `${homeOf(pkg)}/${path}`)) return undefined;
  const isAfterUse = journey !== 'install' && hook.startsWith('pre-');
  if (isAfterUse) return `It needs ${clip(path)}, which the app may make only once it is used.`;
  const folder = parentOf(path);
  const hasNeighbours = folder !== '' && pkg.tree.children(folder).length > 0;
  return looksBuilt(pkg) || hasNeighbours || pkg.tree.get(path) ? undefined : unbuilt(path);
}

/** Why a NAS may have the path that the sandbox lacks. Undefined where it is the package's to make. */
export function whyAbsent(nas: Nas, pkg: Package, cue: Cue, spelling: string): string | undefined {
  const [path, home] = [canonicalPath(spelling.replace(/\/+/g, '/').replace(/(?<=.)\/\.?$/, '')), homeOf(pkg)];
  if (!NAS_PATH.test(path) || lacksItsHome(pkg, cue, path)) return undefined;
  const mounts = nas.dockerState().containers.flatMap((container) => container.mounts);
  if (mounts.some(({ source }) => isWithin(parentOf(path), canonicalPath(source)))) {
    return `It needs ${clip(path)}, which its container may make. The rehearsal runs no image.`;
  }
  if (isWithin(path, home)) return inHome(pkg, cue, path.slice(home.length + 1));
  if (isWithin(path, APPS_DIR)) return `It needs ${clip(path)}, which is another app's.`;
  const isOnShare = isWithin(path, SHARES_DIR);
  const isOwn = isOnShare
    ? isWithinAny(
        path,
        nas.ownShares.map((name) => `${SHARES_DIR}/${name}`),
      )
    : isTemporary(path) && !/^\/(sys|dev|proc\/\D)/.test(path) && !isOfNasDaemon(pkg, path);
  const isNamedAfterIt = !isOnShare && path.toLowerCase().includes(nameOf(home).toLowerCase());
  return isOwn || isNamedAfterIt ? undefined : `It needs ${clip(path)}, which a NAS may have and the sandbox has not.`;
}
