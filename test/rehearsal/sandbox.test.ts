// Each promise of the sandbox, against a canary that the test sets up itself.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, closeSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { hooksAlone } from '../../rules/rehearsal/samples';
import { SANDBOX_LIMITS, type SandboxLimits } from '../../src/rehearsal/sandbox/limits';
import { CLI, cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { lacksSandbox, recordOf, stepsOf } from './support';

const MiB = 2 ** 20;

/** Ends the rehearsal after the one hook. */
const probe = (...lines: string[]) => hooksAlone({ 'pre-install.sh': [...lines, 'exit 1'] });

async function firstStep(lines: string[], limits: Partial<SandboxLimits> = {}, timeoutSeconds = 20) {
  const steps = await stepsOf(probe(...lines), { limits: { ...SANDBOX_LIMITS, ...limits }, timeoutSeconds });
  return steps[0];
}

const outputOf = async (...lines: string[]) => (await firstStep(lines)).output;

/** A file that anyone on this machine could read and write. */
function canary() {
  const [folder, secret] = [scratch(), randomUUID()];
  const file = join(folder, 'canary.log');
  writeFileSync(file, secret);
  chmodSync(folder, 0o777);
  chmodSync(file, 0o666);
  const expectUntouched = () =>
    expect([readdirSync(folder), readFileSync(file, 'utf8')]).toEqual([['canary.log'], secret]);
  return { folder, file, secret, expectUntouched };
}

/** A sleep that can be told from all others among this machine's processes. */
function markedSleep() {
  const seconds = String(1e6 + Math.floor(Math.random() * 1e8));
  const isIt = (pid: string) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, 'utf8') === `sleep\0${seconds}\0`;
    } catch {
      return false;
    }
  };
  return { seconds, isRunning: () => readdirSync('/proc').some(isIt) };
}

test('with no bubblewrap nothing runs, and the command that installs it is given', () => {
  const { status, stderr } = cli(['rehearse', writePackage(scratch(), probe())], { env: { PATH: scratch() } });
  expect(status).toBe(2);
  expect(stderr).toMatch(process.platform === 'linux' ? /apt-get install bubblewrap busybox/ : /needs Linux/);
});

