import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { craftApk, saved, zipOf } from '../helpers/apk';
import { cli } from '../helpers/cli';
import { scratch } from '../helpers/disk';

describe('inspect', () => {
  const apk = () =>
    craftApk({
      config: { general: { name: 'No\u001b[2Jtes', depends: ['python'] }, register: { port: [39876, 'U1901'] } },
      control: ['start-stop.sh', 'pre-install.sh'].map((path) => ({ path })),
      data: [{ path: 'lib/large', content: Buffer.alloc(2 ** 20) }],
    });

  it('gives the metadata, ports, hooks, sizes and largest files as JSON', async () => {
    const path = await apk();
    const inspection = JSON.parse(cli(['inspect', path, '--format', 'json']).stdout);
    expect(inspection).toMatchObject({
      path,
      formatVersion: '2.0',
      metadata: { package: 'notes', version: '1.2.0', architecture: 'any', depends: ['python'] },
      ports: [{ port: 39876, key: 'register.port' }, { port: 1901, protocol: 'udp' }, { key: 'adm-desktop.app.port' }],
      hooks: ['pre-install.sh', 'start-stop.sh'],
      sizes: { apk: statSync(path).size, payload: 2 ** 20 + 26 },
      counts: { files: 8, folders: 3, links: 0 },
    });
    expect(inspection.largestFiles[0]).toEqual({ path: 'lib/large', size: 2 ** 20 });
  });

  it("gives them as text, in which the package's own stays text", async () => {
    const { stdout } = cli(['inspect', await apk()]);
    expect(stdout).toMatch(/Name +No\\u001b\[2Jtes\n.*1901\/udp.*pre-install\.sh.*Largest files +1 MiB +lib\/large/s);
  });
});

describe('extract', () => {
  it('prints the folder that it made, in the current one or the destination', async () => {
    const [cwd, apk] = [scratch(), await craftApk()];
    expect(cli(['extract', apk], { cwd })).toEqual({ status: 0, stdout: 'Notes_1.2.0_any\n', stderr: '' });
    expect(cli(['extract', apk, '--destination', 'out'], { cwd }).status).toBe(0);
    expect(readdirSync(join(cwd, 'out/Notes_1.2.0_any'))).toEqual(['CONTROL', 'bin']);
  });
});

it.each(['inspect', 'extract'])('%s gives one line for what it cannot read', async (command) => {
  const cwd = scratch();
  const android = saved(await zipOf([['AndroidManifest.xml', '']]));
  for (const [path, says] of [
    [android, 'any.apk: The file is an Android app'],
    ['missing.apk', 'no such file'],
    ['.', command === 'inspect' ? 'holds no package' : 'is not a file'],
  ]) {
    const stderr = expect.stringMatching(`^asustor-apk: .*${says}.*\n$`);
    expect(cli([command, path], { cwd })).toEqual({ status: 2, stdout: '', stderr });
  }
  expect(readdirSync(cwd)).toEqual([]);
});
