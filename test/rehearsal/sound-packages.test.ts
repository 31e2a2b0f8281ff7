// Packages that work on a NAS, or may. A rehearsal must say nothing against them.
import { describe, expect, test } from 'vitest';
import { sh } from '../../rules/data/sample-scripts';
import { containerApp, create, REMOVE_ALL } from '../../rules/rehearsal/containers/samples';
import { daemon, hooksAlone, LAUNCH, ONCE, SERVE, served, startStop } from '../../rules/rehearsal/samples';
import type { Example } from '../../src/lint/rule';
import { lacks } from '../helpers/tools';
import { replayed } from './replay';
import { lacksSandbox, rehearsed } from './support';

const installing = (...lines: string[]) => hooksAlone({ 'post-install.sh': lines });
const serving = (...lines: string[]) => served([...lines, SERVE]);
const changed = (example: Example, general: object): Example => ({
  ...example,
  config: { ...example.config, general },
});

/** A case with a name is replayed, and one without is rehearsed. */
async function outcomesOf(example: Example, name?: string) {
  const { findings, steps } = await (name ? replayed(`sound/${name}`, example) : rehearsed(example));
  expect(findings.filter(({ rule }) => rule.startsWith('rehearsal/'))).toEqual([]);
  return { outcomes: new Set(steps.map(({ outcome }) => outcome)), reason: steps.find((step) => step.reason)?.reason };
}

const noSandbox = await lacksSandbox();

