import type { Json } from '../json';
import { limitItems, limitName, Refusal, refuse } from '../refusals';
import { Store } from './store';
import { contains, nthAddress, overlap, parseSubnet, type Subnet } from './subnets';

interface Pool {
  readonly subnet: Subnet;
  /** Empty where Docker picks it. */
  readonly gateway: string;
  /** Only a part of the subnet is handed out. */
  readonly hasRange: boolean;
}

export interface Network {
  readonly id: string;
  readonly name: string;
  readonly driver: string;
  readonly isPredefined: boolean;
  /** Empty where Docker picks the subnet. */
  readonly pools: readonly Pool[];
  readonly labels: Readonly<Record<string, string>>;
  /** The request that made it, which Compose compares with its file. */
  readonly request?: Json;
}

const PREDEFINED = { none: 'null', host: 'host', bridge: 'bridge' };

const poolAt = (address: string): Pool => ({
  subnet: { address, bits: 16, family: 'ipv4' },
  gateway: '',
  hasRange: false,
});
const [BRIDGE_POOL, PICKED_POOL] = [poolAt('172.17.0.0'), poolAt('172.18.0.0')];

/** The IPv4 subnet from which a network's containers get their addresses. */
export function addressingOf({ pools }: Network): { subnet: Subnet; gateway: string } {
  const { subnet, gateway } = pools.find((pool) => pool.subnet.family === 'ipv4') ?? PICKED_POOL;
  return { subnet, gateway: gateway || nthAddress(subnet, 1) };
}

function poolsOf(request: Json): Pool[] {
  const invalid = (problem: string): Refusal => new Refusal(400, `invalid network config:\n${problem}`);
  const configs = request.at('IPAM', 'Config').items;
  return configs.flatMap((config) => {
    const [text, gateway] = [config.at('Subnet').text, config.at('Gateway').text];
    if (text === '') return [];
    const subnet = parseSubnet(text);
    if (subnet === undefined) throw invalid(`invalid subnet ${text}: invalid CIDR block notation`);
    if (subnet.family === 'ipv6' && !request.at('EnableIPv6').isTrue) return [];
    if (gateway !== '' && !contains(subnet, gateway)) {
      throw invalid(`invalid gateway ${gateway}: parent subnet ${text} doesn't contain this address`);
    }
    return { subnet, gateway, hasRange: config.at('IPRange').text !== '' };
  });
}

export class Networks extends Store<Network> {
  /** `endpointsOf` gives the running containers on a network. */
  constructor(readonly endpointsOf: (network: Network) => readonly { readonly id: string; readonly name: string }[]) {
    super('networks');
    for (const [name, driver] of Object.entries(PREDEFINED)) {
      const pools = name === 'bridge' ? [BRIDGE_POOL] : [];
      this.add({ id: this.newId(), name, driver, isPredefined: true, pools, labels: {} });
    }
  }

  lookUp(reference: string): Network | undefined {
    return this.named(reference) ?? this.byIdPrefix(reference);
  }

  find(reference: string): Network {
    return this.lookUp(reference) ?? refuse(404, `network ${reference} not found`);
  }

  create(request: Json): Network {
    const name = request.at('Name').text;
    limitName(name);
    if (name.trim() === '') throw new Refusal(400, 'invalid name: name is empty');
    const namesake = this.named(name);
    if (namesake?.isPredefined) throw new Refusal(403, `operation is not permitted on predefined ${name} network`);
    if (namesake) throw new Refusal(409, `network with name ${name} already exists`);

    const driver = request.at('Driver').text || 'bridge';
    const pools = poolsOf(request);
    limitItems(pools.length + this.all.flatMap((other) => other.pools).length, 'subnets');
    // Networks may share a subnet where each hands out a range of it, but two bridges never.
    const collides = ({ subnet, hasRange }: Pool, other: Network): boolean =>
      (!hasRange || (driver === 'bridge' && other.driver === 'bridge')) &&
      other.pools.some((pool) => overlap(pool.subnet, subnet));
    if (pools.some((pool) => this.all.some((other) => collides(pool, other)))) {
      throw new Refusal(403, 'invalid pool request: Pool overlaps with other one on this address space');
    }
    const labels = request.at('Labels').textFields;
    return this.add({ id: this.newId(), name, driver, isPredefined: false, pools, labels, request });
  }

  remove(network: Network): void {
    if (network.isPredefined) throw new Refusal(403, `${network.name} is a pre-defined network and cannot be removed`);
    const endpoints = this.endpointsOf(network).map(({ name }) => `name:"${name}"`);
    if (endpoints.length > 0) {
      const problem = `network ${network.name} has active endpoints (${endpoints.join(', ')})`;
      throw new Refusal(403, `error while removing network: ${problem}`);
    }
    this.delete(network);
  }
}
