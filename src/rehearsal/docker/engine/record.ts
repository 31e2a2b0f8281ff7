import { PRIVILEGES, privilegeText } from '../../../analysis/containers/privileges';
import type { ContainerRecord, DockerState, PublishedPort } from '../../../package/docker-record';
import { nameAndValue } from '../../../support/text';
import { projectOf } from './compose';
import { type Container, hostConfigOf, isRunning } from './container';
import type { Engine } from './engine';

/** The oldest first, in the order in which the package made them. */
export function recordOf(engine: Engine): DockerState {
  return {
    containers: engine.containers.all.reverse().map((container) => containerRecord(engine, container)),
    images: engine.images.all.reverse().map(({ id, names }) => ({ id, names: [...names] })),
    networks: engine.networks.all.reverse().flatMap(({ name, isPredefined }) => (isPredefined ? [] : [name])),
    volumes: engine.volumes.all.reverse().map(({ id, name, isAnonymous, driver, options }) => ({
      id,
      name,
      isAnonymous,
      isElsewhere: driver !== 'local' || 'device' in options,
    })),
  };
}

function containerRecord(engine: Engine, container: Container): ContainerRecord {
  const { id, name, restart, request } = container;
  return {
    id,
    name,
    image: request.at('Image').text,
    imageId: container.image.id,
    isRunning: isRunning(container),
    restart,
    ports: container.bindings.flatMap(({ port, protocol, address }): PublishedPort[] =>
      port !== undefined && (protocol === 'tcp' || protocol === 'udp')
        ? [{ port, protocol, address: address || '0.0.0.0' }]
        : [],
    ),
    hasUnknownPorts: hasUnknownPorts(engine, container),
    mounts: container.mounts.map(({ kind, source, target, isReadOnly, wasMade = false }) => ({
      kind,
      source,
      target,
      isReadOnly,
      wasMade,
    })),
    privileges: privilegesOf(container),
    environment: Object.fromEntries(request.at('Env').texts.map(nameAndValue)),
    project: projectOf(container),
  };
}

function privilegesOf(container: Container): string[] | undefined {
  const privileges = PRIVILEGES.flatMap((privilege) => {
    const given = hostConfigOf(container).at(privilege.field ?? '');
    const values = [given, ...given.items].map((one) => (one.isTrue ? 'true' : one.text || one.at('PathOnHost').text));
    return values.flatMap((value) => privilegeText(privilege, value) ?? []);
  });
  return privileges.length > 0 ? privileges : undefined;
}

function hasUnknownPorts(engine: Engine, container: Container): boolean {
  const drivers = Array.from(container.networks.keys(), (name) => engine.networks.lookUp(name)?.driver ?? 'bridge');
  return (
    drivers.some((driver) => driver !== 'bridge' && driver !== 'null') ||
    hostConfigOf(container).at('PublishAllPorts').isTrue ||
    container.bindings.some(({ port }) => port === undefined)
  );
}
