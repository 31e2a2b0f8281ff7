// The shell and the author's scripts through the command, and the sandbox's promises for both.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { sh } from '../../rules/data/sample-scripts';
import { hooksAlone } from '../../rules/rehearsal/samples';
import type { Example } from '../../src/lint/rule';
import { CLI, cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { both, general } from '../helpers/rule-tester';
import { lacks } from '../helpers/tools';
import { lacksSandbox } from './support';

const SOUND = hooksAlone({ 'post-install.sh': ['echo "$APKG_PKG_STATUS" >>/tmp/ran'] });
const settings = (rehearsal: object) => ({ 'asustor-apk.json': JSON.stringify({ rehearsal }) });
const rehearse = (example: Example, flags: string[], options = {}) =>
  cli(['rehearse', writePackage(scratch(), example), ...flags], options);

describe('bad input is refused before anything runs', () => {
  // With no program on the PATH, a sandbox would be refused in other words.
  const refusal = (apps: Record<string, Example>, ...args: string[]) => {
    const cwd = scratch();
    for (const [name, example] of Object.entries(apps)) writePackage(join(cwd, name), example);
    const { status, stdout, stderr } = cli(['rehearse', ...args], { cwd, env: { PATH: '' } });
    expect([status, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1]);
    return stderr;
  };
  const app = (name: string, ...depends: string[]) => both(SOUND, general({ package: name, depends }));

  test.each([
    [['--with', 'gone'], /Cannot install gone first.*no such file/],
    [['--with', 'a/bin/../../b/..'], /holds 2 packages/],
    [['--with', 'a'], /It is the package a, and so is a/],
    [['--with', CLI], /Cannot install .* first/],
    [['--with', ''], /Give a file's path/],
    [['--allow-host', 'https://pypi.org/simple'], /as pypi.org/],
    [['--allow-host', '*'], /such as pypi.org/],
  ])('%j', (flags, message) => expect(refusal({ a: app('a'), b: app('b') }, 'a', ...flags)).toMatch(message));

  test('apps in a circle', () => expect(refusal({ a: app('a', 'b'), b: app('b', 'a') }, '.')).toContain('a → b → a'));

  test('a download that is not there', () => {
    const a = both(SOUND, { files: settings({ downloads: { 'https://example.org/a': 'build/a' } }) });
    expect(refusal({ a }, 'a')).toMatch(/asustor-apk.json:1:\d+: rehearsal.downloads names "build\/a"/);
  });
});

describe.skipIf(await lacksSandbox())('--shell', { timeout: 120_000 }, () => {
  test("opens after the install, with the hooks' variables, and changes no verdict", () => {
    const input = 'pwd; cat /tmp/ran; echo "$APKG_PKG_NAME"; rm -r "$APKG_PKG_DIR"; exit 7';
    const { status, stdout, stderr } = rehearse(SOUND, ['--shell'], { input });
    expect([status, stderr]).toEqual([0, expect.stringMatching(/after the install.*\n.*To run a hook again: sh -x /)]);
    expect(stdout).toMatch(/^\/usr\/local\/AppCentral\/notes\ninstall\nnotes\n/);
  });

  test('opens at the first step that fails, before that is tidied, and keeps a JSON report whole', () => {
    const example = hooksAlone({
      'post-install.sh': ['echo "$APKG_PKG_STATUS" >>/share/Notes/ran', '[ "$(wc -l </share/Notes/ran)" = 1 ]'],
    });
    const { status, stdout, stderr } = rehearse(example, ['--shell', '--format', 'json'], {
      input: 'cat /share/Notes/ran; ls -d "$APKG_TEMP_DIR"',
    });
    expect([status, JSON.parse(stdout).packages.length]).toEqual([1, 1]);
    expect(stderr).toMatch(
      /where upgrade failed at post-install.sh[^]*CONTROL\/post-install.sh\n[^]*\ninstall\nupgrade\n.*TEMP_DIR\n$/,
    );
  });

  test('opens beside a hook that hangs, and outlasts the timeout', () => {
    const example = hooksAlone({ 'post-install.sh': ['sleep 98', ':'] });
    expect(rehearse(example, ['--shell', '--timeout', '1'], { input: 'sleep 3; ps' }).stdout).toMatch(/root.*sleep 98/);
  });

  test('needs one package', () => {
    const folder = scratch();
    for (const name of ['a', 'b']) writePackage(join(folder, name), SOUND);
    expect(cli(['rehearse', folder, '--shell'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('one package'),
    });
  });

  test.skipIf(lacks('script'))("in a terminal has one of its own, with Ctrl-C, and no hold on the user's", async () => {
    const command = [process.execPath, CLI, 'rehearse', writePackage(scratch(), SOUND), '--shell'].join(' ');
    const terminal = spawn('script', ['-qec', `stty rows 31 cols 91; ${command}`, '/dev/null']);
    onTestFinished(() => void terminal.kill());
    let screen = '';
    terminal.stdout.on('data', (chunk) => (screen += chunk));
    const typeAfter = async (shown: RegExp, keys: string) => {
      await expect.poll(() => screen, { timeout: 60_000 }).toMatch(shown);
      terminal.stdin.write(keys);
    };
    await typeAfter(
      /nas:.*# /,
      "for fd in /proc/[0-9]*/fd/*; do readlink $fd; done | grep pts; sh -c 'stty size; exec sleep 999'\r",
    );
    await typeAfter(/31 91/, '\x03');
    await typeAfter(/\^C[^]*# /, 'exit\r');
    expect(await once(terminal, 'close')).toEqual([0, null]);
    expect(new Set(screen.match(/\S*\/pts\/\d+/g))).toEqual(new Set(['/.sandbox/dev/pts/0']));
    expect(screen).toContain('Checked 1 package');
  });

  test('keeps the promises of the sandbox, as do the seed and the check', async () => {
    const [folder, secret, connected] = [scratch(), randomUUID(), vi.fn()];
    const file = join(folder, 'canary');
    writeFileSync(file, secret, { mode: 0o666 });
    chmodSync(folder, 0o777);
    const server = createServer(connected).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const seconds = String(1e6 + Math.floor(Math.random() * 1e8));
    const probe = [
      `cat ${file} /proc/1/root${file} /proc/[0-9]*/environ 2>/dev/null | tr '\\0' '\\n' | grep -c ${secret.slice(0, 8)}`,
      `touch ${folder}/new /.sandbox/check.sh 2>/dev/null || echo no write`,
      `nc 127.0.0.1 ${(server.address() as AddressInfo).port} </dev/null 2>/dev/null || echo no port`,
      'unshare -U true 2>/dev/null || echo no namespace',
      `setsid sleep ${seconds} </dev/null >/dev/null 2>&1 &`,
    ];
    const files = {
      ...settings({ seed: 'seed.sh', check: 'check.sh' }),
      'seed.sh': sh(...probe),
      'check.sh': sh(...probe),
    };
    const options = { input: probe.join('\n'), env: { CANARY_TOKEN: secret } };
    const { stdout, stderr } = rehearse(both(SOUND, { files }), ['--shell', '--format', 'json'], options);
    const steps: { hook: string; output: string }[] = JSON.parse(stdout).packages[0].rehearsal.steps;
    const outputs = steps.filter(({ hook }) => /seed|check/.test(hook)).map(({ output }) => output);
    const inShell = stderr.slice(stderr.indexOf('Ctrl-D.\n') + 'Ctrl-D.\n'.length);
    expect([...outputs, inShell]).toEqual(new Array(7).fill('0\nno write\nno port\nno namespace\n'));
    await new Promise((resolve) => setImmediate(resolve));
    expect([connected.mock.calls, readdirSync(folder)]).toEqual([[], ['canary']]);
    const commandOf = (pid: string) => {
      try {
        return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
      } catch {
        return '';
      }
    };
    await expect.poll(() => readdirSync('/proc').map(commandOf)).not.toContain(`sleep\0${seconds}\0`);
  });
});
