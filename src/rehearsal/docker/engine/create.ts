import { distinctBy } from '../../../support/collections';
import { Json } from '../json';
import { limitItems, limitName, Refusal } from '../refusals';
import { refuseUnknownCapabilities } from './capabilities';
import { currentSpelling } from './compose';
import { type Container, restartPolicyOf } from './container';
import { linkedBy, refuseBadAddresses, refuseConflictingOptions, sharedFrom } from './endpoints';
import type { Engine } from './engine';
import { type Mount, mountsOf, refuseMissingSources } from './mounts';
import { bindingsOf } from './ports';

export async function createContainer(engine: Engine, wantedName: string, request: Json): Promise<Container> {
  const host = request.at('HostConfig');
  refuseConflictingOptions(request);
  refuseUnknownCapabilities(host);
  const ownMounts = mountsOf(request);
  engine.containers.needRoomFor({ mounts: ownMounts.length });
  await refuseMissingSources(ownMounts, engine.disk);

  if (request.at('Image').text === '') throw new Refusal(400, 'config cannot be empty in order to create a container');
  const folder = request.at('WorkingDir').text;
  if (/^[^/]/.test(folder)) {
    throw new Refusal(400, `the working directory '${folder}' is invalid, it needs to be an absolute path`);
  }
  const restart = restartPolicyOf(host) ?? 'no';
  if (restart !== 'no' && host.at('AutoRemove').isTrue) {
    throw new Refusal(400, "can't create 'AutoRemove' container with restart policy");
  }
  const bindings = bindingsOf(host);
  const networks = networksOf(engine, request);
  refuseBadAddresses(engine, networks);
  const image = engine.images.find(request.at('Image').text);
  const id = engine.containers.newId();
  const labels = request.at('Labels').textFields;
  const name = engine.containers.freeName(currentSpelling(wantedName, labels) || `unnamed_${id.slice(0, 6)}`);
  limitItems(host.at('Links').items.length, 'links');
  const links = linkedBy(engine, request);
  const shared = sharedFrom(request);
  const inherited = neighbours(engine, host.at('VolumesFrom')).flatMap(({ mounts }) => mounts);
  const mounts = distinctBy([...ownMounts, ...inherited], ({ target }) => target);
  engine.containers.needRoomFor({ mounts: mounts.length, networks: networks.size, ports: bindings.length });

  return engine.containers.add({
    id,
    name,
    request,
    image,
    labels,
    bindings: networks.has('host') ? [] : bindings,
    mounts: mounts.map((mount) => withVolume(engine, mount)),
    networks,
    links,
    networkOwner: shared === undefined ? undefined : engine.containers.lookUp(shared),
    restart,
    status: 'created',
    isAttached: false,
    createdAt: new Date(),
    onExit: new Set(),
  });
}

/** The containers of a list such as ["db:ro"], which must exist. */
function neighbours(engine: Engine, list: Json): Container[] {
  limitItems(list.items.length, 'links');
  return list.texts.map((text) => engine.findNeighbour(text.split(':')[0] ?? ''));
}

function withVolume(engine: Engine, mount: Mount): Mount {
  if (mount.kind === 'bind') return mount;
  const volume = engine.volumes.create(mount.source);
  return { ...mount, source: volume.name, volume };
}

/** A network need not exist until the container starts. */
function networksOf(engine: Engine, request: Json): Map<string, Json> {
  const mode = request.at('HostConfig', 'NetworkMode').text || 'default';
  if (sharedFrom(request) !== undefined) return new Map();
  const endpoints = request.at('NetworkingConfig', 'EndpointsConfig').entries;
  limitItems(endpoints.length, 'network endpoints');
  const nameOf = (reference: string): string => {
    limitName(reference);
    return reference === 'default' ? 'bridge' : (engine.networks.lookUp(reference)?.name ?? reference);
  };
  return new Map([
    [nameOf(mode), new Json({})],
    ...endpoints.map(([key, value]): [string, Json] => [nameOf(key), value]),
  ]);
}
