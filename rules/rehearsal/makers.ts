// Who made a file that turned up in a rehearsal.
import { fileIn } from '../../src/analysis/rehearsed/files';
import { canonicalPath } from '../../src/analysis/rehearsed/spelling';
import { effectsOf } from '../../src/analysis/shell/life-cycle';
import { fact } from '../../src/package/fact';
import type { Package } from '../../src/package/package';
import type { Scene } from '../../src/package/rehearsal-record';
import { ancestorsOf, nameOf } from '../../src/support/paths';
import { scenesOf } from './scenes';

const WRITERS = /^(cp|mv|touch|tee|sed|install|rsync|tar|unzip|openssl)$/;

/** What the scripts are read or seen to write. A copy covers all beneath it. */
const scriptsWrite = fact((pkg): ReadonlySet<string> => {
  const read = effectsOf(pkg, 'create', 'edit').filter(
    (effect) => !effect.isBackground && (effect.type === 'edit' || effect.kind === 'file'),
  );
  const seen = scenesOf(pkg)
    .filter(({ action }) => action === 'start')
    .flatMap(({ commands }) => commands.filter(({ words }) => WRITERS.test(nameOf(words[0] ?? ''))));
  return new Set(
    [...read.map(({ path }) => path), ...seen.flatMap(({ words }) => words.slice(-1))].map((path) =>
      canonicalPath(path.replace(/\/$/, '')),
    ),
  );
});

export const firstSceneWith = (pkg: Package, path: string): Scene | undefined =>
  scenesOf(pkg).find(({ after }) => fileIn(after, path));

/** Whether the running app wrote the file, and no hook did. */
export function isAppsOwn(pkg: Package, path: string): boolean {
  const scene = firstSceneWith(pkg, path);
  const wasRunning = scene?.action === 'stop' || (scene?.action === 'start' && scene.after.processes.length > 0);
  return wasRunning && ![path, ...ancestorsOf(path)].some((one) => scriptsWrite(pkg).has(canonicalPath(one)));
}
