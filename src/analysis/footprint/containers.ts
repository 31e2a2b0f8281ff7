// What containers are made from, and what they get of the NAS.
import { canonicalPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import { containersOf } from '../containers';
import type { Located, Setting } from '../containers/specs';
import { pathText } from '../home';
import { isKnown } from '../shell/values/value';
import type { Evidence } from './item';
import { fileName, isTelling, unknownValue } from './wording';

function ofSetting(pkg: Package, { kind, value, at, isReadOnly }: Setting): Evidence {
  if (kind === 'privilege')
    return isKnown(value)
      ? { kind, what: value, at }
      : unknownValue(pkg, at, `a container's ${value.replace(/=.*/s, '')}`);
  if (kind === 'port' && isKnown(value))
    return { kind: 'unknown', what: value, detail: 'published on a port that Docker picks', at };
  if (kind === 'port' || !isTelling(value))
    return unknownValue(pkg, at, `a container's ${kind === 'unread' ? 'settings' : kind}`);
  if (kind === 'unread') return { kind: 'unknown', what: fileName(pkg, value), detail: "a container's settings", at };
  if (kind === 'image') return { kind, what: value, at };
  return { kind, what: pathText(pkg, canonicalPath(value)), detail: isReadOnly ? 'read-only' : 'writable', at };
}

export async function containers(pkg: Package): Promise<Evidence[]> {
  const { published, mounts, settings } = await containersOf(pkg);
  const used = <T extends Located>(all: readonly T[]): T[] => all.filter(({ isUnused }) => !isUnused);
  const ports = used(published).map(({ first, last, protocol, isLoopback, at }): Evidence => ({
    kind: 'port',
    what: `${first}${last === first ? '' : `-${last}`}/${protocol}`,
    detail: isLoopback ? 'published to the NAS alone' : 'published',
    at,
  }));
  const all = [...mounts.map((mount): Setting => ({ ...mount, kind: 'mount', value: mount.source })), ...settings];
  return [...ports, ...used(all).map((setting) => ofSetting(pkg, setting))];
}
