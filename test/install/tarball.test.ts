import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PROJECT } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { lacks } from '../helpers/tools';
import { members, startService, tarGz } from '../service/support';

describe.skipIf(lacks('npm') || process.platform === 'win32')('the tarball of npm pack', () => {
  test('installs offline into an empty folder, packs a package and serves the page', { timeout: 180_000 }, async () => {
    const [shelf, folder] = [scratch(), scratch()];
    const offline = ['--offline', '--no-audit', '--no-fund', '--no-update-notifier', '--cache', join(shelf, 'cache')];
    const run = (program, args, cwd = folder) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
    const [{ filename }] = JSON.parse(run('npm', ['pack', '--json', '--pack-destination', shelf, ...offline], PROJECT));
    run('npm', ['install', '--prefix', folder, join(shelf, filename), ...offline]);
    expect(readdirSync(join(folder, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['asustor-apk']);

    const command = join(folder, 'node_modules/.bin/asustor-apk');
    run(command, ['init', 'notes']);
    run(command, ['pack', 'notes', '--fail-on', 'notice']);
    expect(run(command, ['inspect', 'notes_0.1.0_any.apk'])).toContain('start-stop.sh');

    const service = await startService([], command);
    onTestFinished(service.stop);
    const page = await (await fetch(service.url)).text();
    const links = [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, link]) => link);
    expect(links).toContain('assets/main.js');
    for (const link of links) expect((await fetch(`${service.url}/${link}`)).status, link).toBe(200);
    expect((await service.post('/v1/pack', tarGz(members()))).status).toBe(200);
  });
});

test("lint runs without the service's code", () => {
  const dist = join(scratch(), 'dist');
  cpSync(join(PROJECT, 'dist'), dist, { recursive: true });
  rmSync(join(dist, 'service'), { recursive: true });
  const chunks = readdirSync(join(dist, 'chunks')).map((name) => join(dist, 'chunks', name));
  const ofService = chunks.filter((path) => /fastify|busboy|this service's/i.test(readFileSync(path, 'utf8')));
  expect(ofService).not.toEqual([]);
  for (const path of ofService) writeFileSync(path, 'throw new Error("The service was loaded.");');
  const report = execFileSync(process.execPath, [
    join(dist, 'cli.js'),
    'lint',
    writePackage(scratch()),
    '--format',
    'json',
  ]);
  expect(JSON.parse(report).packages).toMatchObject([{ findings: [] }]);
});
