// A container as `ps` and `inspect` are told of it.
import { groupBy } from '../../../support/collections';
import { count } from '../../../support/wording';
import { commandOf, type Container, hostConfigOf, isRunning } from '../engine/container';
import type { Engine } from '../engine/engine';
import { addressingOf } from '../engine/networks';
import { shortId } from '../engine/store';
import { nthAddress } from '../engine/subnets';
import { mountPointOf } from '../engine/volumes';

const NEVER = '0001-01-01T00:00:00Z';
const FIRST_FREE_PORT = 32768;

export function summaryOf(engine: Engine, container: Container): object {
  const { image, request } = container;
  return {
    Id: container.id,
    Names: [`/${container.name}`],
    Image: image.names.size > 0 && engine.images.has(image) ? request.at('Image').text : `sha256:${image.id}`,
    ImageID: `sha256:${image.id}`,
    Command: commandOf(container).join(' '),
    Created: Math.floor(container.createdAt.getTime() / 1000),
    Ports: heldPorts(container).map(({ inner, HostIp, HostPort }) => ({
      IP: HostIp,
      PrivatePort: parseInt(inner),
      PublicPort: Number(HostPort),
      Type: inner.split('/')[1],
    })),
    Labels: container.labels,
    State: container.status,
    Status: statusOf(container),
    HostConfig: { NetworkMode: networkModeOf(container) },
    NetworkSettings: { Networks: endpointsOf(engine, container) },
    Mounts: mountsOf(container),
  };
}

export function detailsOf(engine: Engine, container: Container): object {
  const host = hostConfigOf(container);
  const [path = '', ...args] = commandOf(container);
  const ports = Array.from(
    groupBy(heldPorts(container), ({ inner }) => inner),
    ([inner, hosts]): [string, object] => [inner, hosts.map(({ HostIp, HostPort }) => ({ HostIp, HostPort }))],
  );
  return {
    Id: container.id,
    Created: container.createdAt.toISOString(),
    Path: path,
    Args: args,
    State: stateOf(container),
    Image: `sha256:${container.image.id}`,
    Name: `/${container.name}`,
    RestartCount: 0,
    Driver: 'overlay2',
    Platform: 'linux',
    HostConfig: {
      ...host.fields,
      LogConfig: { ...host.at('LogConfig').fields, Type: host.at('LogConfig', 'Type').text || 'json-file' },
      CgroupnsMode: host.at('CgroupnsMode').text || 'private',
      NetworkMode: networkModeOf(container),
      RestartPolicy: { Name: container.restart, MaximumRetryCount: 0 },
    },
    Mounts: mountsOf(container),
    Config: configOf(container),
    NetworkSettings: {
      Ports: Object.fromEntries(ports),
      ...addressesOn(engine, container, 'bridge'),
      Networks: endpointsOf(engine, container),
    },
  };
}

function configOf({ id, request, labels }: Container): object {
  return {
    Env: [],
    Tty: false,
    ...request.fields,
    Hostname: request.at('Hostname').text || shortId(id),
    Labels: labels,
    HostConfig: undefined,
    NetworkingConfig: undefined,
  };
}

function stateOf(container: Container): object {
  const runs = isRunning(container);
  return {
    Status: container.status,
    Running: runs,
    Paused: container.status === 'paused',
    Restarting: false,
    OOMKilled: false,
    Dead: false,
    Pid: runs ? 2 ** 22 : 0,
    ExitCode: 0,
    Error: '',
    StartedAt: container.startedAt?.toISOString() ?? NEVER,
    FinishedAt: container.finishedAt?.toISOString() ?? NEVER,
    // Any image may bring a health check, and a hook that waits for one must not wait for ever.
    Health: { Status: runs ? 'healthy' : 'unhealthy', FailingStreak: 0, Log: [] },
  };
}

function statusOf({ status, startedAt, finishedAt }: Container): string {
  const since = (time = new Date()): string => count(Math.ceil((Date.now() - time.getTime() + 1) / 1000), 'second');
  if (status === 'created') return 'Created';
  if (status === 'exited') return `Exited (0) ${since(finishedAt)} ago`;
  return `Up ${since(startedAt)} (${status === 'paused' ? 'Paused' : 'healthy'})`;
}

function networkModeOf(container: Container): string {
  return hostConfigOf(container)
    .at('NetworkMode')
    .text.replace(/^(default)?$/, 'bridge');
}

function heldPorts(container: Container): { inner: string; HostIp: string; HostPort: string }[] {
  return (isRunning(container) ? container.bindings : []).map(({ inner, address, port }, index) => ({
    inner,
    HostIp: address || '0.0.0.0',
    HostPort: String(port ?? FIRST_FREE_PORT + (index % FIRST_FREE_PORT)),
  }));
}

function mountsOf({ mounts }: Container): object[] {
  return mounts.map(({ kind, source, target, isReadOnly, volume }) => ({
    Type: kind,
    ...(volume ? { Name: volume.name, Source: mountPointOf(volume), Driver: volume.driver } : { Source: source }),
    Destination: target,
    Mode: isReadOnly ? 'ro' : 'rw',
    RW: !isReadOnly,
    Propagation: '',
  }));
}

function endpointsOf(engine: Engine, container: Container): object {
  return Object.fromEntries(
    Array.from(container.networks, ([name, settings]) => [
      name,
      {
        IPAMConfig: settings.at('IPAMConfig').value,
        Links: settings.at('Links').texts,
        // Compose 1 joins the network anew unless the short id is among these.
        Aliases: [...settings.at('Aliases').texts, shortId(container.id)],
        NetworkID: engine.networks.lookUp(name)?.id ?? '',
        ...addressesOn(engine, container, name),
      },
    ]),
  );
}

function addressesOn(engine: Engine, container: Container, name: string): object {
  const [settings, network] = [container.networks.get(name), engine.networks.lookUp(name)];
  const none = { IPAddress: '', IPPrefixLen: 0, Gateway: '', MacAddress: '', GlobalIPv6Address: '', IPv6Gateway: '' };
  if (!settings || !network || !isRunning(container) || name === 'host' || name === 'none') return none;
  const { subnet, gateway } = addressingOf(network);
  const madeUp = nthAddress(subnet, 2 + (parseInt(container.id.slice(0, 6), 16) % 250));
  return {
    ...none,
    IPAddress: settings.at('IPAMConfig', 'IPv4Address').text || madeUp,
    IPPrefixLen: subnet.bits,
    Gateway: gateway,
    MacAddress: settings.at('MacAddress').text || `02:42${container.id.slice(0, 8).replace(/../g, ':$&')}`,
  };
}
