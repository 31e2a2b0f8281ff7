// Runs the hooks in the order in which ADM does, and gives rules the result.
import { controlEntry, controlFolder, isControlScript, type Hook } from '../../package/control';
import type { Package } from '../../package/package';
import { generalText } from '../config/document';
import { groupBy } from '../distinct';
import { fact } from '../fact';
import { APPS_DIR, homeOf, TEMP_DIR } from '../nas';
import { enterScript, newShell } from './calls';
import { CWD, setPositional, UMASK } from './context';
import type { Effect, EffectOf, Run } from './effects';
import { execute, executeNode } from './interpreter';
import { Scope } from './scope';
import { scriptOf, type Script } from './script';
import { UNKNOWN } from './value';
import { World } from './world';

const RUNS: readonly Run[] = [
  { journey: 'install', hook: 'pre-install.sh' },
  { journey: 'install', hook: 'post-install.sh' },
  { journey: 'install', hook: 'start-stop.sh', action: 'start' },
  { journey: 'upgrade', hook: 'start-stop.sh', action: 'stop' },
  { journey: 'upgrade', hook: 'pre-uninstall.sh' },
  { journey: 'upgrade', hook: 'pre-install.sh' },
  { journey: 'upgrade', hook: 'post-install.sh' },
  { journey: 'upgrade', hook: 'start-stop.sh', action: 'start' },
  { journey: 'other', hook: 'start-stop.sh' },
  { journey: 'other', hook: 'pre-snapshot-restore.sh' },
  { journey: 'other', hook: 'post-snapshot-restore.sh' },
  { journey: 'uninstall', hook: 'pre-uninstall.sh' },
  { journey: 'uninstall', hook: 'post-uninstall.sh' },
];

export function hookScript({ tree }: Package, hook: Hook): Script | undefined {
  const entry = controlEntry(tree, hook);
  const file = entry && tree.file(entry.path);
  return file && scriptOf(tree, file);
}

function start(pkg: Package, world: World, script: Script, run: Run): void {
  const shell = newShell(script.shebang?.name === 'bash');
  const scope = new Scope();
  const isStatusKnown = run.journey !== 'other' && run.hook !== 'start-stop.sh';
  const fromAdm = {
    APKG_BASE_DIR: '/usr/local',
    APKG_REPO_DIR: APPS_DIR,
    APKG_PKG_DIR: world.home,
    APKG_PKG_NAME: generalText(pkg, 'package') ?? 'PACKAGE',
    APKG_PKG_STATUS: isStatusKnown ? run.journey : UNKNOWN,
    APKG_TEMP_DIR: TEMP_DIR,
  };
  for (const [name, value] of Object.entries(fromAdm)) {
    scope.set(name, { value, isInherited: true });
    shell.exported.add(name);
  }
  scope.set('0', `${world.home}/${script.path}`);
  scope.set(CWD, UNKNOWN);
  scope.set(UMASK, '022');
  setPositional(scope, [run.action ?? UNKNOWN]);
  shell.hasUnseenCode = run.hook === undefined;
  const circumstances = { run, isConditional: run.journey === 'other', isBackground: false, isTolerated: false };
  const fresh = { user: 'root', feeders: [], captures: false, callers: [], depth: 0 };
  world.startRun(script);
  enterScript(script, {
    file: script.path,
    world,
    shell,
    scope,
    execute,
    executeNode,
    ...circumstances,
    ...fresh,
  });
}

/** The start after an upgrade does what the first one did. Only the owners and modes that it sets anew matter. */
function startAgain(world: World, run: Run): void {
  const changes = world.effects.filter((effect) => effect.type === 'attributes' && effect.run.action === 'start');
  for (const change of changes) world.record({ ...change, run });
}

/** What CONTROL's scripts do, with all that they source or run from the package. */
export const shellOf = fact((pkg): World => {
  const { tree } = pkg;
  const world = new World(tree, homeOf(pkg));
  for (const run of RUNS) {
    const script = run.hook && hookScript(pkg, run.hook);
    if (run.journey === 'upgrade' && run.action === 'start') startAgain(world, run);
    else if (script) start(pkg, world, script, run);
  }
  const control = controlFolder(tree);
  for (const entry of control === undefined ? [] : tree.children(control)) {
    const script = entry.kind === 'file' && isControlScript(tree, entry.path) ? scriptOf(tree, entry) : undefined;
    if (script && !world.scripts.has(script)) start(pkg, world, script, { journey: 'other' });
  }
  return world;
});

const effectsByType = fact((pkg) => groupBy(shellOf(pkg).effects, ({ type }) => type));

/** The effects of these types, in the order in which they happen. */
export function effectsOf<Type extends Effect['type']>(
  pkg: Package,
  ...types: readonly [Type, ...Type[]]
): EffectOf<Type>[] {
  const wanted: readonly string[] = types;
  const candidates = types.length === 1 ? (effectsByType(pkg).get(types[0]) ?? []) : shellOf(pkg).effects;
  return candidates.filter((effect): effect is EffectOf<Type> => wanted.includes(effect.type));
}
