import { isRunning } from '../engine/container';
import { refuseBadAddresses } from '../engine/endpoints';
import type { Engine } from '../engine/engine';
import { addressingOf, type Network } from '../engine/networks';
import { Json } from '../json';
import { Refusal } from '../refusals';
import { filtered, type Filters, flagFilter, labelFilters, patternFilter } from './filters';
import { NO_CONTENT, ok, type Routes } from './route';

function isUnused(engine: Engine, network: Network): boolean {
  return !network.isPredefined && engine.networks.endpointsOf(network).length === 0;
}

function filtersFor(engine: Engine): Filters<Network> {
  return {
    ...labelFilters(({ labels }) => labels),
    name: patternFilter(({ name }) => [name]),
    id: patternFilter(({ id }) => [id]),
    driver: (driver) => (network) => network.driver === driver,
    type: (type) => (network) => network.isPredefined === (type === 'builtin'),
    dangling: flagFilter((network) => isUnused(engine, network)),
  };
}

function viewOf(engine: Engine, network: Network): object {
  const request = network.request ?? new Json({});
  const { subnet, gateway } = addressingOf(network);
  const main = { Subnet: `${subnet.address}/${subnet.bits}`, Gateway: gateway };
  const pools = request
    .at('IPAM', 'Config')
    .items.map((pool) => ({ ...pool.fields, ...(pool.at('Subnet').text === main.Subnet && main) }));
  return {
    Name: network.name,
    Id: network.id,
    Created: new Date(0).toISOString(),
    Scope: 'local',
    Driver: network.driver,
    EnableIPv6: request.at('EnableIPv6').isTrue,
    IPAM: {
      Driver: 'default',
      Config: pools.length > 0 ? pools : [main],
    },
    Internal: request.at('Internal').isTrue,
    Attachable: request.at('Attachable').isTrue,
    Containers: Object.fromEntries(engine.networks.endpointsOf(network).map(({ id, name }) => [id, { Name: name }])),
    Options: request.at('Options').textFields,
    Labels: network.labels,
  };
}

export const NETWORK_ROUTES: Routes = {
  'GET /networks': ({ engine, query }) =>
    ok(filtered(engine.networks.all, query, filtersFor(engine)).map((network) => viewOf(engine, network))),
  'POST /networks/create': ({ engine, body }) => ({
    status: 201,
    body: { Id: engine.networks.create(body).id, Warning: '' },
  }),
  'POST /networks/prune': ({ engine, query }) => {
    const unused = filtered(engine.networks.all, query, filtersFor(engine)).filter((one) => isUnused(engine, one));
    for (const network of unused) engine.networks.remove(network);
    return ok({ NetworksDeleted: unused.map(({ name }) => name) });
  },
  'GET /networks/{id}': ({ engine, id }) => ok(viewOf(engine, engine.findNetwork(id))),
  'DELETE /networks/{id}': ({ engine, id }) => {
    engine.networks.remove(engine.networks.find(id));
    return NO_CONTENT;
  },
  'POST /networks/{id}/connect': ({ engine, id, body }) => {
    const container = engine.findNeighbour(body.at('Container').text);
    const { name } = engine.findNetwork(id);
    if (container.networks.has(name) && isRunning(container)) {
      throw new Refusal(403, `endpoint with name ${container.name} already exists in network ${name}`);
    }
    refuseBadAddresses(engine, [[name, body.at('EndpointConfig')]]);
    engine.containers.needRoomFor({ networks: 1 });
    container.networks.set(name, body.at('EndpointConfig'));
    return ok();
  },
  'POST /networks/{id}/disconnect': ({ engine, id, body }) => {
    const container = engine.findNeighbour(body.at('Container').text);
    const { name } = engine.findNetwork(id);
    if (container.networks.delete(name)) return ok();
    throw new Refusal(500, `container ${container.id} is not connected to the network ${name}`);
  },
};
