// The working folders and files that scripts create, and the owner and mode that each ends up with.
import { groupOfUser, ROOT } from '../adm/accounts';
import { isOnDataVolume, isTemporary, shareRootOf, TEMP_DIR, WEB_DIR } from '../adm/folders';
import { fact } from '../package/fact';
import type { Package } from '../package/package';
import { distinctBy, groupBy } from '../support/collections';
import { ancestorsOf, isWithin, nameOf, parentOf } from '../support/paths';
import { applyMode } from './chmod';
import { registeredShare } from './config/values';
import { dockerCommands } from './containers/commands';
import { isCode, isMarker, isPidOrLock, isSecret } from './path-roles';
import { isSecretName } from './secrets/secret';
import type { Effect, EffectOf } from './shell/effects';
import { effectsOf, shellOf } from './shell/life-cycle';
import { isKnown, knownPath, mayEqual, WILDCARD } from './shell/values/value';
import { noteUnchecked } from './unchecked';

export interface Attribute<T> {
  /** Absent where it cannot be known. */
  readonly value?: T;
  readonly setBy?: EffectOf<'attributes'>;
}

export interface Attributes {
  readonly owner: Attribute<string>;
  readonly group: Attribute<string>;
  readonly mode: Attribute<number>;
}

export interface WorkingFile {
  readonly creation: EffectOf<'create'>;
  /** As each of install, upgrade and the rest leaves it, from its creation on. */
  readonly states: readonly Attributes[];
}

/** A path that very many commands touch is left unjudged, which keeps the work linear. */
const MOST_CHANGES = 200;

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

function initial(pkg: Package, { path, kind, user, umask, from, keepsAttributes }: EffectOf<'create'>): Attributes {
  const world = shellOf(pkg);
  const shipped = world.entryAt(path) ?? (keepsAttributes && from !== undefined ? world.entryAt(from) : undefined);
  if (shipped && pkg.origin === 'apk') return { owner: {}, group: {}, mode: { value: shipped.mode & 0o777 } };
  const plainMode = kind === 'folder' ? 0o777 : 0o666;
  if (shipped) {
    const { owner, group, mode = plainMode & ~0o022 } = pkg.settings.attributesOf(shipped.path);
    const name = (account = ROOT): Attribute<string> => ({
      value: account.name || String(account.id),
    });
    return { owner: name(owner), group: name(group), mode: { value: mode } };
  }
  const owner = isKnown(user) ? user : undefined;
  const group = owner === undefined ? undefined : groupOfUser(owner);
  return {
    owner: { value: owner },
    group: { value: group },
    mode: { value: umask === undefined ? undefined : plainMode & ~umask },
  };
}

/** Whether a command on `effect.path` reaches `path`; undefined where it may. */
function reaches(effect: EffectOf<'attributes' | 'remove'>, path: string): boolean | undefined {
  const candidates = effect.recursive || effect.type === 'remove' ? [path, ...ancestorsOf(path)] : [path];
  const isGlob = isKnown(effect.path.replaceAll(WILDCARD, ''));
  const depth = (one: string): number => one.split('/').length;
  const hit = candidates.some((one) => mayEqual(effect.path, one) && (!isGlob || depth(one) === depth(effect.path)));
  return hit && !isGlob ? undefined : hit;
}

function changed(
  before: Attributes,
  change: EffectOf<'attributes'>,
  isCertain: boolean,
  isFolder: boolean,
): Attributes {
  // A sweep over a whole tree that leaves an owner as it was is not the cause of that owner.
  const account = (old: Attribute<string>, value?: string): Attribute<string> =>
    value === undefined || (value === old.value && change.recursive)
      ? old
      : { value: isCertain && isKnown(value) ? value : undefined, setBy: change };
  const mode = (spec: string): Attribute<number> => ({
    value: isCertain ? applyMode(before.mode.value, spec, isFolder) : undefined,
    setBy: change,
  });
  return {
    owner: account(before.owner, change.owner),
    group: account(before.group, change.group),
    mode: change.mode === undefined ? before.mode : mode(change.mode),
  };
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
  const world = shellOf(pkg);
  const order = new Map<Effect, number>(world.effects.map((effect, index) => [effect, index]));
  const indexOf = (effect: Effect): number => order.get(effect) ?? 0;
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
    const later = groups.flat().filter((effect) => indexOf(effect) > indexOf(first));
    const states = statesOf(
      pkg,
      creation,
      later.sort((a, b) => indexOf(a) - indexOf(b)),
    );
    return states ? { creation, states } : [];
  });
});
