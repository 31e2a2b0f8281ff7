import { describe, expect, test } from 'vitest';
import { hooksAlone } from '../../rules/rehearsal/samples';
import { SANDBOX_LIMITS, type SandboxLimits } from '../../src/rehearsal/sandbox/limits';
import { lacks } from '../helpers/tools';
import { onNas } from './nas-shell';
import { lacksSandbox } from './support';

const MiB = 2 ** 20;
const WITH_PYTHON = hooksAlone({ 'post-install.sh': ['command -v python3'] });

/** What it printed, and the limits that are told of at the first reading and at the next. */
const run = (script: string, limits: Partial<SandboxLimits>) =>
  onNas(async (nas) => [(await nas.run(script)).text, nas.sandbox.limitsMet(), nas.sandbox.limitsMet()], WITH_PYTHON, {
    ...SANDBOX_LIMITS,
    ...limits,
  });

const python = (...lines: string[]) => `python3 -c '${['import os, threading, time', ...lines].join('\n')}'`;
const threads = (count: number) =>
  python(`for _ in range(${count}): threading.Thread(target=time.sleep, args=(1,)).start()`);

/** Four processes, which hold 40 MiB together or each. */
const forks = (afterwards: string) =>
  python('held = bytearray(b"x") * 40 * 2**20', 'os.fork(); os.fork()', afterwards, 'time.sleep(2)');

describe.skipIf((await lacksSandbox()) || lacks('python3'))('the limits', { timeout: 60_000 }, () => {
  test.for<[string, string, Partial<SandboxLimits>, RegExp]>([
    ['threads', threads(200), { processes: 20 }, /20 processes and threads/],
    ['the disk', 'head -c 64000000 /dev/zero >big; sleep 1; rm big', { diskBytes: 32 * MiB }, /disk of 32 MiB/],
    ['files', 'mkdir many; seq -s" many/" 9000 | xargs touch; sleep 1; rm -r many', { files: 8000 }, /8,?000 files/],
  ])('tell once that %s ran out, though that is over', async ([, script, limits, reason]) => {
    expect((await run(script, limits)).slice(1)).toEqual([[expect.stringMatching(reason)], []]);
  });

  test('are silent while they are kept', async () => {
    const script = `${threads(10)}; head -c 8000000 /dev/zero >big; echo done`;
    expect(await run(script, { processes: 20, diskBytes: 32 * MiB })).toEqual(['done\n', [], []]);
  });

  test('count a page that processes share once, and their own pages for each', async () => {
    const limits = { memoryBytes: 100 * MiB };
    expect(await run(`${forks('pass')}; echo done`, limits)).toEqual(['done\n', [], []]);
    await expect(run(forks('held[::4096] = bytes(10240); time.sleep(20)'), limits)).rejects.toThrow(
      '100 MiB of memory',
    );
  });
});
