// The commands of the NAS do the same whichever BusyBox this machine has.
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { hooksAlone } from '../../rules/rehearsal/samples';
import { lacks } from '../helpers/tools';
import { runOnNas } from './nas-shell';
import { lacksSandbox } from './support';
import { whereIs } from './unfit-tools';

const SERVE = 'echo page >index.html; httpd -p 127.0.0.1:39876 >/dev/null 2>&1';

/** Each script, and all that it prints. */
const CALLS: [string, string | RegExp][] = [
  ['echo a >a; tar czf a.tgz a; tar -xOf a.tgz; tar -t <a.tgz; timeout 9 tar tf a.tgz', 'a\na\na\n'],
  [`${SERVE}; for time in '-T 2' -qT2 --timeout=2; do wget -nv -q $time -O- 127.0.0.1:39876; done`, 'page\n'.repeat(3)],
  [
    `${SERVE}; netstat -tlnp | grep -c '39876.*/httpd'; pidof -s httpd | wc -w; ps -ww | grep -c '[h]ttpd -p'`,
    /^1\n1\n[1-9]/,
  ],
  [
    'mkdir d; touch d/a d/b.log; tar --exclude "*.log" -czf d.tgz d; tar -tf d.tgz; echo d/a >list; tar -cT list | tar -t',
    'd/\nd/a\nd/a\n',
  ],
  ['mkdir -p d/e; touch d/a.log d/b; find d -name "*.log" -delete; find d -type d -empty -delete; find d', 'd\nd/b\n'],
  [`echo 2048 | awk '{ print $1 / 2^10 }'; awk 'BEGIN { print sqrt(9) }'; echo ab | awk '/^a/'`, '2\n3\nab\n'],
  [
    `${SERVE}; nc -z 127.0.0.1 39876; echo $?; nc -zvw 2 127.0.0.1 39877 2>/dev/null; echo $?; printf 'GET / HTTP/1.0\\r\\n\\r\\n' | nc -w 5 127.0.0.1 39876 | tail -n 1`,
    '0\n1\npage\n',
  ],
  ['touch a; cp -n a b; ls b', /^cp: invalid option -- 'n'\n[^]*No such file/],
  ['touch a; cp --no-clobber a b; ls b', /^cp: unrecognized option[^]*No such file/],
  ['touch a-n; cp -a --verbose a-n b; echo -R | grep -e -R --color=never', "'a-n' -> 'b'\n-R\n"],
  ['grep -R x /etc/hosts; echo $?', /^grep: invalid option -- 'R'\n[^]*2\n$/],
  ['start-stop-daemon -S -d /tmp -x /bin/pwd', /^start-stop-daemon: invalid option -- 'd'/],
  ['start-stop-daemon -S -p /none -x /bin/echo -- -d', '-d\n'],
  ['PATH=/nowhere; cat /etc/hosts', /cat: not found/],
  ['mkdir bin; printf "#!/bin/sh\\necho own\\n" >bin/sed; chmod +x bin/sed; PATH=/tmp/bin:$PATH; sed', 'own\n'],
  ['command -v dpkg passwd; echo $?', /^[1-9]\d*\n$/],
  ['echo "* * * * * job" | env crontab -; cat /usr/builtin/etc/crontabs/root', '* * * * * job\n'],
  [
    'echo id -un >setup; su admin setup; env su -c "id -un" admin; su -s /bin/sh nobody -c "id -u"',
    'admin\nadmin\n65534\n',
  ],
  [
    `export A=1; su admin -c 'echo "[$A]"'; su - admin -c 'echo "[$A]" $PWD; which curl'`,
    '[1]\n[] /volume1/home/admin\n/sbin/curl\n',
  ],
  ['su nobody -c "echo ran"; su stranger -c "echo ran" 2>/dev/null || echo refused', 'refused\n'],
  [
    'useradd -rg users notes; id -gn notes; useradd -m ann; stat -c %U:%G /home/ann; su ann -c "echo ran"',
    'users\nann:ann\nran\n',
  ],
  ['groupadd notes; useradd notes; echo $?; useradd notes 2>/dev/null; echo $?', '0\n9\n'],
  ['groupadd notes; useradd notes -r; echo $?; useradd ann -G notes; id -Gn ann', '0\nann notes\n'],
  ['A=1 nice printenv A; echo a >a; comm -12 a a', '1\na\n'],
  [
    'useradd notes; usermod -aG users notes; id -Gn notes; userdel notes; grep -c notes /etc/passwd',
    'notes users\n0\n',
  ],
  [
    'ls -A /etc /usr/etc >a; useradd -e 2099-01-01 notes; ls -A /etc /usr/etc | diff a -; grep -c notes /usr/etc/passwd; readlink /etc/passwd',
    '1\n/usr/etc/passwd\n',
  ],
];

