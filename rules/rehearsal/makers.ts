// Who made a file that turned up in a rehearsal.
import { canonicalPath } from '../../src/adm/spelling';
import { fileIn } from '../../src/analysis/rehearsed/files';
import { effectsOf } from '../../src/analysis/shell/life-cycle';
import { fact } from '../../src/package/fact';
import type { Package } from '../../src/package/package';
import { programOf, type Scene } from '../../src/package/rehearsal-record';
import { ancestorsOf } from '../../src/support/paths';
import { scenesOf } from './scenes';

const WRITERS = /^(cp|mv|touch|tee|sed|install|rsync|tar|unzip|openssl)$/;

const spelt = (paths: readonly string[]): ReadonlySet<string> =>
  new Set(paths.map((path) => canonicalPath(path.replace(/\/$/, ''))));

/** What the scripts are read or seen to write, and what start-stop.sh alone is. A copy covers all beneath it. */
const scriptsWrite = fact((pkg): Record<'ever' | 'atStart', ReadonlySet<string>> => {
  const read = effectsOf(pkg, 'create', 'edit').filter(
    (effect) => !effect.isBackground && (effect.type === 'edit' || effect.kind === 'file'),
  );
  const seen = scenesOf(pkg)
    .filter(({ action }) => action === 'start')
    .flatMap(({ commands }) => commands.filter((command) => WRITERS.test(programOf(command))))
    .flatMap(({ words }) => words.slice(-1));
  const atStart = read.filter(({ run }) => (run.hook ?? 'start-stop.sh') === 'start-stop.sh');
  return {
    ever: spelt([...read.map(({ path }) => path), ...seen]),
    atStart: spelt([...atStart.map(({ path }) => path), ...seen]),
  };
});

export const firstSceneWith = (pkg: Package, path: string): Scene | undefined =>
  scenesOf(pkg).find(({ after }) => fileIn(after, path));

const wasRunning = ({ action, after }: Scene): boolean =>
  action === 'stop' || (action === 'start' && after.processes.length > 0);

/** Whether the running app made the file, or changed one that an install hook made. */
export function isAppsOwn(pkg: Package, path: string): boolean {
  const isIn = (paths: ReadonlySet<string>): boolean =>
    [path, ...ancestorsOf(path)].some((one) => paths.has(canonicalPath(one)));
  const [first, ...later] = scenesOf(pkg).filter(({ after }) => fileIn(after, path));
  if (!first) return false;
  if (wasRunning(first)) return !isIn(scriptsWrite(pkg).ever);
  const content = fileIn(first.after, path)?.content;
  const changer = later.find(({ after }) => fileIn(after, path)?.content !== content);
  return changer?.journey === 'install' && wasRunning(changer) && !isIn(scriptsWrite(pkg).atStart);
}
