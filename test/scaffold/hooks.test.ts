// Runs the hooks that init writes under BusyBox, in a scratch folder.
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cli } from '../helpers/cli';
import { scratch } from '../helpers/disk';
import { lacks } from '../helpers/tools';

/** A PATH with BusyBox's own commands and no others, as on a NAS. */
function busyboxPath() {
  const folder = scratch();
  const busybox = execFileSync('sh', ['-c', 'command -v busybox'], { encoding: 'utf8' }).trim();
  const applets = execFileSync(busybox, ['--list'], { encoding: 'utf8' }).trim().split('\n');
  for (const name of new Set(['busybox', ...applets])) symlinkSync(busybox, join(folder, name));
  return folder;
}

function newApp(type) {
  const PATH = busyboxPath();
  const home = join(scratch(), 'scaffold trial');
  cli(['init', home, '--type', type]);
  const run = (hook, args = [], env = {}) =>
    spawnSync('busybox', ['ash', join(home, 'CONTROL', hook), ...args], {
      env: { PATH, ...env },
      encoding: 'utf8',
      timeout: 20_000,
    });
  return { home, run, PATH };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

describe.skipIf(lacks('busybox'))('under BusyBox', () => {
  test.each(['set', 'unset'])('the daemon starts once, serves and stops with APKG_PKG_DIR %s', async (state) => {
    const { home, run } = newApp('custom');
    const startStop = (verb) => run('start-stop.sh', [verb], state === 'set' ? { APKG_PKG_DIR: home } : {}).status;
    const address = `127.0.0.1:${await freePort()}`;
    const server = join(home, 'bin/scaffold-trial-server');
    writeFileSync(server, readFileSync(server, 'utf8').replace(/^PORT=.*/m, `PORT=${address}`));
    const pid = () => readFileSync(join(home, 'data/scaffold-trial.pid'), 'utf8');
    onTestFinished(() => void startStop('stop'));

    expect(startStop('start')).toBe(0);
    const first = pid();
    expect(await (await fetch(`http://${address}/`)).text()).toContain('Scaffold Trial is running');
    expect([startStop('start'), pid()]).toEqual([0, first]);
    expect([startStop('stop'), startStop('stop')]).toEqual([0, 0]);
    await expect(fetch(`http://${address}/`)).rejects.toThrow();
  });

  test('a daemon that ends at once fails the start', () => {
    const { home, run } = newApp('custom');
    writeFileSync(join(home, 'bin/scaffold-trial-server'), '#!/bin/sh\nexit 1\n');
    expect(run('start-stop.sh', ['start'])).toMatchObject({ status: 1, stderr: expect.stringMatching('not start') });
  });

  test('the container is started and stopped, as a stand-in for docker sees it', () => {
    const { home, run, PATH } = newApp('docker');
    const tools = scratch();
    const [state, log] = [join(tools, 'container'), join(tools, 'log')];
    const docker = `echo "$*" >>"${log}"
      case $1 in run) : >"${state}" ;; rm) rm "${state}" ;; container) test -e "${state}" ;; esac`;
    writeFileSync(join(tools, 'docker'), `#!/bin/sh\n${docker}\n`, { mode: 0o755 });
    const env = { PATH: `${tools}:${PATH}` };
    const [port] = JSON.parse(readFileSync(join(home, 'CONTROL/config.json'), 'utf8')).register.port;

    expect([run('start-stop.sh', ['start'], env).status, existsSync(state)]).toEqual([0, true]);
    expect(readFileSync(log, 'utf8')).toContain(`--publish ${port}:80 --volume /usr/local/AppCentral/scaffold-trial/`);
    expect([run('start-stop.sh', ['stop'], env).status, existsSync(state)]).toEqual([0, false]);
  });

  test('the working folder has mode 766, outlives an upgrade, and keeps a private file private', () => {
    const { home, run } = newApp('webserver');
    const data = join(home, 'data');
    const env = { APKG_PKG_DIR: home, APKG_TEMP_DIR: scratch(), APKG_PKG_STATUS: 'upgrade' };
    mkdirSync(data);
    writeFileSync(join(data, 'notes.db'), 'kept', { mode: 0o600 });
    expect(run('pre-install.sh', [], env).status).toBe(0);
    rmSync(data, { recursive: true });
    expect(run('post-install.sh', [], env).status).toBe(0);
    expect(readFileSync(join(data, 'notes.db'), 'utf8')).toBe('kept');
    expect(statSync(data).mode & 0o777).toBe(0o766);
    expect(statSync(join(data, 'notes.db')).mode & 0o777).toBe(0o600);
  });
});
