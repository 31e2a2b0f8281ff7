// The owner, group and mode of a path, and what commands make of them.
import { groupOfUser, ROOT } from '../../adm/accounts';
import type { Entry } from '../../package/entry';
import type { Package } from '../../package/package';
import { ancestorsOf } from '../../support/paths';
import { applyMode } from '../chmod';
import type { EffectOf } from '../shell/effects';
import { isKnown, mayEqual, WILDCARD } from '../shell/values/value';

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

/** A path that very many commands touch is left unjudged, which keeps the work linear. */
export const MOST_CHANGES = 200;

const plainMode = (kind: Entry['kind']): number => (kind === 'folder' ? 0o777 : 0o666);

export function asShipped(pkg: Package, { path, kind, mode: packedMode }: Entry): Attributes {
  if (pkg.origin === 'apk') return { owner: {}, group: {}, mode: { value: packedMode & 0o777 } };
  const { owner, group, mode = plainMode(kind) & ~0o022 } = pkg.settings.attributesOf(path);
  const name = (account = ROOT): Attribute<string> => ({ value: account.name || String(account.id) });
  return { owner: name(owner), group: name(group), mode: { value: mode } };
}

export function asCreated({ kind, user, umask }: EffectOf<'create'>): Attributes {
  const owner = isKnown(user) ? user : undefined;
  return {
    owner: { value: owner },
    group: { value: owner === undefined ? undefined : groupOfUser(owner) },
    mode: { value: umask === undefined ? undefined : plainMode(kind) & ~umask },
  };
}

/** Whether a command on `effect.path` reaches `path`; undefined where it may. */
export function reaches(effect: EffectOf<'attributes' | 'remove'>, path: string): boolean | undefined {
  const candidates = effect.recursive || effect.type === 'remove' ? [path, ...ancestorsOf(path)] : [path];
  const isGlob = isKnown(effect.path.replaceAll(WILDCARD, ''));
  const depth = (one: string): number => one.split('/').length;
  const hit = candidates.some((one) => mayEqual(effect.path, one) && (!isGlob || depth(one) === depth(effect.path)));
  return hit && !isGlob ? undefined : hit;
}

export function changed(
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
