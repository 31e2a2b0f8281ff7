import { describe, expect, test } from 'vitest';
import { cli } from '../helpers/cli';
import { eventually, form, members, refusal, serviceForTest, serviceWithSlowWorkers, startUpload } from './support';

test('it listens on loopback, and says so where the port is taken', async () => {
  const { hostname, port } = new URL((await serviceForTest()).url);
  expect(hostname).toBe('127.0.0.1');
  const { status, stderr } = cli(['serve', '--port', port], { timeout: 30_000 });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^.*the port is in use.*\n$/)]);
});

test.each([
  ['--port', '70000'],
  ['--workers', '0'],
  ['--max-upload', '1GB'],
  ['--timeout', ''],
])('it refuses %s %j', (flag, value) => {
  const { status, stderr } = cli(['serve', flag, value], { timeout: 30_000 });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^.*Give a .* from .*\n$/)]);
});

test('its log is JSON, with nothing of a package', async () => {
  const service = await serviceForTest();
  await service.post('/v1/pack?path=secret', form(members({ config: { general: { package: 'secret' } } }, 'secret/')));
  await service.post('/v1/lint', form([...members(), { name: '../secret', content: 'secret' }]));
  const answers = () =>
    service
      .log()
      .split('\n')
      .flatMap((line) => (line ? JSON.parse(line) : []))
      .filter(({ msg }) => msg === 'answered');
  await eventually(answers).toMatchObject([
    { route: '/v1/pack', status: 200 },
    { route: '/v1/lint', status: 400 },
  ]);
  expect(service.log()).not.toContain('secret');
});

describe.skipIf(process.platform === 'win32')('on SIGTERM', () => {
  async function stopping() {
    const service = await serviceForTest();
    const underWay = await startUpload(service);
    service.child.kill('SIGTERM');
    await eventually(service.log).toContain('stopping');
    return { service, ...underWay };
  }

  test('it finishes what is under way, takes no more, and exits with 0', async () => {
    const { service, upload, answer } = await stopping();
    expect((await service.post('/v1/lint', '{}')).status).toBe(503);
    expect((await fetch(`${service.url}/healthz`)).status).toBe(503);
    upload.end('}');
    expect((await answer).status).toBe(200);
    expect(await service.exited).toEqual([0, null]);
    expect(service.leftovers()).toEqual([]);
  });

  test('those that it has no time for get 503, whether they arrive, wait or are worked on', async () => {
    const service = await serviceWithSlowWorkers(2000, '--workers', '1', '--timeout', '0.2');
    const uploads = [await startUpload(service), await startUpload(service), await startUpload(service)];
    for (const { upload } of uploads.slice(1)) await new Promise((resolve) => upload.end('}', resolve));
    service.child.kill('SIGTERM');
    for (const { answer } of uploads) expect(await answer).toEqual(refusal(503, 'stopping'));
    expect(await service.exited).toEqual([0, null]);
    expect(service.leftovers()).toEqual([]);
  });

  test('a second signal stops it at once, with a 503, and still leaves nothing', async () => {
    const { service, answer } = await stopping();
    service.child.kill('SIGTERM');
    expect(await answer).toEqual(refusal(503, 'stopping'));
    expect(await service.exited).toEqual([0, null]);
    expect(service.leftovers()).toEqual([]);
  });
});
