import { describe, expect, test } from 'vitest';
import { standIn } from '../../helpers/docker';

type Docker = Awaited<ReturnType<typeof standIn>>;

const publish = (HostPort: string, HostIp = '', inner = '80/tcp') => ({
  PortBindings: { [inner]: [{ HostIp, HostPort }] },
});
const bindMount = (Source: string) => ({ Mounts: [{ Type: 'bind', Source, Target: '/data' }] });

/** The container "web" runs on the network "net", with port 8080 and the volume "data". "idle" was never started. */
async function busy() {
  const docker = await standIn({ paths: ['/share/Notes'] });
  await docker.call('POST /networks/create', { Name: 'net', IPAM: { Config: [{ Subnet: '10.9.0.0/24' }] } });
  await docker.run('web', { ...publish('8080'), NetworkMode: 'net', Binds: ['data:/data'] });
  await docker.create('idle');
  return docker;
}

describe('refuses as Docker does', () => {
  const route = (text: string, body?: object) => (docker: Docker) => docker.call(text, body);
  const creating = (host: object) => (docker: Docker) => docker.create('new', host);
  const starting = (host: object) => (docker: Docker) => docker.run('new', host);

  test.each<[string, (docker: Docker) => ReturnType<Docker['call']>, number, string]>([
    ['a name in use', (docker) => docker.create('web'), 409, 'The container name "/web" is already in use'],
    ['a rename to one', route('POST /containers/idle/rename?name=web'), 409, 'is already in use'],
    ['a bad name', (docker) => docker.create('my%20app'), 400, 'Invalid container name (my app)'],
    [
      'an image that was not pulled',
      route('POST /containers/create', { Image: 'a/b' }),
      404,
      'No such image: a/b:latest',
    ],
    ['an empty tag', route('POST /images/create?fromImage=app:'), 400, 'invalid reference format'],
    ['no such container', route('POST /containers/nope/start'), 404, 'No such container: nope'],
    ['an empty name', route('POST /containers/start'), 404, 'page not found'],
    ['a port in use', starting(publish('8080')), 500, 'Bind for 0.0.0.0:8080 failed: port is already allocated'],
    ['that port on one address', starting(publish('8080', '127.0.0.1')), 500, 'port is already allocated'],
    ['no such port', creating(publish('70000')), 400, 'invalid port specification: "70000"'],
    ['no such network', starting({ NetworkMode: 'nope' }), 404, 'network nope not found'],
    ['a link to nothing', creating({ Links: ['db:db'] }), 400, 'No such container: db'],
    ['a relative source', creating({ Binds: ['./a:/a'] }), 400, 'use absolute path'],
    ['a relative target', creating({ Binds: ['/a:a'] }), 400, 'mount path must be absolute'],
    ['a bad mode', creating({ Binds: ['/a:/a:wr'] }), 400, 'invalid mode: wr'],
    ['one target twice', creating({ Binds: ['/a:/c', '/b:/c/'] }), 400, 'Duplicate mount point: /c'],
    ['a missing source', creating(bindMount('/share/Notes/db')), 400, 'bind source path does not exist'],
    ['a bad policy', creating({ RestartPolicy: { Name: 'allways' } }), 400, "unknown policy 'allways'"],
    ['--rm with a policy', creating({ AutoRemove: true, RestartPolicy: { Name: 'always' } }), 400, 'AutoRemove'],
    ['removing what runs', route('DELETE /containers/web'), 409, 'stop the container before removing'],
    ['killing what does not', route('POST /containers/idle/kill'), 409, 'is not running'],
    ['exec in what does not', route('POST /containers/idle/exec', {}), 409, 'is not running'],
    ['removing an image in use', route('DELETE /images/app'), 409, '(must force)'],
    ['removing a volume in use', route('DELETE /volumes/data?force=1'), 409, 'volume is in use'],
    ['removing a network in use', route('DELETE /networks/net'), 403, 'has active endpoints'],
    ["removing Docker's network", route('DELETE /networks/bridge'), 403, 'pre-defined network'],
    ['a network twice', route('POST /networks/create', { Name: 'net' }), 409, 'network with name net already exists'],
    [
      'a subnet twice',
      route('POST /networks/create', { Name: 'b', IPAM: { Config: [{ Subnet: '10.9.0.0/24' }] } }),
      403,
      'overlaps',
    ],
  ])('%s', async (_, ask, status, words) => {
    const docker = await busy();
    expect(await ask(docker)).toEqual({ status, body: { message: expect.stringContaining(words) } });
    expect(docker.takeEdges()).toEqual([]);
    expect(docker.running()).toEqual(['web']);
  });
});

test.each([
  ['the same port for UDP', publish('8080', '', '80/udp')],
  ['the same port for IPv6', publish('8080', '::')],
  ['a port that Docker picks', publish('8080-8090')],
  ["a port on the NAS's own network, which Docker discards", { ...publish('8080'), NetworkMode: 'host' }],
  ['a source on a share that only a NAS may have', bindMount('/share/Media/films')],
  ["a source among the system's files", bindMount('/etc/localtime')],
])('accepts %s', async (_, host) => {
  expect((await (await busy()).run('new', host)).status).toBe(204);
});