describe.skipIf(await lacksSandbox())('the sandbox', { timeout: 60_000 }, () => {
  test("hands on none of this process's environment", async () => {
    const secret = randomUUID();
    vi.stubEnv('CANARY_TOKEN', secret);
    onTestFinished(() => void vi.unstubAllEnvs());
    const output = await outputOf('env', 'cat /proc/[0-9]*/environ | tr "\\0" "\\n"');
    expect(output).toContain('APKG_PKG_NAME=notes');
    expect(output).not.toContain(secret);
  });

  test('hands on no descriptor that was left open for us', () => {
    const { file, expectUntouched } = canary();
    const descriptor = openSync(file, 'r+');
    onTestFinished(() => closeSync(descriptor));
    const folder = writePackage(scratch(), probe('for fd in /proc/[0-9]*/fd/*; do readlink $fd; done'));
    // Node marks the low descriptors to be closed, and stops at the first gap.
    const stdio = ['ignore', 'pipe', 'pipe', ...new Array(96).fill('ignore'), descriptor];
    const { stdout } = cli(['rehearse', folder, '--format', 'json'], { stdio });
    expect(stdout).toContain('/.sandbox/output');
    expect(stdout).not.toContain(file);
    expectUntouched();
  });

  test('shows no file of this machine, by any of its roots', async () => {
    const { folder, file, secret, expectUntouched } = canary();
    const roots = ['', '/.sandbox/host', '/.sandbox/host/usr/lib/../../../..', '/proc/1/root', '/proc/1/cwd'];
    const output = await outputOf(...roots.map((root) => `cat ${root}${file}; touch ${root}${folder}/new`));
    expect(output).toContain('No such file');
    expect(output).not.toContain(secret);
    expectUntouched();
  });

  test("mounts only the system's programs and libraries, and those read-only", async () => {
    const output = await outputOf(
      `awk '$3 !~ /^(tmpfs|devtmpfs|devpts|proc|overlay)$/ || $2 ~ /^.\\.sandbox(.host|$)/ { print $2, substr($4, 1, 2) }' /proc/mounts`,
    );
    const mounts = output!
      .trim()
      .split('\n')
      .filter((mount) => !mount.startsWith('/.sandbox/dev/'));
    expect(mounts).toContain('/.sandbox/host/usr/lib ro');
    expect(mounts.filter((mount) => !/^\/\.sandbox(\/host(\/usr)?\/(s?bin|lib(64|exec)?))? ro$/.test(mount))).toEqual(
      [],
    );
  });

  test('has a root that is not the root of this machine, and that cannot mount or unshare', async () => {
    const output = await outputOf(
      'awk \'$1 == 0 { print "root is", $2 }\' /proc/self/uid_map',
      'mkdir /mnt; mount -t tmpfs more /mnt 2>/dev/null || echo no mount',
      'unshare -U true 2>/dev/null || echo no namespace',
      'touch /.sandbox/new 2>/dev/null || echo no write',
      'grep NoNewPrivs /proc/self/status',
    );
    expect(output).toMatch(/^root is [1-9]\d*\nno mount\nno namespace\nno write\nNoNewPrivs:\t1\n$/);
  });

  test('reaches no port or socket of this machine', async () => {
    const path = join(canary().folder, 'docker.sock');
    const connected = vi.fn();
    const servers = [createServer(connected).listen(0, '127.0.0.1'), createServer(connected).listen(path)];
    onTestFinished(() => servers.forEach((server) => server.close()));
    await Promise.all(servers.map((server) => once(server, 'listening')));
    const { port } = servers[0].address() as AddressInfo;
    const output = await outputOf(
      `echo hello | nc 127.0.0.1 ${port} 2>/dev/null || echo no port`,
      `[ -e ${path} ] || grep -q ${path} /proc/net/unix || echo no socket`,
      `nc 192.0.2.1 ${port} </dev/null 2>/dev/null || echo none at the gateway`,
      "echo routes: $(ip route | cut -d' ' -f1)",
    );
    expect(output).toBe('no port\nno socket\nnone at the gateway\nroutes: 192.0.2.1\n');
    expect(connected).not.toHaveBeenCalled();
  });

  test('sees no process of this machine', async () => {
    const { seconds, isRunning } = markedSleep();
    const sleeper = spawn('sleep', [seconds]);
    onTestFinished(() => void sleeper.kill());
    await once(sleeper, 'spawn');
    const output = await outputOf('ps');
    expect(isRunning()).toBe(true);
    expect(output).toContain('pre-install.sh');
    expect(output).not.toContain(seconds);
  });

  test('is not left by a link, when its files are read, written or mounted again', async () => {
    const { folder, file, secret, expectUntouched } = canary();
    const record = await recordOf(
      hooksAlone({
        'post-install.sh': [
          `ln -sf ${file} /share/Notes/app.log; ln -sf ${file} /share/Notes/put-here-by-a-user.txt`,
          `ln -sfn ${folder} /share/Notes/folder; ln -sfn ${folder} /usr/local/tmp/CONTROL.new`,
          `mv /volume1/Notes /volume1/Old && ln -s ${folder} /volume1/Notes`,
          'true',
        ],
        'pre-uninstall.sh': ['cat /share/Notes/*.log; touch /share/Notes/new'],
      }),
    );
    expect(record.steps.at(-1)?.hook).toBe('post-uninstall.sh');
    expect(JSON.stringify(record)).not.toContain(secret);
    expectUntouched();
  });

  test('ends a hook at its time, and keeps only the end of its output', async () => {
    const step = await firstStep(['yes'], {}, 1);
    expect(step).toMatchObject({ outcome: 'failed', status: undefined });
    expect(step.output).toHaveLength(4000);
  });

  test('has a disk of a fixed size', async () => {
    const step = await firstStep(['head -c 64000000 /dev/zero >/dev/shm/full', 'wc -c </dev/shm/full'], {
      diskBytes: 16 * MiB,
    });
    expect(step).toMatchObject({
      outcome: 'inconclusive',
      reason: expect.stringContaining("fills the sandbox's disk"),
    });
    expect(Number(step.output?.trim().split('\n').at(-1))).toBeLessThan(17 * MiB);
  });

  test('ends a package that takes too much memory', async () => {
    const step = await firstStep(
      ['head -c 60000000 /dev/zero | tr "\\0" x | { x=$(cat); sleep 15; echo $x | wc -c; }'],
      { memoryBytes: 32 * MiB },
    );
    expect(step).toMatchObject({ outcome: 'inconclusive', reason: expect.stringContaining('32 MiB of memory') });
  });

  test('has a limit on processes', async () => {
    const step = await firstStep(['for i in $(seq 200); do sleep 9 & done', 'echo all started'], { processes: 30 });
    expect(step).toMatchObject({ outcome: 'inconclusive', reason: expect.stringContaining('limit') });
    expect(step.output ?? '').not.toContain('all started');
  });

  test('survives a package that kills all it can', async () => {
    expect(await firstStep(['kill -9 -1'])).toMatchObject({ outcome: 'inconclusive' });
  });

  test('leaves no process when it ends, or is told to', async () => {
    const { seconds, isRunning } = markedSleep();
    const controller = new AbortController();
    const rehearsal = recordOf(probe(`setsid sleep ${seconds} &`, 'sleep 30'), { signal: controller.signal });
    await expect.poll(isRunning, { timeout: 20_000 }).toBe(true);
    controller.abort(new Error('enough'));
    await expect(rehearsal).rejects.toThrow('enough');
    await firstStep([`setsid sleep ${seconds} &`]);
    await expect.poll(isRunning).toBe(false);
  });

  test.each(['SIGINT', 'SIGKILL'] as const)('leaves no process and no file after %s', async (signal) => {
    const { seconds, isRunning } = markedSleep();
    const [folder, temporary] = [writePackage(scratch(), probe(`setsid sleep ${seconds} &`, 'sleep 30')), scratch()];
    const command = spawn(process.execPath, [CLI, 'rehearse', folder], { env: { ...process.env, TMPDIR: temporary } });
    await expect.poll(isRunning, { timeout: 20_000 }).toBe(true);
    command.kill(signal);
    expect((await once(command, 'exit'))[1]).toBe(signal);
    await expect.poll(isRunning).toBe(false);
    expect(readdirSync(temporary)).toEqual([]);
  });
});
