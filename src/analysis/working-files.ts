// The working folders and files that scripts create, and the owner and mode that each ends up with.
import { isOnDataVolume, isTemporary, shareRootOf, TEMP_DIR, WEB_DIR } from '../adm/folders';
import { fact, type Package } from '../package/package';
import { distinctBy, groupBy } from '../support/collections';
import { ancestorsOf, isWithin, nameOf, parentOf } from '../support/paths';
import { registeredShare } from './config/values';
import { dockerCommands } from './containers/commands';
import { isCode, isMarker, isPidOrLock, isSecret } from './path-roles';
import { asCreated, asShipped, changed, MOST_CHANGES, reaches, type Attributes } from './presence/attributes';
import { isSecretName } from './secrets/secret';
import type { Effect, EffectOf } from './shell/effects';
import { effectsOf, shellOf } from './shell/life-cycle';
import { isKnown, knownPath } from './shell/values/value';
import { noteUnchecked } from './unchecked';

export type { Attributes };

export interface WorkingFile {
  readonly creation: EffectOf<'create'>;
  /** As each of install, upgrade and the rest leaves it, from its creation on. */
  readonly states: readonly Attributes[];
}

function isWorkingPlace(pkg: Package, path: string): boolean {
  const { home } = shellOf(pkg);
  if (!isKnown(path)) return false;
  if (path === shareRootOf(path)) return registeredShare(pkg, nameOf(path)) === undefined;
  if (isOnDataVolume(path)) return ancestorsOf(path).length > 0;
  return (
    path.startsWith(`${WEB_DIR}/`) || (path !== home && isWithin(path, home) && !isWithin(path, `${home}/CONTROL`))
  );
}

/** Mode 766 would open a secret or break a program, so the guideline on working files does not cover these. */
export const isExemptPath = (pkg: Package, path: string): boolean =>
  isPidOrLock(path) || isSecret(pkg, path) || isCode(pkg, path);

const linkFolders = fact((pkg) => {
  const holdsFiles = new Set(effectsOf(pkg, 'create').map(({ path }) => parentOf(path)));
  const holdsLinks = effectsOf(pkg, 'link').map(({ path }) => parentOf(path));
  return new Set(holdsLinks.filter((folder) => !holdsFiles.has(folder)));
});

function isExempt(pkg: Package, { path, content }: EffectOf<'create'>): boolean {
  const settings = content?.text.match(/(?<![\w-])[\w-]+(?="?[ \t]{0,8}[=:][ \t]{0,8}\S)/g) ?? [];
  return isExemptPath(pkg, path) || linkFolders(pkg).has(path) || isMarker(pkg, path) || settings.some(isSecretName);
}

function isNew(pkg: Package, creation: EffectOf<'create'>): boolean {
  const { path, kind, from, keepsAttributes } = creation;
  const world = shellOf(pkg);
  // Writing to a shipped file leaves its owner and mode, and what is restored brings its own.
  if (kind === 'file' && world.entryAt(path)) return false;
  if (from === undefined) return true;
  if (world.entryAt(path) || !isKnown(from) || isTemporary(from)) return false;
  const isBackup = parentOf(from) === parentOf(path) && !world.entryAt(from);
  return keepsAttributes ? world.entryAt(from) !== undefined : !isBackup;
}

function initial(pkg: Package, creation: EffectOf<'create'>): Attributes {
  const [world, { path, from, keepsAttributes }] = [shellOf(pkg), creation];
  const shipped = world.entryAt(path) ?? (keepsAttributes && from !== undefined ? world.entryAt(from) : undefined);
  return shipped ? asShipped(pkg, shipped) : asCreated(creation);
}

/** Undefined where the file is removed again by the hook that made it, or is only kept from one install hook to the other. */
function statesOf(
  pkg: Package,
  creation: EffectOf<'create'>,
  later: readonly EffectOf<'attributes' | 'remove'>[],
): Attributes[] | undefined {
  const states: Attributes[] = [];
  let state = initial(pkg, creation);
  let { journey } = creation.run;
  for (const effect of later) {
    const isReached = reaches(effect, creation.path);
    if (isReached === false) continue;
    if (effect.type === 'remove') {
      const isStash = creation.run.hook === 'pre-install.sh' && effect.run.hook === 'post-install.sh';
      if (isReached && (effect.run === creation.run || isStash)) return undefined;
      continue;
    }
    if (effect.only && effect.only !== creation.kind) continue;
    if (effect.run.journey !== journey) states.push(state);
    journey = effect.run.journey;
    state = changed(state, effect, isReached === true, creation.kind === 'folder');
  }
  return [...states, state];
}

const knownFolders = fact((pkg) => {
  const mounted = dockerCommands(pkg).flatMap(({ options }) => options.all('-v', '--volume'));
  return new Set([
    ...effectsOf(pkg, 'create', 'use').map(({ path }) => parentOf(path)),
    // Docker makes a folder of each source that is missing.
    ...mounted.map(({ value }) => value.replace(/\/?:.*/s, '')).filter((path) => !nameOf(path).includes('.')),
  ]);
});

/** A copy to what the scripts elsewhere treat as a folder fills that folder. */
function withTrueKind(pkg: Package, creation: EffectOf<'create'>): EffectOf<'create'> {
  const isIntoFolder = creation.kind === 'file' && creation.from !== undefined && knownFolders(pkg).has(creation.path);
  return isIntoFolder ? { ...creation, kind: 'folder', keepsAttributes: false } : creation;
}

/** A first install has nothing to restore, so what makes the path then is still to come. */
const madeByFirstInstall = (pkg: Package): EffectOf<'create'>[] =>
  effectsOf(pkg, 'create').filter(
    ({ from = '', isConditional, isTolerated }) => !isWithin(from, TEMP_DIR) || !(isConditional || isTolerated),
  );

const times = fact((pkg) => new Map(shellOf(pkg).effects.map((effect, index) => [effect, index])));
export const timeOf = (pkg: Package, effect: Effect): number => times(pkg).get(effect) ?? 0;

/** The first creation of each path that the guideline on working files covers. */
export const workingCreations = fact((pkg): EffectOf<'create'>[] =>
  distinctBy(madeByFirstInstall(pkg), ({ path }) => path).filter(
    (creation) =>
      creation.run.journey !== 'uninstall' &&
      isWorkingPlace(pkg, creation.path) &&
      isNew(pkg, creation) &&
      !isExempt(pkg, creation),
  ),
);

export const workingFiles = fact((pkg): WorkingFile[] => {
  // Each change is filed under its path, or under the last folder of it that is known.
  const changes = groupBy(effectsOf(pkg, 'attributes', 'remove'), ({ path }) => knownPath(path));
  return workingCreations(pkg).flatMap((first) => {
    const creation = withTrueKind(pkg, first);
    const groups = [creation.path, ...ancestorsOf(creation.path), ''].map((path) => changes.get(path) ?? []);
    if (groups.some(({ length }) => length > MOST_CHANGES)) {
      const cause = `The owner and mode of this path depend on more commands than the limit of ${MOST_CHANGES}`;
      noteUnchecked(pkg.tree, { at: creation.arg.at, cause, advice: 'Set them in fewer commands.' });
      return [];
    }
    const later = groups.flat().filter((effect) => timeOf(pkg, effect) > timeOf(pkg, first));
    later.sort((a, b) => timeOf(pkg, a) - timeOf(pkg, b));
    const states = statesOf(pkg, creation, later);
    return states ? { creation, states } : [];
  });
});
