import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DOCKER_LIMITS } from '../../../src/rehearsal/docker/refusals';
import { standIn } from '../../helpers/docker';

async function raw(socketPath: string, text: string) {
  const socket = connect(socketPath);
  socket.write(text);
  return Buffer.concat(await socket.toArray()).toString();
}

test('answers what is not HTTP, JSON or a path with 400, and goes on', async () => {
  const docker = await standIn();
  expect(await raw(docker.socketPath, 'hello\r\n\r\n')).toMatch(/^HTTP\/1.1 400/);
  expect((await docker.call('POST /containers/create', '{"Image":')).status).toBe(400);
  expect((await docker.call('GET /containers/%zz/json')).status).toBe(400);
  expect((await docker.call('GET /_ping')).body).toBe('OK');
});

test('a request of any shape is served or refused, and never a fault of the stand-in', async () => {
  const docker = await standIn();
  const keys = [
    'Binds',
    'Mounts',
    'PortBindings',
    'RestartPolicy',
    'NetworkMode',
    'Links',
    'VolumesFrom',
    'Labels',
    'Env',
    'Cmd',
    'Volumes',
    '__proto__',
  ];
  const fields = fc.dictionary(fc.constantFrom(...keys), fc.jsonValue({ maxDepth: 2 }), { maxKeys: 3 });
  await fc.assert(
    fc.asyncProperty(fields, fields, async (host, config) => {
      await docker.run('web', host, config);
      for (const route of ['GET /containers/json', 'GET /containers/web/json', 'DELETE /containers/web?force=1&v=1']) {
        expect([200, 204, 404]).toContain((await docker.call(route)).status);
      }
      expect(docker.state().containers).toEqual([]);
      expect(docker.takeEdges().join()).not.toContain('failed');
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a body past the limit is not kept, and neither is one past the sum of all', async () => {
  const docker = await standIn();
  const volume = async (Name: string, bytes: number) =>
    (await docker.call('POST /volumes/create', { Name, Labels: { a: 'x'.repeat(bytes) } })).status;
  expect(await volume('large', DOCKER_LIMITS.bodyBytes)).toBe(501);
  expect(docker.takeEdges()).toEqual([expect.stringContaining('1 MiB a request')]);
  const statuses = [];
  for (let n = 0; n < 9; n++) statuses.push(await volume(`v${n}`, DOCKER_LIMITS.totalBytes / 8));
  expect([statuses[0], statuses.at(-1)]).toEqual([201, 501]);
});

test('keeps a limited number of things', async () => {
  const docker = await standIn();
  for (let n = 0; n <= DOCKER_LIMITS.items; n++) await docker.call(`POST /images/create?fromImage=app&tag=${n}`);
  expect(docker.state().images).toHaveLength(DOCKER_LIMITS.items);
  expect(docker.takeEdges()).toEqual([expect.stringContaining('at most 256 images')]);
});

test('matches a pattern that would keep a backtracking matcher busy for ever', async () => {
  const docker = await standIn();
  await docker.run(`${'a'.repeat(200)}-`);
  const list = (name: string) =>
    docker.call(`GET /containers/json?filters=${encodeURIComponent(JSON.stringify({ name: [name] }))}`);
  expect((await list('^(a+)+$')).body).toEqual([]);
  expect((await list('^(a+)+-$')).body).toHaveLength(1);
});

test('serves one request on a connection', async () => {
  const docker = await standIn();
  const replies = await raw(docker.socketPath, 'GET /_ping HTTP/1.1\r\nHost: docker\r\n\r\n'.repeat(50));
  expect(replies.match(/200 OK/g)).toHaveLength(1);
});

test("makes nothing on this machine for a mount, and hands on only the paths of a NAS's data", async () => {
  const docker = await standIn();
  const canary = join(docker.folder, 'canary');
  await docker.run('web', { Binds: [`${canary}:/a`, `/share/Notes/../..${canary}:/b`] });
  expect(docker.running()).toEqual(['web']);
  expect([existsSync(canary), docker.made]).toEqual([false, []]);
});

test('closes while clients wait, stall or are attached', async () => {
  const docker = await standIn();
  await docker.create('web');
  const open = (text: string) => {
    const socket = connect(docker.socketPath).on('error', () => {});
    socket.write(text);
    return socket;
  };
  const stalled = open('POST /containers/create HTTP/1.1\r\nHost: docker\r\nContent-Length: 9\r\n\r\n{');
  const waiting = [
    open('POST /containers/web/wait?condition=next-exit HTTP/1.1\r\nHost: docker\r\n\r\n'),
    open('POST /containers/web/attach HTTP/1.1\r\nHost: docker\r\nConnection: Upgrade\r\nUpgrade: tcp\r\n\r\n'),
  ];
  await Promise.all(waiting.map((socket) => once(socket, 'data')));
  const closed = [stalled, ...waiting].map((socket) => new Promise((resolve) => socket.resume().on('close', resolve)));
  await docker.close();
  await Promise.all(closed);
  expect(existsSync(docker.socketPath)).toBe(false);
});

test('holds a limited amount of replies for clients that read none', async () => {
  const docker = await standIn();
  await docker.create('web', {}, { Labels: { a: 'x'.repeat(1_000_000) } });
  for (let n = 0; n < 24; n++) {
    const socket = connect(docker.socketPath).on('error', () => {});
    socket.write('GET /containers/web/json HTTP/1.1\r\nHost: docker\r\n\r\n');
    await once(socket, 'readable');
  }
  expect(docker.takeEdges()).toEqual([expect.stringContaining('unread replies')]);
});
