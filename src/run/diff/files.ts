// The entries that differ.
import type { Manifest, ManifestEntry } from '../../apk/manifest';
import { ancestorsOf } from '../../support/paths';
import { changeOf, type FileChange, type Pair } from './package-diff';

const differing = <T>(old: T | undefined, now: T | undefined): Pair<T> | undefined =>
  old === now ? undefined : { old, new: now };

const modeOf = (entry?: ManifestEntry): string | undefined => entry?.mode?.toString(8).padStart(3, '0');

function changeAt(path: string, old?: ManifestEntry, now?: ManifestEntry): FileChange[] {
  const differences = {
    size: old?.digest === now?.digest ? undefined : { old: old?.size, new: now?.size },
    mode: differing(modeOf(old), modeOf(now)),
    owner: differing(old?.owner, now?.owner),
    target: differing(old?.target, now?.target),
  };
  if (old?.kind === now?.kind && !Object.values(differences).some(Boolean)) return [];
  const kind = [old, now].some((one) => one && one.kind !== 'file') ? { old: old?.kind, new: now?.kind } : undefined;
  return [{ path, change: changeOf(old, now), kind, ...differences }];
}

/** Sorted by path. A folder that comes or goes with what it holds is no change of its own. */
export function fileChanges(old: Manifest, now: Manifest): FileChange[] {
  const paths = [...new Set([...old.keys(), ...now.keys()])].sort();
  const filled = new Set<string>();
  for (const path of paths) for (const folder of ancestorsOf(path)) filled.add(folder);
  return paths.flatMap((path) => {
    const [before, after] = [old.get(path), now.get(path)];
    const isImplied = !(before && after) && (before ?? after)?.kind === 'folder' && filled.has(path);
    return isImplied ? [] : changeAt(path, before, after);
  });
}
