// Stands in for a user, who has put files in the app's folders by the time of an upgrade.
import { SHARES_DIR } from '../adm/folders';
import { canonicalPath } from '../adm/spelling';
import { homeOf } from '../analysis/home';
import { isDisposable } from '../analysis/path-roles';
import type { Package } from '../package/package';
import { USER_FILE } from '../package/rehearsal-record';
import { isWithin } from '../support/paths';
import type { Nas } from './nas/nas';
import { quoted } from './sandbox/shell';

/** Only where data is sure to go: the app's shared folders, and the folders that its containers may write to. */
function dataFolders(nas: Nas, pkg: Package): string[] {
  const home = homeOf(pkg);
  const isData = (path: string): boolean =>
    isWithin(path, home)
      ? path !== home && pkg.tree.children(path.slice(home.length + 1)).length === 0
      : /^\/(share|home)\/./.test(path);
  const mounted = nas
    .dockerState()
    .containers.flatMap(({ mounts }) => mounts)
    .filter(
      ({ kind, isReadOnly, source }) =>
        kind === 'bind' && !isReadOnly && isData(canonicalPath(source)) && !isDisposable(pkg, source),
    );
  return [...nas.ownShares.map((name) => `${SHARES_DIR}/${name}`), ...mounted.map(({ source }) => source)];
}

export async function putUserData(nas: Nas, pkg: Package): Promise<void> {
  const writes = dataFolders(nas, pkg).map(
    (folder) => `echo ${quoted(`A user's data in ${folder}`)} >${quoted(`${folder}/${USER_FILE}`)}`,
  );
  await nas.sandbox.boot.side.run([...writes, ':'].join('\n'));
}
