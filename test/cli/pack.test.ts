import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { packingProgress, progressLine } from '../../src/cli/progress';
import { APK_NAME, noise, onWindows, snapshot } from '../helpers/apk';
import { CLI, cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { lacks } from '../helpers/tools';

const NOBODY = 65534;

function workspace(example = {}) {
  const cwd = scratch();
  writePackage(join(cwd, 'app'), example);
  return cwd;
}

function packed(cwd: string, args: string[], env = {}) {
  const { stdout, stderr } = cli(['pack', ...args, '--format', 'json'], { cwd, env });
  expect(stderr).toBe('');
  return JSON.parse(stdout).packages[0];
}

/** Root may read and write anything, so it runs a copy of the command as nobody. */
function unprivilegedCli(cwd: string) {
  const isRoot = process.getuid?.() === 0;
  fs.cpSync(join(CLI, '..'), join(cwd, 'dist'), { recursive: true });
  if (isRoot) fs.copyFileSync(process.execPath, join(cwd, 'node'), fs.constants.COPYFILE_FICLONE);
  execFileSync('chmod', ['-R', 'a+rX', cwd]);
  const [node, user] = isRoot ? [join(cwd, 'node'), { uid: NOBODY, gid: NOBODY }] : [process.execPath, {}];
  return (args: string[]) => spawnSync(node, ['dist/cli.js', ...args], { cwd, encoding: 'utf8', ...user });
}

const oneLine = (says: string) => ({ status: 2, stderr: expect.stringMatching(`^asustor-apk: .*${says}.*\n$`) });

describe('pack', () => {
  it('writes a stamped file for each architecture, and leaves the source alone', () => {
    const cwd = workspace({ files: { '.git/HEAD': '', 'CONTROL/post-install.sh': '#!/bin/sh\r\n' } });
    const before = snapshot(join(cwd, 'app'));
    const flags = ['--out-dir', './a/b/', '--app-version', '2.0', '--architecture', 'x86-64,arm64'];
    const { apks, leftOut } = packed(cwd, ['app', ...flags]);
    expect(apks).toMatchObject([{ path: 'a/b/notes_2.0_x86-64.apk' }, { path: 'a/b/notes_2.0_arm64.apk' }]);
    expect(leftOut).toEqual(['.git']);
    const { metadata } = JSON.parse(cli(['inspect', apks[1].path, '--format', 'json'], { cwd }).stdout);
    expect(metadata).toMatchObject({ version: '2.0', architecture: 'arm64' });
    expect(snapshot(join(cwd, 'app'))).toEqual(before);
  });

  it('packs only the packages that pass, unless told never to fail', () => {
    const cwd = workspace();
    const config = '{"general": {"package": "bad", "version": "1", "architecture": "any",}}';
    writePackage(join(cwd, 'bad'), { files: { 'CONTROL/config.json': config } });
    expect(cli(['pack', '--out-dir', 'out'], { cwd }).status).toBe(1);
    expect(fs.readdirSync(join(cwd, 'out'))).toEqual([APK_NAME]);
    expect(cli(['pack', '--out-dir', 'out', '--fail-on', 'never'], { cwd }).status).toBe(0);
    expect(fs.readdirSync(join(cwd, 'out'))).toEqual(['bad_1_any.apk', APK_NAME]);
  });

  it('reports, and then refuses, a package with no usable name', () => {
    const cwd = workspace({ config: { general: { package: '../up' } } });
    const result = cli(['pack', 'app', '--fail-on', 'never'], { cwd });
    expect(result).toMatchObject({ ...oneLine('cannot be packed'), stdout: expect.stringContaining('Not packed') });
    expect(fs.readdirSync(cwd)).toEqual(['app']);
  });

  it('refuses two packages of one name, a file, and an output folder that is a file', () => {
    const cwd = workspace();
    writePackage(join(cwd, 'twin'));
    fs.writeFileSync(join(cwd, 'file'), '');
    expect(cli(['pack'], { cwd })).toMatchObject(oneLine('would both be packed'));
    expect(cli(['pack', 'file'], { cwd })).toMatchObject(oneLine('file is a file'));
    expect(cli(['pack', 'app', '--out-dir', 'file'], { cwd })).toMatchObject(oneLine('output folder file'));
    expect(fs.readdirSync(cwd)).toEqual(['app', 'file', 'twin']);
  });

  it.each([
    [[], '.'],
    [['out'], 'out'],
    [['--destination', 'out'], 'out'],
  ])('is create app %j', (args, folder) => {
    const cwd = workspace();
    expect(cli(['create', 'app', ...args], { cwd }).status).toBe(0);
    expect(fs.readdirSync(join(cwd, folder))).toContain(APK_NAME);
  });
});

describe('the same source gives the same bytes', () => {
  const files = { 'lib/a': noise(3e6), 'lib/b': 'text '.repeat(1e6), 'lib/c': 'c' };
  const hashOf = (cwd: string, args = ['app'], env = {}) => packed(cwd, args, env).apks[0].sha256;

  it('whatever the folder, times, time zone, umask, order of making and number of threads', () => {
    const other = workspace({ files: Object.fromEntries(Object.entries(files).reverse()) });
    for (const path of ['', ...Object.keys(snapshot(join(other, 'app')))].map((one) => join(other, 'app', one))) {
      fs.chmodSync(path, fs.statSync(path).mode & 0o700);
      fs.utimesSync(path, 1e9, 1e9);
    }
    const env = { TZ: 'Pacific/Chatham', UV_THREADPOOL_SIZE: '1', LC_ALL: 'tr_TR.UTF-8' };
    const wanted = hashOf(workspace({ files }), ['app'], { TZ: 'UTC' });
    expect(hashOf(other, ['app'], env)).toBe(wanted);
    expect(hashOf(other, ['app'], { SOURCE_DATE_EPOCH: '1700000000' })).not.toBe(wanted);
  });

  it.skipIf(process.platform !== 'linux' || lacks('taskset'))('on one core', () => {
    const cwd = workspace({ files });
    const [core] = /\d+/.exec(String(execFileSync('sh', ['-c', 'taskset -cp $$ | cut -d: -f2'])))!;
    const report = execFileSync('taskset', ['-c', core, process.execPath, CLI, 'pack', 'app', '--format', 'json'], {
      cwd,
    });
    expect(JSON.parse(String(report)).packages[0].apks[0].sha256).toBe(hashOf(cwd));
  });

  it.skipIf(onWindows)('whoever owns and packs it', () => {
    const cwd = workspace({ files });
    const wanted = hashOf(cwd);
    const run = unprivilegedCli(cwd);
    if (process.getuid?.() === 0) execFileSync('chown', ['-R', `${NOBODY}:${NOBODY}`, cwd]);
    expect(JSON.parse(run(['pack', 'app', '--format', 'json']).stdout).packages[0].apks[0].sha256).toBe(wanted);
  });

  it.each([
    ['is the package', 'app', false],
    ['is new', 'app/build/out', false],
    ['is empty', 'app/out', true],
    ['holds other files', 'app/bin', false],
  ])('where the output folder %s', (_, outDir, isMade) => {
    const cwd = workspace();
    const wanted = hashOf(cwd);
    if (isMade) fs.mkdirSync(join(cwd, outDir));
    expect(hashOf(cwd, ['app', '--out-dir', outDir])).toBe(wanted);
    fs.writeFileSync(join(cwd, outDir, '.asustor-apk-1-killed.partial'), '');
    expect(hashOf(cwd, ['app', '--out-dir', outDir])).toBe(wanted);
  });
});

describe.skipIf(onWindows)('no partial file is left, and an earlier one stays whole', () => {
  function withEarlier(example = {}) {
    const cwd = workspace(example);
    fs.mkdirSync(join(cwd, 'out'));
    fs.writeFileSync(join(cwd, 'out', APK_NAME), 'earlier');
    return { cwd, expectUntouched: () => expect(snapshot(join(cwd, 'out'))).toEqual({ [APK_NAME]: 'earlier' }) };
  }
  const args = ['pack', 'app', '--out-dir', 'out'];

  it('when the disk takes no more', () => {
    const { cwd, expectUntouched } = withEarlier({ files: { 'lib/large': noise(4e6) } });
    const capped = ['-c', 'ulimit -f 1000; exec "$@"', 'sh', process.execPath, CLI, ...args];
    expect(spawnSync('sh', capped, { cwd, encoding: 'utf8' })).toMatchObject(oneLine('Cannot write out/notes.*disk'));
    expectUntouched();
  });

  it.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)('on %s', async (signal) => {
    const { cwd, expectUntouched } = withEarlier({ files: { 'lib/sparse': '' } });
    fs.truncateSync(join(cwd, 'app/lib/sparse'), 8e9);
    const child = spawn(process.execPath, [CLI, ...args], { cwd, stdio: 'ignore' });
    const ended = once(child, 'exit');
    while (child.exitCode === null && fs.readdirSync(join(cwd, 'out')).length < 2) await setTimeout(10);
    child.kill(signal);
    expect(await ended).toEqual([null, signal]);
    expectUntouched();
  });

  it('with a pipe in the tree', () => {
    const { cwd, expectUntouched } = withEarlier();
    execFileSync('mkfifo', [join(cwd, 'app/pipe')]);
    expect(cli(args, { cwd })).toMatchObject(oneLine('named pipe'));
    expectUntouched();
  });

  it('with a socket in the tree', async () => {
    const { cwd, expectUntouched } = withEarlier();
    const server = createServer().listen(join(cwd, 'app/s'));
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    expect(cli(args, { cwd })).toMatchObject(oneLine('app/s is a socket'));
    expectUntouched();
  });

  it('with a source past the limit on its size', () => {
    const { cwd, expectUntouched } = withEarlier({ files: { 'lib/sparse': '' } });
    fs.truncateSync(join(cwd, 'app/lib/sparse'), 17 * 2 ** 30);
    expect(cli(args, { cwd })).toMatchObject(oneLine('limit of 16 GiB'));
    expectUntouched();
  });

  it('with a file that cannot be read, or a folder that cannot be written', () => {
    const { cwd, expectUntouched } = withEarlier({ files: { 'lib/secret': 'x' } });
    const run = unprivilegedCli(cwd);
    fs.chmodSync(join(cwd, 'out'), 0o555);
    expect(run(args)).toMatchObject(oneLine('Cannot write out/notes.*permission denied'));
    fs.chmodSync(join(cwd, 'out'), 0o777);
    fs.chmodSync(join(cwd, 'app/lib/secret'), 0);
    expect(run(args)).toMatchObject(oneLine('Cannot read app/lib/secret: permission denied'));
    expectUntouched();
  });
});

describe('progress', () => {
  function shownOn(isTTY: boolean, milliseconds: number) {
    vi.useFakeTimers();
    vi.stubEnv('TERM', 'xterm');
    onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
    let written = '';
    const line = progressLine({ isTTY, columns: 80, write: (text) => (written += text) });
    vi.advanceTimersByTime(milliseconds);
    line.show(() => packingProgress({ path: 'out/a.apk', done: 512, total: 2048 }));
    line.clear();
    return written;
  }

  it('is shown for a long pack on a terminal, and then cleared', () => {
    expect(shownOn(true, 1000)).toBe('\r\u001b[KPacking 25% of 2 KiB: a.apk\r\u001b[K');
  });

  it('is not shown for a short pack, or in a log', () => expect(shownOn(true, 10) + shownOn(false, 1000)).toBe(''));
});