describe.concurrent('a sound package', { timeout: 180_000 }, () => {
  test.for<[string, Example]>([
    ['notes the time of its start', serving('date >/usr/local/AppCentral/notes/$(echo started)')],
    ['writes a log and a cache', serving('cd /usr/local/AppCentral/notes', 'date >>a.log', 'date +%N >a.cache')],
    ['generates its settings at each start', serving('echo port=1 >/usr/local/AppCentral/notes/run-$(id -u).conf')],
    [
      'sleeps for longer than a start is waited for',
      serving('[ -e /tmp/slept ] || [ -e /home/slept ] || sleep 17', 'touch /home/slept'),
    ],
    [
      'leaves a job of post-install.sh running',
      served([SERVE], undefined, { 'CONTROL/post-install.sh': sh('(sleep 50; true) &') }),
    ],
    ['spells the processor as config.json does', installing('[ "$AS_NAS_ARCH" = x86-64 ] || exit 1')],
    [
      'moves its data to a share in an upgrade',
      served(
        [
          'db=$(echo notes).db',
          '[ -e /share/Public/$db ] || [ -e /usr/local/AppCentral/notes/$db ] || date +%N >/usr/local/AppCentral/notes/$db',
          SERVE,
        ],
        undefined,
        {
          'CONTROL/pre-install.sh': sh(
            '[ ! -f "$APKG_PKG_DIR/notes.db" ] || mv "$APKG_PKG_DIR/notes.db" /share/Public',
          ),
        },
      ),
    ],
    ['opens /dev/null as a device', installing('[ -c /dev/null ] && [ ! -L /dev/null ] || exit 1')],
    ['trusts only links that root owns', installing('[ "$(stat -c %u /usr/local)" = 0 ] || exit 1')],
    ['makes its own account', installing('id notes || adduser -S -D -H notes', 'chown notes /share/Notes || exit 1')],
    [
      "uses ADM's own commands",
      installing(
        'set -e',
        '. /lib/lsb/init-functions',
        'log_success_msg "$(confutil -get /etc/nas.conf Basic Version)"',
      ),
    ],
    ['runs its daemon as admin', { files: { ...daemon(SERVE), ...startStop(ONCE, `sudo -u admin ${LAUNCH}`) } }],
  ])('that %s passes every step', async ([name, example]) => {
    expect((await outcomesOf(example, name)).outcomes).toEqual(new Set(['passed']));
  });

  test.skipIf(noSandbox || lacks('lighttpd'))("that serves with ADM's lighttpd passes every step", async () => {
    const settings = 'server.document-root = "/tmp"\nserver.port = 39876\n';
    const example = served(['exec lighttpd -D -f /usr/local/AppCentral/notes/web.conf'], undefined, {
      'web.conf': settings,
    });
    expect((await outcomesOf(example)).outcomes).toEqual(new Set(['passed']));
  });

  test.for<[string, RegExp, Example]>([
    ['downloads', /network/, installing('wget -O /tmp/a http://192.0.2.1/a || exit 1')],
    ['asks for a model', /AS_NAS_MODEL/, installing('case $AS_NAS_MODEL in FS*) ;; *) exit 1 ;; esac')],
    ["asks for a processor's feature", /machine/, installing('grep -q no-such-flag /proc/cpuinfo || exit 1')],
    [
      'checks for another processor',
      /for arm/,
      changed(installing('[ "$(uname -m)" = armv7l ] || exit 1'), { architecture: 'arm' }),
    ],
    ['reads a variable of ADM under -u', /IP2/, installing('set -u', 'echo "$AS_NAS_INET4_IP2"')],
    ["uses GNU date's spellings", /BusyBox/, installing('date -d "1 day ago" || exit 1')],
    ['needs a device', /renderD128/, installing('[ -e /dev/dri/renderD128 ] || exit 1')],
    ["reads ADM's certificate", /ssl\.crt/, installing('cp /usr/builtin/etc/certificate/ssl.crt /tmp || exit 1')],
    ['runs a command that ADM may have', /smartctl/, installing('smartctl --scan || exit 1')],
    [
      'makes its own share first',
      /shared folder Notes/,
      hooksAlone({ 'pre-install.sh': ['[ "$APKG_PKG_STATUS" = upgrade ] || mkdir /share/Notes || exit 1'] }),
    ],
    ["looks for Docker's daemon", /dockerd/, installing('pidof dockerd || exit 1')],
    ['looks for Samba in a listing', /smbd/, installing('ps | grep -q "[s]mbd" || exit 1')],
    ['looks for a daemon that is not known', /hybridd/, installing('pidof hybridd || exit 1')],
    ['signals cron', /crond/, installing('set -e', 'killall -HUP crond')],
    ["reads cron's pid", /crond\.pid/, installing('pid=$(cat /var/run/crond.pid) || exit 1')],
    ["looks for ADM's web server", /port 80\b/, installing('netstat -ltn | grep -q ":80 " || exit 1')],
    ['calls a local service', /service/, installing('wget -q -O /tmp/a http://127.0.0.1:39000/ || exit 1')],
    [
      'starts only beside the database',
      /mysqld/,
      { files: { ...daemon(SERVE), ...startStop('pidof mysqld || exit 0', LAUNCH) } },
    ],
    ["gives a folder to a container's high id", /id above/, installing('chown 100000:100000 /share/Notes || exit 1')],
    [
      'needs a library, and says so in its log',
      /library/,
      hooksAlone({
        check: ['echo "check: error while loading shared libraries: libicu.so.72" | rev | rev >&2', 'exec false'],
        'post-install.sh': [
          'exec >/share/Notes/install.log 2>&1',
          'sh "$APKG_PKG_DIR/CONTROL/check" || exit 1',
          'echo Done',
        ],
      }),
    ],
    [
      'downloads its daemon',
      /notesd/,
      {
        files: {
          ...startStop(ONCE, LAUNCH),
          'CONTROL/post-install.sh': sh(
            'mkdir -p "$APKG_PKG_DIR/bin"',
            'wget -q -O "$APKG_PKG_DIR/bin/notesd" http://notes.invalid/notesd',
            'chmod 755 "$APKG_PKG_DIR/bin/notesd"',
            'exit 0',
          ),
        },
      },
    ],
    ['waits for the network', /ping/, serving('until ping -c 1 -W 1 192.0.2.99 >/dev/null 2>&1; do sleep 1; done')],
    [
      'unpacks an archive that its build adds',
      /app\.tgz/,
      served([SERVE], undefined, { 'CONTROL/post-install.sh': sh('tar xzf "$APKG_PKG_DIR/app.tgz" || exit 1') }),
    ],
    [
      'has a daemon that looks for a device',
      /ttyUSB/,
      serving(
        'for one in /dev/ttyUSB*; do [ -c "$one" ] && port=$one; done',
        '[ "$port" ] || { echo "No stick"; exit 1; }',
      ),
    ],
    ["is served by ADM's web server", /nginx/, { files: startStop('serviceutil nginx restart', 'exit 0') }],
    ['needs an interface', /network/, serving('echo "no suitable interface"; exit 1')],
  ])('that %s is inconclusive, and says why', async ([name, why, example]) => {
    const { outcomes, reason } = await outcomesOf(example, name);
    expect([outcomes.has('inconclusive'), outcomes.has('failed'), reason]).toEqual([
      true,
      false,
      expect.stringMatching(why),
    ]);
  });

  describe.skipIf(noSandbox || lacks('docker'))('with a container', () => {
    const afterStart = (...lines: string[]) => containerApp([create(), 'docker start notes', ...lines], REMOVE_ALL, {});

    test.for([
      'until docker exec notes ready; do sleep 1; done',
      'for try in 1 2 3; do if docker exec notes ready; then break; fi; sleep 1; done',
    ])('may wait for it: %s', async (line) => {
      expect((await outcomesOf(afterStart(line))).outcomes).toEqual(new Set(['passed']));
    });

    test('may look for its own network before it makes it, though it depends on another app', async () => {
      const sound = afterStart('docker network inspect net || docker network create net');
      const depending = (one: Example) => changed(one, { depends: ['docker-ce', 'mariadb'] });
      expect((await outcomesOf(depending(sound))).outcomes).toEqual(new Set(['passed']));
    });

    test('may pull from any registry', async () => {
      const example = afterStart('docker pull registry.example/notes:2', 'docker rmi registry.example/notes:2');
      expect((await outcomesOf(example)).outcomes).toEqual(new Set(['passed']));
    });

    test('is inconclusive where it lists what an image would have made', async () => {
      const example = afterStart(
        'docker run --rm -v /share/Docker/keys:/keys example/notes:1 keygen || true',
        '[ "$(ls /share/Docker/keys)" ] || exit 1',
      );
      expect((await outcomesOf(example)).reason).toContain('image');
    });

    test.for(['docker exec notes migrate', 'for db in a b; do docker exec notes migrate $db || exit 1; done'])(
      'is inconclusive where it has work done there: %s',
      async (line) => {
        expect((await outcomesOf(afterStart(line))).reason).toContain('docker exec');
      },
    );
  });
});
