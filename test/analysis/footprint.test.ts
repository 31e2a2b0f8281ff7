import { describe, expect, it } from 'vitest';
import { footprintOf } from '../../src/analysis/footprint';
import { exampleEntries, examplePackage } from '../../src/lint/example';
import type { Example } from '../../src/lint/rule';
import { stageEntries } from '../../src/package/staging';
import { NO_SETTINGS } from '../../src/settings/settings';

const HOOK = 'CONTROL/post-install.sh';
const START = 'CONTROL/start-stop.sh';

/** Without the port that the example registers. */
async function listed(example: Example) {
  const items = await footprintOf(stageEntries(exampleEntries(example), NO_SETTINGS));
  return items
    .map(({ kind, what, detail }) => `${kind} ${what}${detail ? ` (${detail})` : ''}`)
    .filter((line) => line !== 'port 39876 (registered)');
}
const ofHook = (script: string, files = {}) => listed({ files: { [HOOK]: `#!/bin/sh\n${script}\n`, ...files } });
const ofStart = (script: string, files = {}) =>
  listed({ files: { [START]: `#!/bin/sh\ncase "$1" in start)\n${script}\n;; esac\n`, ...files } });
const cases = (rows: [script: string, ...lines: string[]][], of = ofHook) =>
  it.each(rows)('%s', async (script, ...lines) => expect(await of(script)).toEqual(lines));

it.each([
  ['curl https://example.org/a', 'example.org:443', 1],
  ['curl Example.org', 'http://example.org/', 1],
  ['git clone https://example.org/a.git', 'https://example.org/a.git/info/refs', 1],
  ['curl https://example.org/a', 'example.net:443', 2],
  ['curl https://example.org', 'https://example.org/b', 2],
])('%s, and a request for %s, are %i', async (line, what, count) => {
  const trace = [{ line: 2, lastStatus: 0, cwd: '/', words: line.split(' ') }];
  const events = [{ kind: 'network' as const, reason: 'It asks.', what, position: 2 }];
  const pkg = examplePackage({
    files: { [HOOK]: `#!/bin/sh\n${line}\n` },
    rehearsal: { 'install post-install.sh': { trace, events } },
  });
  expect((await footprintOf(pkg)).filter(({ kind }) => kind === 'download')).toHaveLength(count);
});

it('has what config.json declares', async () => {
  const register = {
    port: ['U1901'],
    'share-folder': [{ name: 'Notes' }],
    'symbolic-link': { '/bin': ['notesd'] },
    prerequisites: { 'enable-service': ['httpd'], 'restart-service': ['httpd'] },
  };
  expect(await listed({ config: { general: { depends: ['python3(>=3.10)'] }, register } })).toEqual([
    'path /usr/local/bin/notesd (linked to $APKG_PKG_DIR/bin/notesd)',
    'port 1901/udp (registered)',
    'service httpd (turned on, restarted)',
    'share Notes',
    'app python3(>=3.10)',
  ]);
});

describe('paths', () => {
  cases([
    ['mkdir "$APKG_PKG_DIR/a"; cp a "$APKG_TEMP_DIR"; echo > /tmp/a; rm /var/run/a.pid; echo > /dev/stderr'],
    ['touch /volume1/.@plugins/AppCentral/notes/a'],
    ['mkdir -p /root/.ssh; echo key >> /root/.ssh/authorized_keys', 'path /root/.ssh/authorized_keys (added to)'],
    ['mkdir /home/admin/.ssh; cp k /home/admin/.ssh/keys', 'path /home/admin/.ssh/keys (written)'],
    ['sed -i s/a/b/ /etc/hosts; chmod 666 /etc/hosts', 'path /etc/hosts (changed, chmod 666)'],
    ['ln -s "$APKG_PKG_DIR/bin/notesd" /usr/bin/', 'path /usr/bin/notesd (linked to $APKG_PKG_DIR/bin/notesd)'],
    ['ln -s /etc "$APKG_PKG_DIR/e"; echo a >> "$APKG_PKG_DIR/e/sudoers"', 'path /etc/sudoers (added to)'],
    ['ln -s /etc "$APKG_PKG_DIR/e"; rm "$APKG_PKG_DIR/e"; touch "$APKG_PKG_DIR/e/a"'],
    ['echo 1 > /proc/sys/net/ipv4/ip_forward', 'path /proc/sys/net/ipv4/ip_forward (written)'],
    [
      'mkdir -p /var/run; chmod 666 /var/run/docker.sock; touch /tmp/a; chmod 600 /tmp/a',
      'path /var/run/docker.sock (chmod 666)',
    ],
    ['rm -rf /tmp/* /tmp/notes', 'path /tmp/* (removed)'],
    ['rm -r /volume1/Public/a; touch /etc/a', 'path /etc/a (written)', 'path /share/Public/a (removed)'],
    [
      'mkdir -p /share/Docker/notes; touch /share/Docker/notes/a /volume1/Docker/notes/b',
      'path /share/Docker/notes (created, files in it changed)',
    ],
    ['mkdir -p /share/Web; touch /share/Web/a.php', 'path /share/Web/a.php (written)'],
    ['touch "/etc/$(date)"', 'path /etc/… (written)'],
    ['D=$(cat /a); cp a "$D/b"', 'unknown $D/b (a path that is changed)'],
    ['echo key >> ~/.ssh/authorized_keys', 'unknown ~/.ssh/authorized_keys (a path that is changed)'],
  ]);
});

