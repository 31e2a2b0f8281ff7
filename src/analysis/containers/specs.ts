// Docker's short spellings for a published port and a mount.
import type { Protocol } from '../../adm/ports';
import type { Place } from '../../package/place';
import { isKnown, UNKNOWN } from '../shell/values/value';

export interface Located {
  readonly at: Place;
  /** False where the container may never be started like this, so that no error can rest on it. */
  readonly isCertain: boolean;
  /** It stands in a script or a Compose file that no hook is seen to use. */
  readonly isUnused?: boolean;
  /** It stands in a Compose file that a script changes. */
  readonly mayBeEdited?: boolean;
}

export interface Published extends Located {
  /** The host's side: a range, in which `first` and `last` are mostly the same. */
  readonly first: number;
  readonly last: number;
  readonly protocol: Protocol;
  readonly isLoopback: boolean;
}

export interface Mount extends Located {
  /** An absolute path on the NAS. */
  readonly source: string;
  readonly isReadOnly: boolean;
  /** The account that the container is told to run as, without its group. */
  readonly user?: string;
  /** The container does one job and is removed. */
  readonly isBrief?: boolean;
}

/** A port that a container on the host's network is told to publish, to no effect. */
export interface Discarded extends Published {
  /** The container's side, as it is written. */
  readonly target: string;
}

export interface MemoryLimit extends Located {
  /** The option or the key, as it is written. */
  readonly name: string;
  readonly value: string;
}

/** Where Compose stops reading a file. */
export interface ComposeFlaw extends Located {
  readonly cause: string;
  readonly advice: string;
}

/** What is given to a container beside the ports and mounts that rules can judge. Its value may be partly unknown. */
export interface Setting extends Located {
  /** "unread" is something that may stand for any more settings. */
  readonly kind: 'image' | 'privilege' | 'port' | 'mount' | 'unread';
  readonly value: string;
  readonly isReadOnly?: boolean;
}

export interface Containers {
  /** How many are created to stay. */
  readonly count: number;
  readonly published: readonly Published[];
  readonly discarded: readonly Discarded[];
  readonly mounts: readonly Mount[];
  readonly memoryLimits: readonly MemoryLimit[];
  readonly flaws: readonly ComposeFlaw[];
  readonly settings: readonly Setting[];
  /** Some container shares the host's network, or publishes ports that cannot be known. */
  readonly mayUseOtherPorts: boolean;
}

/** The drivers of networks that give a container its own address on the LAN. */
export const OWN_ADDRESS_DRIVER = /(^|=)(macvlan|ipvlan)$/;

/** [ADDRESS:]HOST:CONTAINER[/PROTOCOL]. With no host's side, Docker picks a free port itself. */
export function parsePublished(spec: string, where: Located): Published | undefined {
  const [ports = '', protocol = 'tcp'] = spec.toLowerCase().split('/');
  const parts = ports.split(':');
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(parts.at(-2) ?? '') ?? [];
  if (!first || (protocol !== 'tcp' && protocol !== 'udp')) return undefined;
  // For a range on the host and one port in the container, Docker takes any one that is free.
  const isPool = first !== last && /^\d+$/.test(parts.at(-1) ?? '');
  const isLoopback = /^(127\.|\[?::1\b)/.test(ports);
  return {
    ...where,
    isCertain: where.isCertain && !isPool,
    first: Number(first),
    last: Number(last),
    protocol,
    isLoopback,
  };
}

/** SOURCE:TARGET[:OPTIONS]. `resolve` makes a path absolute; a bare name is a volume of Docker's, not a path. */
export function parseMount(
  spec: string,
  where: Omit<Mount, 'source' | 'isReadOnly'>,
  resolve: (path: string) => string,
): Mount | undefined {
  const [source = '', target, options = ''] = spec.split(':');
  if (target === undefined || !/^[/.]/.test(source) || !isKnown(resolve(source))) return undefined;
  return { ...where, source: resolve(source), isReadOnly: options.split(',').includes('ro') };
}

/** A port whose side on the NAS is not known, or is left to Docker. */
export function unknownPort(spec: string, where: Located): Setting[] {
  return parsePublished(spec, where) ? [] : [{ ...where, kind: 'port', value: spec }];
}

/** A mount whose source is not wholly known. */
export function unknownMount(spec: string, where: Located, resolve: (path: string) => string): Setting[] {
  const [source = '', target, options = ''] = spec.split(':');
  const isPath = isKnown(source.charAt(0)) ? /^[/.~]/.test(source) && target !== undefined : true;
  if (!isPath || parseMount(spec, where, resolve)) return [];
  const value = resolve(source.replace(/^~/, UNKNOWN));
  return [{ ...where, kind: 'mount', value, isReadOnly: options.split(',').includes('ro') }];
}

export function parseDiscarded(spec: string, where: Located): Discarded | undefined {
  const published = parsePublished(spec, where);
  return published && { ...published, target: spec.replace(/^.*:|\/.*/gs, '') };
}

export function merged(all: readonly Partial<Containers>[]): Containers {
  return {
    count: all.reduce((sum, { count = 0 }) => sum + count, 0),
    published: all.flatMap(({ published = [] }) => published),
    discarded: all.flatMap(({ discarded = [] }) => discarded),
    mounts: all.flatMap(({ mounts = [] }) => mounts),
    memoryLimits: all.flatMap(({ memoryLimits = [] }) => memoryLimits),
    flaws: all.flatMap(({ flaws = [] }) => flaws),
    settings: all.flatMap(({ settings = [] }) => settings),
    mayUseOtherPorts: all.some(({ mayUseOtherPorts }) => mayUseOtherPorts),
  };
}
