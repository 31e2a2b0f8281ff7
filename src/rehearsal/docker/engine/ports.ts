import { groupBy } from '../../../support/collections';
import type { Json } from '../json';
import { Refusal } from '../refusals';

export interface Binding {
  /** The container's side, such as "80/tcp". */
  readonly inner: string;
  readonly protocol: string;
  /** Empty for every address. */
  readonly address: string;
  /** Absent where Docker picks it. */
  readonly port?: number;
}

export function bindingsOf(hostConfig: Json): Binding[] {
  return hostConfig.at('PortBindings').entries.flatMap(([key, hosts]) => {
    const [number = '', protocol = 'tcp'] = key.split('/');
    const inner = `${portNumber(number)}/${protocol.slice(0, 4)}`;
    return hosts.items.map((host) => {
      const [first = 0, last = first] = host.at('HostPort').text.split('-').map(portNumber);
      const port = first === last && first !== 0 ? first : undefined;
      return { inner, protocol, address: host.at('HostIp').text, port };
    });
  });
}

function portNumber(text: string): number {
  if (!/^\d*$/.test(text) || Number(text) > 65535) throw new Refusal(400, `invalid port specification: "${text}"`);
  return Number(text);
}

/** The first of `wanted` that cannot be had, beside `held` and the rest of `wanted`. */
export function firstTaken(wanted: readonly Binding[], held: readonly Binding[]): Binding | undefined {
  const chosen = [...held, ...wanted].filter(({ port }) => port !== undefined);
  for (const rivals of groupBy(chosen, ({ port, protocol }) => `${port ?? 0}/${protocol}`).values()) {
    const taken = new Set<string>();
    for (const binding of rivals) {
      const { takes, needsFree } = claimOf(binding.address);
      if (needsFree.some((claim) => taken.has(claim))) return binding;
      for (const claim of takes) taken.add(claim);
    }
  }
  return undefined;
}

/** One address collides with itself and with its family's wildcard; the wildcard, with any address of the family. */
function claimOf(address: string): { takes: string[]; needsFree: string[] } {
  const family = address.includes(':') ? 'IPv6' : 'IPv4';
  const isWildcard = ['', '0.0.0.0', '::'].includes(address);
  return isWildcard
    ? { takes: [`all ${family}`, `some ${family}`], needsFree: [`some ${family}`] }
    : { takes: [address, `some ${family}`], needsFree: [address, `all ${family}`] };
}