describe('accounts, cron jobs and services', () => {
  cases([
    ['adduser -D -s /bin/false notes; addgroup web', 'account notes (user added)', 'account web (group added)'],
    ['usermod -aG administrators notes', 'account notes (user changed)'],
    ['(crontab -l; echo "*/5 * * * *  /bin/a") | crontab -', 'cron */5 * * * * /bin/a (as root)'],
    ['crontab -l > /tmp/c; echo "@reboot /bin/a" >> /tmp/c; crontab -u admin /tmp/c', 'cron @reboot /bin/a (as admin)'],
    ['crontab -l | grep -v notes | crontab -', 'cron the jobs of root (rewritten)'],
    [
      "sed -i '$a 0 3 * * * /bin/a' /var/spool/cron/crontabs/root",
      'cron the jobs of root (changed)',
      'path /usr/builtin/etc/crontabs/root (changed)',
    ],
    ['sed -n p /var/spool/cron/crontabs/root'],
    ['crontab -l; echo "0 3 * * * /bin/a"'],
    [
      'echo "0 3 * * * /bin/a" >> /var/spool/cron/crontabs/root',
      'cron 0 3 * * * /bin/a (as root)',
      'path /usr/builtin/etc/crontabs/root (added to)',
    ],
    [
      '/etc/init.d/S41crond restart; killall -HUP sshd notesd',
      'service S41crond (told to restart)',
      'service sshd (sent a signal)',
    ],
  ]);
});

describe('downloads', () => {
  cases([
    ['wget --progress none -O /tmp/a https://example.org/a.tgz', 'download https://example.org/a.tgz'],
    ['curl -s "https://example.org/$(date)"; curl localhost:39876/health', 'download https://example.org/…'],
    ['curl -s "$(cat /a)"', 'unknown $(cat /a) (a download)'],
    ['curl -s https://example.org/a | sh', 'download https://example.org/a', 'unknown sh (not followed)'],
    [
      'pip3 install flask -r list.txt',
      'download flask (by pip)',
      'unknown pip list.txt (its downloads are not listed)',
      'unknown pip3 (not followed)',
    ],
  ]);
});

describe('processes', () => {
  const program = { 'bin/server': '\x7fELF\0\0\0\0' };
  cases(
    [
      [
        'start-stop-daemon -S -b -c admin -x "$APKG_PKG_DIR/bin/server" -- --port 39876',
        'port 39876 (registered, given to a program)',
        'process bin/server as admin',
        'unknown bin/server (not followed)',
      ],
      [
        `su -c 'python3 /usr/local/AppCentral/notes/app.py &' notes`,
        'process python3 app.py as notes',
        'unknown python3 app.py (not followed)',
      ],
      ['"$APKG_PKG_DIR/bin/notesd" &', 'process bin/notesd as root'],
      ['sleep 5 & logger started'],
    ],
    (script) => ofStart(script, program),
  );
});

