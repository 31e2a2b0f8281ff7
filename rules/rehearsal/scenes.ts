// What the rules about a rehearsal share: the scenes that may be judged, and where a finding sits.
import { CONFIG } from '../../src/adm/layout';
import type { Hook, Journey } from '../../src/adm/life-cycle';
import { canonicalPath } from '../../src/adm/spelling';
import { configOf } from '../../src/analysis/config/document';
import { siteOf } from '../../src/analysis/rehearsed/command-sites';
import { hookScript } from '../../src/analysis/shell/life-cycle';
import type { Package } from '../../src/package/package';
import type { Place } from '../../src/package/place';
import type { RanCommand, Scene } from '../../src/package/rehearsal-record';
import { clip, list, quote } from '../../src/support/wording';

export const REHEARSED =
  'Seen when the hooks run; the order of the hooks is that of the App Central Developer Guide (ADM 4.2.2)';

export const scenesOf = (pkg: Package): readonly Scene[] => pkg.rehearsal?.scenes ?? [];

/** The scenes of this package's own hooks, before any edge of the sandbox. */
export const settledScenes = (pkg: Package): Scene[] =>
  scenesOf(pkg).filter(({ doubt, isOtherVersion }) => doubt === undefined && !isOtherVersion);

/** The scene of a journey at a hook or an action, where the rehearsal got there with nothing in doubt. */
export function sceneAt(pkg: Package, journey: Journey, point: Hook | Scene['action']): Scene | undefined {
  return scenesOf(pkg).find(
    (scene) => scene.journey === journey && (scene.action ?? scene.hook) === point && scene.doubt === undefined,
  );
}

export const scenesBefore = (pkg: Package, scene: Scene): readonly Scene[] =>
  scenesOf(pkg).slice(0, scenesOf(pkg).indexOf(scene));

/** The first of these hooks that the package has, or else its config.json. */
export function inHook(pkg: Package, ...hooks: readonly Hook[]): Place {
  const script = hooks.map((hook) => hookScript(pkg, hook)).find(Boolean);
  return { file: script?.path ?? configOf(pkg)?.path ?? CONFIG };
}

/** The command's own line where that is known, or that of the call to its wrapper, or else its hook. */
export function placeOf(
  pkg: Package,
  { hook, isOtherVersion, commands }: Scene,
  command: RanCommand | undefined,
): Place {
  const site = command && !isOtherVersion ? siteOf(pkg, command) : undefined;
  if (!command || !site) return inHook(pkg, hook);
  const wrapper = site.wrapper();
  if (!wrapper) return site.at;
  const index = commands.findLastIndex(
    ({ line, words }) => line === command.line && words.join() === command.words.join(),
  );
  const call = commands.slice(0, Math.max(index, 0)).findLast(({ words }) => words[0] === wrapper);
  return ((call && siteOf(pkg, call)) || site).at;
}

/** The last command of a scene that has one of these paths among its words. */
export function commandNaming({ commands }: Scene, paths: readonly string[]): RanCommand | undefined {
  const wanted = new Set(paths.map(canonicalPath));
  const isNamed = (word: string): boolean => wanted.has(canonicalPath(word.replace(/\/\*?$/, '')));
  return commands.findLast(
    ({ words: [name = '', ...args] }) => !/^(\[+|test|echo|printf)$/.test(name) && args.some(isNamed),
  );
}

const OCCASIONS: Readonly<Record<Journey, string>> = {
  install: 'In an install',
  reboot: 'At a reboot',
  upgrade: 'In an upgrade',
  uninstall: 'In an uninstall',
};

/** Begins a sentence. */
export const occasionOf = ({ journey, isRepeat }: Scene): string =>
  isRepeat ? 'While the app runs' : OCCASIONS[journey];

export const callOf = ({ hook, action }: Scene): string => (action ? `${hook} ${action}` : hook);

/** A sentence with the last line that a step printed or logged, after a space; or nothing. */
export function lastOutputOf({ step }: Scene): string {
  const line = step?.output?.split('\n').findLast((one) => one.trim() !== '');
  return line ? ` Its last output was ${quote(line.trim().replace(/^\/\S+: line \d+: /, ''))}.` : '';
}

/** Up to three names, and how many more there are. */
export function someOf(names: readonly string[]): string {
  const shown = names.slice(0, 3).map((name) => clip(name, 200));
  return names.length > 3 ? `${shown.join(', ')} and ${names.length - 3} more` : list(shown, 'and');
}

export const hasFailed = ({ step }: Scene): boolean => step?.outcome === 'failed' && Boolean(step.status);
