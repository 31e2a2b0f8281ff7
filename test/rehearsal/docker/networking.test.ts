// What the daemon refuses and what it takes, as the real client asks for it. The words are those of Docker 28.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lacksCompose, standIn } from '../../helpers/docker';
import { lacks } from '../../helpers/tools';

const SETTING = `{
  docker network create --subnet 10.9.0.0/24 fixed; docker network create picked
  docker run -d --name up app; docker create --name down app; docker run -d --name placed --network fixed --ip 10.9.0.5 app
} >/dev/null`;

const run = (options: string) => `docker run -d --name new ${options} app`;
const network = (options: string) => `docker network create ${options} new`;
const MACVLAN = '-d macvlan --subnet 192.168.1.0/24 --ip-range';

describe.skipIf(lacks('docker'))('the real client', { timeout: 60_000 }, () => {
  test.for([
    [run('--ip 172.17.0.9'), 'user defined networks only'],
    [run('--network host --ip 10.0.0.1'), 'user defined networks only'],
    [run('--network picked --ip 172.18.0.9'), 'user configured subnets'],
    [run('--network fixed --ip 10.9.1.9'), 'contain the IP address 10.9.1.9'],
    [run('--network fixed --ip 10.9.0.5'), 'Address already in use'],
    ['docker network connect --ip 10.8.0.1 fixed up', 'contain the IP address'],
    [
      `docker create --name new --network later --ip 10.7.1.1 app; docker network create --subnet 10.7.0.0/24 later; docker start new`,
      'contain the IP address',
    ],
    [run('--network container:up -p 81:80'), 'port publishing and the container type network mode'],
    [run('--network container:up --hostname a'), 'hostname and the network mode'],
    [run('--network container:up --dns 10.0.0.1'), 'dns and the network mode'],
    [run('--network container:'), /invalid container format|invalid network/],
    [run('--network container:absent'), 'No such container: absent'],
    [run('--network container:down'), 'container down is created'],
    [
      `${run('--network container:up')}; docker rm -f up; docker run -d --name up app; docker restart new`,
      'No such container',
    ],
    [run('--link down:db'), 'Cannot link to a non running container: /down'],
    [run('--link absent'), 'could not get container for absent'],
    [run('--network host --link up'), /links/],
    [network('--subnet 10.9.0.128/25'), 'Pool overlaps'],
    [network('--subnet 10.0.0.0/8'), 'Pool overlaps'],
    [network('--subnet 172.17.5.0/24'), 'Pool overlaps'],
    [run('--cap-add NET_ADMINS'), 'invalid CapAdd: unknown capability: "CAP_NET_ADMINS"'],
    [run('--cap-drop everything'), 'invalid CapDrop'],
    [run('-v /a:/a:ro,rw'), 'invalid mode: ro,rw'],
    [run('-w app'), 'needs to be an absolute path'],
    [run('-v /a:/a:z,Z'), 'invalid mode: z,Z'],
  ] as const)('is refused: %s', async ([script, words]) => {
    const docker = await standIn();
    await docker.shell(SETTING);
    // The error repeats the script, which could hold the words.
    const said = await docker.shell(`{ ${script}; } 2>&1 >/dev/null && echo succeeded || true`);
    expect(said).toMatch(words);
    expect([said.includes('succeeded'), docker.takeEdges()]).toEqual([false, []]);
  });

  test.for([
    run('--network fixed --ip 10.9.0.9'),
    run('-w /app'),
    `docker stop placed; ${run('--network fixed --ip 10.9.0.5')}`,
    run('--network container:up'),
    `docker create --name new --network container:later app; docker run -d --name later app; docker start new`,
    run('--link up:db'),
    'docker create --link down:db app',
    run('--network fixed --link absent:db'),
    network('--subnet 10.9.1.0/24'),
    network('--subnet 172.18.0.0/16'),
    `docker network create ${MACVLAN} 192.168.1.64/26 old; ${network(`${MACVLAN} 192.168.1.128/26`)}`,
    run('--cap-add net_admin --cap-add CAP_SYS_NICE --cap-drop ALL'),
    run('-v /a:/a:ro,z,rslave'),
  ])('is obeyed: %s', async (script) => {
    const docker = await standIn();
    await docker.shell(`${SETTING}\n${script}`);
    expect(docker.takeEdges()).toEqual([]);
  });

  test('is in doubt about a link to a container that was only taken to have ended', async () => {
    const docker = await standIn();
    await docker.shell('docker run -d --name db app serve --quietly');
    docker.takeEdges();
    await expect(docker.shell(run('--link db'))).rejects.toThrow('Cannot link');
    expect(docker.takeEdges()).toEqual([expect.stringContaining('the container db running')]);
  });

  test('finds linked containers running again after a boot', async () => {
    const docker = await standIn();
    await docker.shell(`docker run -d --restart always --name db app; ${run('--restart always --link db')}`);
    await docker.reboot();
    expect(docker.running()).toEqual(['db', 'new']);
  });

  test('is told of gateways', async () => {
    const said = await (
      await standIn()
    ).shell(`${SETTING}
      docker inspect -f '{{.NetworkSettings.Gateway}} {{.NetworkSettings.IPPrefixLen}}' up
      docker inspect -f '{{range .NetworkSettings.Networks}}{{.Gateway}} {{.IPAddress}}{{end}}' placed
      docker network inspect -f '{{(index .IPAM.Config 0).Gateway}}' bridge fixed`);
    expect(said.split('\n')).toEqual(['172.17.0.1 16', '10.9.0.1 10.9.0.5', '172.17.0.1', '10.9.0.1']);
  });
});

test.skipIf(lacksCompose())(
  "the real Compose joins fixed addresses, links and another service's network",
  async () => {
    const docker = await standIn();
    const services = {
      vpn: {
        image: 'vpn',
        ports: ['39876:80'],
        cap_add: ['NET_ADMIN'],
        networks: { net: { ipv4_address: '10.9.0.5' } },
      },
      app: { image: 'app', network_mode: 'service:vpn' },
      db: { image: 'db', network_mode: 'bridge' },
      web: { image: 'web', network_mode: 'bridge', links: ['db'] },
    };
    const networks = { net: { ipam: { config: [{ subnet: '10.9.0.0/24' }] } } };
    writeFileSync(join(docker.folder, 'docker-compose.yml'), JSON.stringify({ services, networks }));
    await docker.shell('compose up -d; compose stop; compose start; compose up -d --force-recreate');
    expect([docker.running().length, docker.takeEdges()]).toEqual([4, []]);
  },
  60_000,
);
