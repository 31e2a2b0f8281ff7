import { isOnDataVolume, isTemporary, SHARES_DIR, shareSpelling } from '../../../src/adm/folders';
import { containersOf } from '../../../src/analysis/containers';
import { dockerCommands } from '../../../src/analysis/containers/commands';
import { composeFiles } from '../../../src/analysis/containers/compose-files';
import { isNamedForApp, pathText } from '../../../src/analysis/home';
import { isDatabase, isDataName, isTransientName, roleOf } from '../../../src/analysis/path-roles';
import { upgradeOf } from '../../../src/analysis/presence/upgrade';
import type { Effect } from '../../../src/analysis/shell/effects';
import { effectsOf, shellOf } from '../../../src/analysis/shell/life-cycle';
import { extentOf } from '../../../src/analysis/shell/queries';
import { isKnown, knownPath, WILDCARD } from '../../../src/analysis/shell/values/value';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import type { Package } from '../../../src/package/package';
import { distinctBy } from '../../../src/support/collections';
import { PathSet } from '../../../src/support/path-set';
import { isWithin, nameOf, parentOf } from '../../../src/support/paths';
import { LATER_GUIDE } from '../../data/authorities';
import { sh } from '../../data/sample-scripts';

const SETTINGS = /^(?!.*compose).*\.(conf|cfg|ini|json|toml|xml|ya?ml|env|db|sqlite3?)$/;

/** What the install and uninstall hooks do in every upgrade, or whenever the path in question is there. */
function inEachUpgrade(pkg: Package): Effect[] {
  const { before, after } = upgradeOf(pkg);
  const mayHaveLeft = new Set<Effect['run']>();
  return [...before, ...after].filter((effect) => {
    const { run, guard, isConditional } = effect;
    const isSuccess = effect.type === 'leave' && (effect.status?.value ?? '0') === '0';
    if (isSuccess && isConditional && guard?.exists !== false) mayHaveLeft.add(run);
    const isOnlyIfThere =
      guard?.exists === true && !guard.isNested && 'path' in effect && isWithin(effect.path ?? '', guard.path);
    return !run.action && !mayHaveLeft.has(run) && (!isConditional || isOnlyIfThere);
  });
}

function advise({ run }: Effect): string {
  return run.hook === 'pre-uninstall.sh'
    ? 'An upgrade runs pre-uninstall.sh too. Do this only when $APKG_PKG_STATUS is "uninstall", or leave the data to the user.'
    : 'Leave the user\'s data as it is, or do this only when $APKG_PKG_STATUS is "install".';
}

function* wipedVolumes(pkg: Package, certain: ReadonlySet<Effect>): Iterable<Fault> {
  for (const { effect, tool, verb, options } of dockerCommands(pkg)) {
    const wipes =
      tool === 'compose'
        ? verb === 'down' &&
          options.has('-v', '--volumes') &&
          composeFiles(pkg).files.some(({ content }) => /^volumes:/m.test(content.text))
        : verb === 'volume' &&
          /^(rm|remove)$/.test(options.operands[0]?.value ?? '') &&
          options.operands.every(({ value }) => isKnown(value) && !isTransientName(pkg, value));
    if (wipes && certain.has(effect))
      yield {
        at: effect.program.at,
        problem: "Each upgrade removes the containers' volumes here, with the data in them.",
        advice: advise(effect),
      };
  }
}

async function* wipedFiles(pkg: Package, certain: readonly Effect[]): AsyncIterable<Fault> {
  const candidates = certain
    .filter((one) => one.type === 'remove' || one.type === 'create')
    .filter(({ path }) => isOnDataVolume(path) && roleOf(pkg, path) !== 'transient');
  if (candidates.length === 0) return;
  const { before, after } = upgradeOf(pkg);
  const creations = [...before, ...after].filter((effect) => effect.type === 'create');
  const saved = extentOf(creations.flatMap(({ from }) => from ?? []));
  // What the package links, unpacks or copies whole to a path is its own, not the user's.
  const deployed = new Set(
    effectsOf(pkg, 'link', 'edit', 'create')
      .filter(
        (one) =>
          one.type !== 'create' ||
          (one.from !== undefined && (one.kind === 'folder' || !isKnown(one.path) || !shellOf(pkg).entryAt(one.from))),
      )
      .map(({ path }) => shareSpelling(knownPath(path))),
  );
  const mounted = new PathSet((await containersOf(pkg)).mounts.map(({ source }) => source));
  const made = new PathSet(effectsOf(pkg, 'create').map(({ path }) => path));
  const holdsData = (path: string): boolean => {
    const name = nameOf(path);
    if (mounted.reaches(path)) return true;
    // The app's own folder in the Web share is its pages.
    if (isNamedForApp(pkg, name) && !/.\./.test(name)) return shareSpelling(parentOf(path)) !== `${SHARES_DIR}/Web`;
    const isTheApps = made.reaches(path) || path.split('/').some((one) => isNamedForApp(pkg, one));
    return isTheApps && isDataName(name);
  };
  for (const effect of distinctBy(candidates, ({ type, path }) => type + path)) {
    const path = effect.path.replace(`/${WILDCARD}`, '');
    if (!isKnown(path) || saved.overlaps(path)) continue;
    if (effect.type === 'remove') {
      if (!holdsData(path) || deployed.has(shareSpelling(path)) || !(effect.recursive || isDatabase(path))) continue;
      yield {
        at: effect.arg.at,
        problem: `Each upgrade removes ${pathText(pkg, effect.path)}, with all that the user has there.`,
        advice: advise(effect),
      };
    } else if (
      effect.kind === 'file' &&
      !effect.appends &&
      !effect.keepsExisting &&
      SETTINGS.test(nameOf(path)) &&
      !isTemporary(effect.from ?? '')
    ) {
      yield {
        at: effect.arg.at,
        severity: 'notice',
        problem: `Each upgrade writes ${pathText(pkg, path)} anew, so what the user or the app has changed in it is lost.`,
        advice: 'If it is theirs to change, write it only where it is not there yet.',
      };
    }
  }
}

const removing = (line: string): Example => ({ files: { 'CONTROL/pre-uninstall.sh': sh(line) } });

export const wipedData: Rule = {
  id: 'scripts/wiped-data',
  severity: 'warning',
  summary: "Each upgrade removes or overwrites the user's data.",
  why: 'An upgrade runs the old pre-uninstall.sh and both install hooks. Data is what a container mounts, the app’s whole folder, and a folder or database named as data. Logs, caches, what is saved first and what the package itself puts there are accepted. A settings file that is written anew is a notice, since it may be the package’s own.',
  authority: LATER_GUIDE,
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: removing('rm -rf /share/Docker/notes'),
    right: removing('if [ "$APKG_PKG_STATUS" = uninstall ]; then rm -rf /share/Docker/notes; fi'),
  },
  async *check(pkg): AsyncIterable<Fault> {
    if (!shellOf(pkg).isComplete) return;
    const certain = inEachUpgrade(pkg);
    yield* wipedVolumes(pkg, new Set(certain));
    yield* wipedFiles(pkg, certain);
  },
};