test('a port is free again once its container has stopped', async () => {
  const docker = await busy();
  await docker.call('POST /containers/web/stop');
  expect((await docker.run('new', publish('8080'))).status).toBe(204);
  expect((await docker.call('POST /containers/web/start')).status).toBe(500);
});

test('a forced removal of an image in use takes its name, and never the image', async () => {
  const docker = await busy();
  const [{ id }] = docker.state().images;
  expect((await docker.call(`DELETE /images/${id.slice(0, 12)}?force=1`)).body.message).toContain('cannot be forced');
  expect((await docker.call('DELETE /images/docker.io/library/app:latest?force=1')).status).toBe(200);
  expect(docker.state().images).toEqual([{ id, names: [] }]);
});

test('records ports, mounts and variables', async () => {
  const docker = await standIn();
  const Binds = ['/share/Notes//db/:/db:ro', 'data:/data', '/etc/localtime:/etc/localtime'];
  await docker.create('web', { ...publish('8080'), Binds }, { Env: ['KEY=a=b'] });
  expect(docker.made).toEqual([]);
  await docker.call('POST /containers/web/start');
  expect(docker.made).toEqual(['/share/Notes/db']);
  expect(docker.state().containers).toMatchObject([
    {
      name: 'web',
      image: 'app',
      isRunning: true,
      ports: [{ port: 8080, protocol: 'tcp', address: '0.0.0.0' }],
      hasUnknownPorts: false,
      mounts: [
        { kind: 'bind', source: '/share/Notes/db', target: '/db', isReadOnly: true, wasMade: true },
        { kind: 'volume', source: 'data' },
        {},
      ],
      environment: { KEY: 'a=b' },
    },
  ]);
});

test.each([{ NetworkMode: 'host' }, { PublishAllPorts: true }, publish('')])(
  'the ports of %j are unknown',
  async (host) => {
    const docker = await standIn();
    await docker.run('web', host);
    expect(docker.state().containers).toMatchObject([{ ports: [], hasUnknownPorts: true }]);
  },
);

test('removing a container with its volumes takes only the anonymous ones', async () => {
  const docker = await standIn();
  await docker.create('web', { Binds: ['data:/data'] }, { Volumes: { '/cache': {} } });
  expect(docker.state().volumes).toHaveLength(2);
  await docker.call('DELETE /containers/web?v=1');
  expect(docker.state().volumes).toMatchObject([{ name: 'data', isAnonymous: false }]);
});

test('a reboot brings containers back by their restart policy', async () => {
  const docker = await standIn();
  for (const Name of ['no', 'always', 'unless-stopped', 'on-failure']) {
    await docker.run(Name, { RestartPolicy: { Name } });
    await docker.run(`stopped-${Name}`, { RestartPolicy: { Name } });
    await docker.call(`POST /containers/stopped-${Name}/stop`);
  }
  await docker.create('never-started', { RestartPolicy: { Name: 'always' } });
  await docker.reboot();
  expect(docker.running()).toEqual(['always', 'stopped-always', 'unless-stopped']);
});

describe('meets the edge', () => {
  test.each([
    ['POST /containers/web/exec', /docker exec/],
    ['GET /containers/web/logs', /log/],
    ['POST /containers/web/wait', /result of the image app/],
    ['GET /containers/web/archive?path=/etc', /copies files out/],
    ['GET /containers/json?filters={"health":["healthy"]}', /health/],
    ['GET /containers/json?filters={"since":["web"]}', /cannot filter by "since"/],
    ['POST /build?t=own', /builds an image/],
    ['POST /images/load', /loads an image/],
    ['GET /v1.51/swarm', /does not answer GET \/swarm/],
  ])('at %s', async (route, reason) => {
    const docker = await busy();
    await docker.call(route);
    expect(docker.takeEdges()).toEqual([expect.stringMatching(reason)]);
    expect(docker.takeEdges()).toEqual([]);
  });

  test('at a container that may be a job, which it does not leave running', async () => {
    const docker = await standIn();
    await docker.run('server', publish('8080'), { Cmd: ['serve'] });
    await docker.run('service', {}, { Cmd: ['app-server', '-m'], Labels: { 'com.docker.compose.project': 'notes' } });
    expect(docker.takeEdges()).toEqual([]);
    await docker.run('job', {}, { Cmd: ['chown', '999', '/data'] });
    expect(docker.takeEdges()).toHaveLength(1);
    expect(docker.running()).toEqual(['server', 'service']);
  });

  test("at what may be another app's", async () => {
    const docker = await standIn({ hasOtherApps: true });
    await docker.call('DELETE /containers/own');
    expect(docker.takeEdges()).toEqual([]);
    await docker.call('POST /containers/database/exec', {});
    await docker.run('web', { NetworkMode: 'proxy' });
    expect(docker.takeEdges()).toEqual([expect.stringContaining('"database"'), expect.stringContaining('"proxy"')]);
  });
});
