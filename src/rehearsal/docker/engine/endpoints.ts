// How a container may join networks and other containers: what Docker refuses when it is made, and when it starts.
import { isIP } from 'node:net';
import type { Json } from '../json';
import { Refusal } from '../refusals';
import { type Container, isRunning } from './container';
import type { Engine } from './engine';
import { contains } from './subnets';

const SHARING = 'container:';
export const NETWORKING = 'failed to set up container networking';
const HOST_AND_LINKS = "host type networking can't be used with links. This would result in undefined behavior";

const isPredefined = (network: string): boolean => ['', 'default', 'bridge', 'host', 'none'].includes(network);
const modeOf = (request: Json): string => request.at('HostConfig', 'NetworkMode').text;
const conflict = (problem: string): Refusal => new Refusal(400, `conflicting options: ${problem}`);

/** The X of `--network container:X`. */
export function sharedFrom(request: Json): string | undefined {
  return modeOf(request).startsWith(SHARING) ? modeOf(request).slice(SHARING.length) : undefined;
}

export function refuseConflictingOptions(request: Json): void {
  const host = request.at('HostConfig');
  const has = (key: string): boolean => host.at(key).items.length > 0;
  if (modeOf(request) === 'host' && has('Links')) throw conflict(HOST_AND_LINKS);
  if (sharedFrom(request) === undefined) return;
  if (sharedFrom(request) === '') {
    throw new Refusal(400, 'invalid network mode: invalid container format container:<name|id>');
  }
  const [problem] =
    Object.entries({
      'hostname and the network mode': request.at('Hostname').text !== '',
      "container type network can't be used with links. This would result in undefined behavior": has('Links'),
      'dns and the network mode': has('Dns'),
      'custom host-to-IP mapping and the network mode': has('ExtraHosts'),
      'port publishing and the container type network mode':
        host.at('PortBindings').entries.length > 0 || host.at('PublishAllPorts').isTrue,
      'port exposing and the container type network mode': request.at('ExposedPorts').entries.length > 0,
    }).find(([, isAsked]) => isAsked) ?? [];
  if (problem) throw conflict(problem);
}

/** The containers that `--link` names. On a network of the user's own a link is only a name, which nothing checks. */
export function linkedBy(engine: Engine, request: Json): Container[] {
  if (!isPredefined(modeOf(request))) return [];
  return request.at('HostConfig', 'Links').texts.map((link) => {
    const name = link.split(':')[0] ?? '';
    const linked = engine.containers.lookUp(name);
    if (linked?.networks.has('host')) throw conflict(HOST_AND_LINKS);
    if (linked) return linked;
    engine.doubtAbsenceOf(`The container "${name}"`);
    throw new Refusal(400, `could not get container for ${name}: No such container: ${name}`);
  });
}

const fixedAddresses = (endpoint: Json): string[] =>
  ['IPv4Address', 'IPv6Address'].map((key) => endpoint.at('IPAMConfig').at(key).text).filter(Boolean);

function addressFault(engine: Engine, name: string, address: string): string | undefined {
  if (isPredefined(name)) return 'user specified IP address is supported on user defined networks only';
  if (isIP(address) === 0) return `invalid IPv${address.includes(':') ? 6 : 4} address: ${address}`;
  const pools = engine.networks.lookUp(name)?.pools;
  if (pools === undefined || pools.some(({ subnet }) => contains(subnet, address))) return undefined;
  return pools.length > 0
    ? `no configured subnet or ip-range contain the IP address ${address}`
    : 'user specified IP address is supported only when connecting to networks with user configured subnets';
}

/** A network that is not there yet is passed over. */
export function refuseBadAddresses(engine: Engine, endpoints: Iterable<readonly [network: string, Json]>): void {
  for (const [name, endpoint] of endpoints) {
    const fault = fixedAddresses(endpoint)
      .map((address) => addressFault(engine, name, address))
      .find(Boolean);
    if (fault) throw new Refusal(400, `invalid config for network ${name}: invalid endpoint settings:\n${fault}`);
  }
}

function refuseUnlessUp(engine: Engine, needed: Container, refusal: Refusal): void {
  if (isRunning(needed)) return;
  if (needed.isTakenToHaveEnded) engine.noteEdge(`It needs the container ${needed.name} running, and no image is run`);
  throw refusal;
}

function refuseStoppedNeighbours(engine: Engine, { name, request, links, networkOwner }: Container): void {
  for (const linked of links.filter((one) => engine.containers.has(one))) {
    const refusal = new Refusal(
      500,
      `Cannot link to a non running container: /${linked.name} AS /${name}/${linked.name}`,
    );
    refuseUnlessUp(engine, linked, refusal);
  }
  const reference = networkOwner?.id ?? sharedFrom(request);
  if (reference === undefined) return;
  const owner = engine.containers.lookUp(reference);
  if (owner === undefined) {
    engine.doubtAbsenceOf(`The container "${reference}"`);
    throw new Refusal(500, `joining network namespace of container: No such container: ${reference}`);
  }
  const problem = `cannot join network namespace of a non running container: container ${owner.name} is ${owner.status}`;
  refuseUnlessUp(engine, owner, new Refusal(409, problem));
}

/** For a container that is about to start. */
export function refuseUnjoinable(engine: Engine, container: Container): void {
  refuseStoppedNeighbours(engine, container);
  for (const [name, endpoint] of container.networks) {
    if (!engine.networks.lookUp(name)) {
      engine.doubtAbsenceOf(`The network "${name}"`);
      throw new Refusal(404, `${NETWORKING}: network ${name} not found`);
    }
    refuseBadAddresses(engine, [[name, endpoint]]);
    const taken = engine.running.flatMap(({ networks }) => networks.get(name) ?? []).flatMap(fixedAddresses);
    if (fixedAddresses(endpoint).some((address) => taken.includes(address))) {
      throw new Refusal(403, `${NETWORKING}: Address already in use`);
    }
  }
}
