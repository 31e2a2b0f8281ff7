// What containers are made from, and what they get of the NAS.
import { canonicalPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import { containersOf } from '../containers';
import type { Located, Published, Setting } from '../containers/specs';
import { pathText } from '../home';
import { isKnown } from '../shell/values/value';
import { fileName, isTelling, unknown, unknownValue } from './facts';
import type { Evidence } from './item';

export function ofSetting(pkg: Package, setting: Pick<Setting, 'kind' | 'value' | 'at' | 'isReadOnly'>): Evidence {
  const { kind, value, at, isReadOnly } = setting;
  const notKnown = (name: string): Evidence => unknownValue(pkg, at, `a container's ${name}`);
  switch (kind) {
    case 'privilege':
      return isKnown(value) ? { kind, what: value, at } : notKnown(value.replace(/=.*/s, ''));
    case 'port':
      return isKnown(value) ? unknown(value, 'published on a port that Docker picks', at) : notKnown(kind);
    case 'image':
      return isTelling(value) ? { kind, what: value, at } : notKnown(kind);
    case 'mount': {
      const detail = isReadOnly ? 'read-only' : 'writable';
      return isTelling(value) ? { kind, what: pathText(pkg, canonicalPath(value)), detail, at } : notKnown(kind);
    }
    case 'unread':
      return isTelling(value) ? unknown(fileName(pkg, value), "a container's settings", at) : notKnown('settings');
  }
}

export const ofPublished = ({ first, last, protocol, isLoopback, at }: Omit<Published, 'isCertain'>): Evidence => ({
  kind: 'port',
  what: `${first}${last === first ? '' : `-${last}`}/${protocol}`,
  detail: isLoopback ? 'published to the NAS alone' : 'published',
  at,
});

function asUsed({ isUnused, mayBeEdited }: Omit<Located, 'isCertain'>, evidence: Evidence): Evidence[] {
  if (isUnused) return [];
  const isInDoubt = mayBeEdited && evidence.kind !== 'unknown';
  return isInDoubt ? [evidence, { ...evidence, detail: 'in a file that a script changes' }] : [evidence];
}

export async function containers(pkg: Package): Promise<Evidence[]> {
  const { published, mounts, settings } = await containersOf(pkg);
  const all = [...mounts.map((mount): Setting => ({ ...mount, kind: 'mount', value: mount.source })), ...settings];
  return [
    ...published.flatMap((port) => asUsed(port, ofPublished(port))),
    ...all.flatMap((setting) => asUsed(setting, ofSetting(pkg, setting))),
  ];
}
