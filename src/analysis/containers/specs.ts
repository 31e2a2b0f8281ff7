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
export interface Setting extends Omit<Located, 'isCertain'> {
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

/** A port or a mount in its short spelling, and where that is written. */
export type Spec = Located & Pick<Mount, 'user' | 'isBrief'> & { readonly value: string };

/** [ADDRESS:]HOST:CONTAINER[/PROTOCOL]. A host's side that is not known, or is left to Docker, gives a setting. */
export function portIn({ value, ...where }: Spec, usesHostNetwork: boolean): Partial<Containers> {
  const [ports = '', protocol = 'tcp'] = value.toLowerCase().split('/');
  const parts = ports.split(':');
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(parts.at(-2) ?? '') ?? [];
  if (!first || (protocol !== 'tcp' && protocol !== 'udp'))
    return usesHostNetwork ? {} : { settings: [{ ...where, kind: 'port', value }] };
  // For a range on the host and one port in the container, Docker takes any one that is free.
  const isPool = first !== last && /^\d+$/.test(parts.at(-1) ?? '');
  const isLoopback = /^(127\.|\[?::1\b)/.test(ports);
  const port: Published = { ...where, first: Number(first), last: Number(last), protocol, isLoopback };
  if (usesHostNetwork) return { discarded: [{ ...port, target: value.replace(/^.*:|\/.*/gs, '') }] };
  return { published: [{ ...port, isCertain: where.isCertain && !isPool }] };
}

/** SOURCE:TARGET[:OPTIONS]. A bare name is a volume of Docker's. A source that is not wholly known gives a setting. */
export function mountIn({ value, ...where }: Spec, resolve: (path: string) => string): Partial<Containers> {
  const [written = '', target, options = ''] = value.split(':');
  const isPath = isKnown(written.charAt(0)) ? /^[/.~]/.test(written) && target !== undefined : true;
  if (!isPath) return {};
  const [source, isReadOnly] = [resolve(written.replace(/^~/, UNKNOWN)), options.split(',').includes('ro')];
  if (/^[/.]/.test(written) && isKnown(source)) return { mounts: [{ ...where, source, isReadOnly }] };
  return { settings: [{ ...where, kind: 'mount', value: source, isReadOnly }] };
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
