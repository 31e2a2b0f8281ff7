import type { Json } from '../json';
import { limitName } from '../limits';
import { Refusal } from '../refusals';
import { Store } from './store';

export interface Network {
  readonly id: string;
  readonly name: string;
  readonly driver: string;
  readonly isPredefined: boolean;
  readonly subnets: readonly string[];
  readonly labels: Readonly<Record<string, string>>;
  /** The request that made it, which Compose compares with its file. */
  readonly request?: Json;
}

const PREDEFINED = { none: 'null', host: 'host', bridge: 'bridge' };

export class Networks extends Store<Network> {
  /** `endpointsOf` gives the running containers on a network. */
  constructor(readonly endpointsOf: (network: Network) => readonly { readonly id: string; readonly name: string }[]) {
    super('networks');
    for (const [name, driver] of Object.entries(PREDEFINED)) {
      this.add({ id: this.newId(), name, driver, isPredefined: true, subnets: [], labels: {} });
    }
  }

  lookUp(reference: string): Network | undefined {
    return this.named(reference) ?? this.byIdPrefix(reference);
  }

  find(reference: string): Network {
    const network = this.lookUp(reference);
    if (network === undefined) throw new Refusal(404, `network ${reference} not found`);
    return network;
  }

  create(request: Json): Network {
    const name = request.at('Name').text;
    limitName(name);
    if (name.trim() === '') throw new Refusal(400, 'invalid name: name is empty');
    const namesake = this.named(name);
    if (namesake?.isPredefined) throw new Refusal(403, `operation is not permitted on predefined ${name} network`);
    if (namesake) throw new Refusal(409, `network with name ${name} already exists`);

    const subnets = request
      .at('IPAM')
      .at('Config')
      .items.map((pool) => pool.at('Subnet').text);
    const taken = new Set(this.all.flatMap((network) => network.subnets));
    if (subnets.some((subnet) => subnet !== '' && taken.has(subnet))) {
      throw new Refusal(403, 'invalid pool request: Pool overlaps with other one on this address space');
    }
    const driver = request.at('Driver').text || 'bridge';
    const labels = request.at('Labels').textFields;
    return this.add({ id: this.newId(), name, driver, isPredefined: false, subnets, labels, request });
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

  private named(name: string): Network | undefined {
    return this.all.find((network) => network.name === name);
  }
}
