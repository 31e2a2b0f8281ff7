// Debian's Syncthing, unchanged and with its network features on, as an app under an account of its own.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sh } from '../../rules/data/sample-scripts';
import { HOME } from '../../rules/rehearsal/samples';
import type { Example } from '../../src/lint/rule';
import { hostProcessor } from '../../src/rehearsal/nas/variables';
import { systemProgram } from '../../src/rehearsal/sandbox/host';
import { lacks } from '../helpers/tools';
import { lacksSandbox, rehearsed } from './support';

const SOUND = {
  flag: '--no-browser',
  address: '0.0.0.0:39876',
  stop: 'kill "$pid"; for try in $(seq 30); do kill -0 "$pid" 2>/dev/null || break; sleep 1; done',
  save: '[ ! -d "$APKG_PKG_DIR/state" ] || cp -a "$APKG_PKG_DIR/state" "$APKG_TEMP_DIR"',
};

function syncthing(slip: Partial<typeof SOUND> = {}): Example {
  const { flag, address, stop, save } = { ...SOUND, ...slip };
  return {
    config: { general: { architecture: hostProcessor() }, register: { port: [39876, 22000, 'U21027'] } },
    files: {
      'bin/syncthing': readFileSync(systemProgram('syncthing')!),
      'CONTROL/pre-install.sh': sh(save),
      'CONTROL/post-install.sh': sh(
        'id notes >/dev/null 2>&1 || useradd -r notes',
        '[ ! -d "$APKG_TEMP_DIR/state" ] || cp -a "$APKG_TEMP_DIR/state" "$APKG_PKG_DIR"',
        'mkdir -p -m 700 "$APKG_PKG_DIR/state"',
        'chown notes "$APKG_PKG_DIR/state"',
      ),
      'CONTROL/pre-uninstall.sh': sh('[ "$APKG_PKG_STATUS" = upgrade ] || userdel notes'),
      'CONTROL/start-stop.sh': sh(
        'PID=/var/run/notes.pid',
        'pid=$(cat $PID 2>/dev/null)',
        'case "$1" in',
        '  start)',
        '    [ -n "$pid" ] && kill -0 "$pid" 2>/dev/null && exit 0',
        `    HOME=${HOME}/state start-stop-daemon -S -b -m -p $PID -c notes -x ${HOME}/bin/syncthing -- \\`,
        `      serve ${flag} --no-default-folder --home=${HOME}/state --gui-address=${address} ;;`,
        '  stop)',
        '    [ -n "$pid" ] || exit 0',
        `    ${stop}`,
        '    rm -f $PID ;;',
        'esac',
      ),
    },
  };
}

async function judged(slip?: Partial<typeof SOUND>) {
  const { findings, steps } = await rehearsed(syncthing(slip), { timeoutSeconds: 60 });
  return { steps, findings: findings.filter(({ rule }) => /^(rehearsal|ports)\//.test(rule)) };
}

describe.skipIf(lacks('syncthing') || (await lacksSandbox())).concurrent('Syncthing', { timeout: 400_000 }, () => {
  test('passes every step', async () => {
    const { findings, steps } = await judged();
    expect([findings, steps.filter(({ outcome }) => outcome !== 'passed')]).toEqual([[], []]);
  });

  test.for<[string, Partial<typeof SOUND>, string, RegExp]>([
    ['a wrong flag', { flag: '--no-browsers' }, 'error rehearsal/not-running', /unknown flag --no-browsers/],
    ['loopback alone', { address: '127.0.0.1:39876' }, 'warning rehearsal/not-running', /only loopback/],
    ['another port', { address: '0.0.0.0:28384' }, 'warning rehearsal/not-running', /nothing answers on port 39876/],
    ['a stop that stops nothing', { stop: 'killall -q syncthingd' }, 'warning rehearsal/still-running', /syncthing/],
    ['its keys not saved', { save: 'true' }, 'warning rehearsal/lost-data', /cert\.pem|key\.pem/],
  ])('with %s is found', async ([, slip, finding, says]) => {
    const { findings } = await judged(slip);
    const found = findings.find(({ severity, rule }) => `${severity} ${rule}` === finding);
    expect(found?.problem ?? JSON.stringify(findings)).toMatch(says);
  });
});