const hasNoSandbox = await lacksSandbox();

describe.each(['busybox', 'busybox-static'])('with %s', (build) => {
  describe.skipIf(hasNoSandbox || lacks(build))('the NAS', { timeout: 60_000 }, () => {
    let run = runOnNas;
    beforeAll(async () => {
      const folder = mkdtempSync(join(tmpdir(), 'busybox-'));
      symlinkSync(whereIs(build), join(folder, 'busybox'));
      vi.stubEnv('PATH', `${folder}:${process.env.PATH}`);
      // What a BusyBox can do is found once for each load of the modules.
      vi.resetModules();
      run = (await import('./nas-shell')).runOnNas;
      return () => {
        vi.unstubAllEnvs();
        rmSync(folder, { recursive: true });
      };
    });

    test.for(CALLS)('runs %s', async ([script, printed]) => {
      const { text, notes } = await run(script);
      expect([text, notes]).toEqual([typeof printed === 'string' ? printed : expect.stringMatching(printed), '']);
    });
  });
});

describe.skipIf(hasNoSandbox)('a lent program', { timeout: 60_000 }, () => {
  test.skipIf(lacks('lighttpd'))('comes with its modules', async () => {
    const { text } = await runOnNas(`printf '#!/bin/sh\\necho; echo answer\\n' >a.cgi; chmod +x a.cgi
      printf '%s\\n' 'server.modules = ("mod_cgi")' 'cgi.assign = (".cgi" => "")' 'server.document-root = "/tmp"' 'server.port = 39876' >conf
      lighttpd -f conf >log 2>&1 || cat log; wget -qO- 127.0.0.1:39876/a.cgi`);
    expect(text).toBe('answer\n');
  });

  test.skipIf(lacks('python3', 'git')).for([
    ['command -v python3 || exit 1', "python3 -c 'import json, sqlite3, ssl; print(json.dumps(1))'", '1\n'],
    ['[ -x /usr/local/bin/python3 ] || exit 1', '/usr/local/bin/python3 -c "print(1)"', '1\n'],
    ['which git || exit 1', 'git init -q a 2>/dev/null; git clone -q a b 2>/dev/null; ls -d b/.git', 'b/.git\n'],
    ['python3 setup.py; git pull', 'command -v python3 || command -v git || echo none', 'none\n'],
  ])('of an app is there only for a hook that looks for it: %s', async ([hook, script, printed]) => {
    expect((await runOnNas(script, hooksAlone({ 'post-install.sh': [hook] }))).text).toBe(printed);
  });

  test.skipIf(lacks('wget'))("wget takes the options that only GNU's has, and is in doubt about others", async () => {
    const { text, notes } =
      await runOnNas(`${SERVE}; wget -q --progress none --retry-connrefused -T 5 -O- 127.0.0.1:39876
      wget --no-such-option 127.0.0.1:39876 2>/dev/null; echo $?`);
    expect([text, notes]).toEqual(['page\n2\n', expect.stringMatching(/^[^\n]*which wget a NAS has[^\n]*\n$/)]);
  });

  test('ldconfig makes the libraries in /usr/local/lib known', async () => {
    const { text } = await runOnNas(`cp -L "$(ls /usr/lib/*-linux-*/libm.so.6)" /usr/local/lib
      ldconfig 2>/dev/null && grep -c /usr/local/lib/libm.so.6 /etc/ld.so.cache`);
    expect(text).toBe('1\n');
  });
});