describe('containers', () => {
  cases([
    [
      'docker pull a:latest; docker run -d --privileged --net host --cap-add NET_ADMIN --device /dev/dri:/dev/dri -v /:/host:ro -v data:/data -p 1:1 a',
      'privilege --privileged',
      'privilege --cap-add=NET_ADMIN',
      'privilege --device=/dev/dri',
      'privilege --network=host',
      'mount / (read-only)',
      'image a:latest',
    ],
    [
      'docker run --privileged=false --security-opt no-new-privileges --network bridge -p 127.0.0.1:81-82:81-82/udp a:1 --privileged',
      'port 81-82/udp (published to the NAS alone)',
      'image a:1',
    ],
    [
      'A=$(cat /a); docker run $A -p "$A:80" -p 80 -v "$A:/a" -v "/share/$A:/b" "a:$A"',
      'mount /share/… (writable)',
      'image a:…',
      "unknown $A (a container's settings)",
      "unknown $A:80 (a container's port)",
      'unknown 80 (published on a port that Docker picks)',
      "unknown $A:/a (a container's mount)",
    ],
    ['docker volume create -o type=none -o device=/etc a', 'mount /etc (writable)'],
    ['docker-compose -f /share/a.yml up', "unknown /share/a.yml (a container's settings)"],
  ]);

  const compose = {
    'compose.yml': `
x-base: &base { privileged: true }
services:
  a:
    <<: *base
    image: a:\${TAG:-1}
    pid: host
    cap_add: [SYS_ADMIN]
    ports: ["8081:80"]
    volumes: [/var/run/docker.sock:/s, ./data:/data]
volumes:
  root: { driver_opts: { device: /root } }
`,
  };

  it('come from a Compose file that a hook starts', async () => {
    expect(await ofHook('cd "$APKG_PKG_DIR"; docker compose up -d', compose)).toEqual([
      'privilege --privileged',
      'privilege --cap-add=SYS_ADMIN',
      'privilege --pid=host',
      'mount /var/run/docker.sock (writable)',
      'mount $APKG_PKG_DIR/data (writable)',
      'mount /root (writable)',
      'port 8081/tcp (published)',
      'image a:1',
    ]);
  });

  it('do not come from one that merely ships', async () => expect(await ofHook('true', compose)).toEqual([]));

  it('may be more where a script edits that file', async () => {
    const lines = await ofHook('cd "$APKG_PKG_DIR"; sed -i s/a/b/ compose.yml; docker compose up', compose);
    expect(lines).toContain('image a:1 (in a file that a script changes)');
    expect(lines).toContain("unknown compose.yml (a container's settings)");
  });
});

describe('where the list may be short', () => {
  cases([
    ['"$APKG_PKG_DIR/bin/notesd"; . /etc/script/lib/command.sh; mount | grep a; sysctl -n a; iptables -L'],
    ['cp a /tmp/ls; /tmp/ls', 'unknown /tmp/ls (not followed)'],
    ['cd "$APKG_PKG_DIR"; rmdir a; openssl req -in /etc/a -out a.pem; nc -z a 1; docker rm notes; docker compose down'],
    ['insmod "$APKG_PKG_DIR/a.ko"', 'unknown insmod /usr/local/AppCentral/notes/a.ko (not followed)'],
    ['cd "$APKG_PKG_DIR"; find . -exec sh {} +', 'unknown find . -exec sh {} + (not followed)'],
    ['openssl pkcs12 -passout pass:a -out /etc/a.pfx', 'unknown openssl -out /etc/a.pfx (not followed)'],
    ['confutil -set /etc/nas.conf Basic Key value', 'unknown confutil -set /etc/nas.conf Basic Key (not followed)'],
    ['nc -l -p 1 -e /bin/sh', 'unknown nc -l -p 1 -e /bin/sh (not followed)'],
    ['rsync -a example.org:a "$APKG_PKG_DIR"', 'unknown rsync example.org:a (not followed)'],
    ['docker rmi $(docker images -q)', 'unknown docker image rm (not followed)'],
    ['docker compose down -v', 'unknown docker compose down --volumes (not followed)'],
    ['/opt/setup --all', 'unknown /opt/setup (not followed)'],
    ['eval "$(cat /a)"', 'unknown eval (not followed)', 'unknown $(cat /a) (a program)'],
    ['. /share/Public/env', 'unknown /share/Public/env (read as a script)'],
    ['iptables -A INPUT -j DROP', 'unknown iptables -A INPUT -j DROP (not followed)'],
    ['find /share -delete; find "$APKG_PKG_DIR" -delete', 'unknown find /share -delete (not followed)'],
    ['if true; then', `unknown ${HOOK} (cannot be parsed)`],
  ]);

  it('is at a script that is replaced before it runs', async () => {
    const lines = await ofHook('cd "$APKG_PKG_DIR"; wget -O bin/notesd https://example.org/a; bin/notesd');
    expect(lines).toContain('unknown bin/notesd (not followed)');
    const edited = await ofHook('cd "$APKG_PKG_DIR"; sed -i s/a/b/ a.sh; sh a.sh', { 'a.sh': 'true\n' });
    expect(edited).toEqual(['unknown a.sh (not followed)']);
  });
});

it('follows the scripts that a hook runs, and no others', async () => {
  const files = { 'CONTROL/used.sh': 'touch /etc/used\n', 'CONTROL/spare.sh': 'touch /etc/spare; docker run a\n' };
  expect(await ofHook('sh "$APKG_PKG_DIR/CONTROL/used.sh"', files)).toEqual(['path /etc/used (written)']);
});
