// Runs the hooks in the order in which ADM does, and gives rules the result.
import { APPS_DIR, BASE_DIR, CONTROL_COPY_DIR, INIT_DIR, TEMP_DIR } from '../../adm/folders';
import { JOURNEYS, type Hook, type HookCall, type Journey } from '../../adm/life-cycle';
import { controlFile, controlFolder, isControlScript } from '../../package/control';
import { fact, type Package } from '../../package/package';
import { groupBy } from '../../support/collections';
import { nameOf } from '../../support/paths';
import { homeOf } from '../home';
import { ofType, type Effect, type EffectOf, type Run } from './effects';
import { scriptOf, type Script } from './script';
import { Scope } from './values/scope';
import { HOOK_CWD, UNKNOWN } from './values/value';
import { enterScript, newShell } from './walk/calls';
import { CWD, ERREXIT, setPositional, UMASK } from './walk/context';
import { execute, executeNode } from './walk/interpreter';
import { World } from './walk/world';

const runsOf = (journey: 'install' | 'upgrade' | 'uninstall'): Run[] =>
  JOURNEYS[journey].flatMap((stage) => ('hook' in stage ? { journey, hook: stage.hook, action: stage.action } : []));

/** A reboot has no runs of its own, nor has the stop before a removal: start-stop.sh cannot tell them apart. */
export const RUNS: readonly Run[] = [
  ...runsOf('install'),
  ...runsOf('upgrade'),
  { journey: 'other', hook: 'start-stop.sh' },
  { journey: 'other', hook: 'pre-snapshot-restore.sh' },
  { journey: 'other', hook: 'post-snapshot-restore.sh' },
  ...runsOf('uninstall').filter(({ action }) => !action),
];

export function hookScript({ tree }: Package, hook: Hook): Script | undefined {
  const file = controlFile(tree, hook);
  return file && scriptOf(tree, file);
}

function pathOfHook({ home }: World, { path }: Script, { hook }: Run): string {
  return `${hook === 'pre-install.sh' || hook === 'post-uninstall.sh' ? CONTROL_COPY_DIR : home}/${path}`;
}

function start(world: World, script: Script, run: Run, calledAs = pathOfHook(world, script, run)): void {
  const shell = newShell(script.shebang?.name === 'bash');
  const scope = new Scope();
  const isStatusKnown = run.journey !== 'other' && run.hook !== 'start-stop.sh';
  const fromAdm = {
    APKG_BASE_DIR: BASE_DIR,
    APKG_REPO_DIR: APPS_DIR,
    APKG_PKG_DIR: world.home,
    APKG_PKG_NAME: nameOf(world.home),
    APKG_PKG_STATUS: isStatusKnown ? run.journey : UNKNOWN,
    APKG_TEMP_DIR: TEMP_DIR,
  };
  for (const [name, value] of Object.entries(fromAdm)) {
    scope.set(name, { value, isInherited: true });
    shell.exported.add(name);
  }
  scope.set('0', calledAs);
  scope.set(CWD, run.hook ? HOOK_CWD : UNKNOWN);
  if (script.shebang?.exitsOnError) scope.set(ERREXIT, 'on');
  scope.set(UMASK, '022');
  setPositional(scope, [run.action ?? UNKNOWN]);
  shell.hasUnseenCode = run.hook === undefined;
  // The actions that have runs of their own need not be repeated in the run for every other action.
  if (!run.action) shell.argumentIsNot = RUNS.flatMap(({ hook, action }) => (hook === run.hook && action) || []);
  const circumstances = { run, isConditional: run.journey === 'other', isBackground: false, isTolerated: false };
  const fresh = { user: 'root', isTested: false, feeders: [], captures: false, callers: [], depth: 0 };
  world.startRun(script);
  const { succeeds } = enterScript(script, {
    file: script.path,
    world,
    shell,
    scope,
    execute,
    executeNode,
    ...circumstances,
    ...fresh,
  });
  if (succeeds === false) world.record({ ...circumstances, type: 'fail' });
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
    if (run.journey === 'upgrade' && run.hook === 'post-install.sh') world.replaceHome();
    if (run.journey === 'upgrade' && run.action === 'start') startAgain(world, run);
    else if (script) start(world, script, run);
  }
  const control = controlFolder(tree);
  for (const entry of control === undefined ? [] : tree.children(control)) {
    const script = entry.kind === 'file' && isControlScript(tree, entry.path) ? scriptOf(tree, entry) : undefined;
    if (script && !world.scripts.has(script)) start(world, script, { journey: 'other' });
  }
  return world;
});

/** What a start does at boot, when the script is called through its link in init.d. */
export function effectsAtBoot(pkg: Package, script: Script): readonly Effect[] {
  const world = new World(pkg.tree, homeOf(pkg));
  const link = `${INIT_DIR}/Snn${nameOf(world.home)}`;
  world.links.set(link, `${world.home}/${script.path}`);
  start(world, script, { journey: 'other', hook: 'start-stop.sh', action: 'start' }, link);
  return world.effects;
}

const effectsByRun = fact((pkg) => groupBy(shellOf(pkg).effects, ({ run }) => run));

/** What a hook does on a journey. What start-stop.sh does is the same on each. */
export function effectsIn(pkg: Package, journey: Journey, { hook, action }: HookCall): readonly Effect[] {
  const run = RUNS.find((one) => one.hook === hook && (action ? one.action === action : one.journey === journey));
  return (run && effectsByRun(pkg).get(run)) ?? [];
}

const effectsByType = fact((pkg) => groupBy(shellOf(pkg).effects, ({ type }) => type));

/** The effects of these types, in the order in which they happen. */
export function effectsOf<Type extends Effect['type']>(
  pkg: Package,
  ...types: readonly [Type, ...Type[]]
): EffectOf<Type>[] {
  const candidates = types.length === 1 ? (effectsByType(pkg).get(types[0]) ?? []) : shellOf(pkg).effects;
  return ofType(candidates, ...types);
}

/** The uses of paths in one of these ways. */
export const usesOf = (pkg: Package, ...ways: readonly EffectOf<'use'>['how'][]): EffectOf<'use'>[] =>
  effectsOf(pkg, 'use').filter(({ how }) => ways.includes(how));

/** The scripts that were walked, whether or not a hook leads to them. */
export const walkedScripts = (pkg: Package): Script[] => [...shellOf(pkg).scripts.keys()];
