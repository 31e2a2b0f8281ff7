// The sandbox on machines that are not like this one.
import { chmodSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hooksAlone } from '../../rules/rehearsal/samples';
import { rangeIn } from '../../src/rehearsal/sandbox/ids';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { lacksSandbox } from './support';
import { oldUnshare, powerlessBwrap } from './unfit-tools';

const HOOK = ['set -e', 'chown nobody /tmp', 'su admin -c true', 'httpd -p 127.0.0.1:999', 'killall httpd'];

function rehearseWith(name: string, script: string) {
  const bin = scratch();
  // The sandbox runs its tools as another user.
  chmodSync(bin, 0o755);
  writeFileSync(join(bin, name), script, { mode: 0o755 });
  const folder = writePackage(scratch(), hooksAlone({ 'pre-install.sh': HOOK }));
  return cli(['rehearse', folder, '--format', 'json'], { env: { PATH: bin + delimiter + process.env.PATH } });
}

describe.skipIf(await lacksSandbox())('a machine', { timeout: 120_000 }, () => {
  test.for([
    ['ALL', "change a file's owner, become another user or open a port below 1024"],
    ['CAP_CHOWN', "change a file's owner ("],
    ['CAP_SETUID', 'become another user ('],
    ['CAP_NET_BIND_SERVICE', 'open a port below 1024 ('],
  ])('whose bwrap drops %s is refused, with the cause and its cure', ([dropped, lack]) => {
    const { status, stdout, stderr } = rehearseWith('bwrap', powerlessBwrap('true', dropped));
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr.replace(/\s+/g, ' ')).toContain(`its root cannot ${lack}`);
    expect(stderr).toMatch(/apparmor_parser -R \/etc\/apparmor\.d\/bwrap-userns-restrict/);
  });

  test('whose unshare has no --map-auto rehearses', () => {
    const { stdout } = rehearseWith('unshare', oldUnshare());
    expect(JSON.parse(stdout).packages[0].rehearsal.steps[0]).toMatchObject({ outcome: 'passed' });
  });

  test.for(['unshare', 'bwrap'])('whose %s fails is told all that it said', (name) => {
    const { status, stderr } = rehearseWith(name, '#!/bin/sh\nprintf "The cause.\\nTry --help.\\n" >&2; exit 1\n');
    expect([status, stderr]).toEqual([2, expect.stringContaining('(The cause; Try --help)')]);
  });
});

test("a user's range of ids is found by name or by number, and the widest is taken", () => {
  const text = 'runner2:1000:65536\nrunner:100000:10\n# a note\n1001:165536:65536\n';
  expect([rangeIn(text, ['runner', '1001']), rangeIn(text, ['runner']), rangeIn(text, ['run'])]).toEqual([
    [165536, 65536],
    [100000, 10],
    undefined,
  ]);
});
