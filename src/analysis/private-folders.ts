// The folders that the hooks or the settings close to everyone but their owner.
import { fact, type Package } from '../package/package';
import { ancestorsOf } from '../support/paths';
import { applyMode } from './chmod';
import { effectsOf, shellOf } from './shell/life-cycle';

const [USUAL_MODE, FOR_OTHERS] = [0o755, 0o077];

/** The mode that each path is last given by name, and when each tree is last opened by a chmod -R. */
const modesOf = fact((pkg) => {
  const last = new Map<string, { mode?: number; index: number }>();
  const opened = new Map<string, number>();
  for (const [index, { path, mode, recursive, only }] of effectsOf(pkg, 'attributes').entries()) {
    if (mode === undefined || only === 'file') continue;
    last.set(path, { mode: applyMode(last.get(path)?.mode ?? USUAL_MODE, mode, true), index });
    if (recursive && ((applyMode(0o700, mode, true) ?? FOR_OTHERS) & FOR_OTHERS) !== 0) opened.set(path, index);
  }
  return { last, opened };
});

/** No other account can reach such a path, whatever its own mode is. */
export function isInPrivateFolder(pkg: Package, path: string): boolean {
  const { last, opened } = modesOf(pkg);
  return ancestorsOf(path).some((folder) => {
    const shipped = shellOf(pkg).entryAt(folder);
    const given = shipped && pkg.settings.attributesOf(shipped.path).mode;
    const { mode = FOR_OTHERS, index = -1 } = last.get(folder) ?? { mode: given };
    return (mode & FOR_OTHERS) === 0 && !ancestorsOf(folder).some((above) => (opened.get(above) ?? -1) > index);
  });
}
