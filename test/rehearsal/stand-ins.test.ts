// Each stand-in and the command that it stands for get the same calls, in the same sandbox, and must do the same.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lacks } from '../helpers/tools';
import { onNas, runOnNas, type NasShell } from './nas-shell';
import { lacksSandbox } from './support';
import { whereIs } from './unfit-tools';

/** Puts a copy of a file of this machine on the NAS, where it belongs to root. */
async function bring({ sandbox, run }: NasShell, hostPath: string, path = hostPath) {
  const copy = sandbox.copyToKit(hostPath, '/.sandbox/brought');
  await run(`mkdir -p "$(dirname ${path})" && rm -f ${path} && cp ${copy} ${path}`);
}

const bringAs =
  (name: string, program = name) =>
  (shell: NasShell) =>
    bring(shell, whereIs(program), `/real/${name}`);

async function bringSudo(shell: NasShell) {
  await bringAs('sudo')(shell);
  const folder = ['/usr/libexec/sudo', '/usr/lib/sudo'].find((one) => existsSync(`${one}/sudoers.so`))!;
  for (const name of ['sudoers.so', 'libsudo_util.so.0']) await bring(shell, `${folder}/${name}`);
  await shell.run(`printf 'Defaults !use_pty, !syslog\\nroot ALL=(ALL:ALL) ALL\\n' >/etc/sudoers; chmod 440 /etc/sudoers
    useradd -u 1500 -G administrators -m notes`);
}

async function bringAdduser(shell: NasShell) {
  for (const name of ['adduser', 'addgroup', 'deluser', 'delgroup']) await bringAs(name)(shell);
  const modules = '/usr/share/perl5/Debian';
  for (const name of readdirSync(modules).filter((one) => one.startsWith('Adduser'))) {
    await bring(shell, `${modules}/${name}`);
  }
  // Those of Perl's own modules that are not among the libraries, which the sandbox has.
  const loaded = execFileSync('perl', [
    '-MEncode',
    '-MPerlIO::encoding',
    '-MPerlIO',
    '-e',
    'print "$_\\n" for values %INC',
  ]);
  for (const path of loaded.toString().match(/^\/usr\/share\/.*/gm) ?? []) await bring(shell, path);
  await bring(shell, '/usr/bin/perl');
  await shell.run(`mkdir /etc/skel; printf '#!/bin/sh\\n' >/bin/chfn; chmod +x /bin/chfn; cp /bin/chfn /usr/bin
    printf 'DSHELL=/bin/sh\\nEXTRA_GROUPS=\\nUSERS_GID=-1\\n' >/etc/adduser.conf; touch /etc/deluser.conf`);
}

const variables = (...names: string[]) => `env | grep -E '^(${names.join('|')})=' | sort`;
const IDENTITY = variables('HOME', 'USER', 'LOGNAME', 'SUDO_USER', 'APKG_PKG_DIR', 'A', 'B', 'LANG');

interface Table {
  needs: string[];
  prepare: (shell: NasShell) => Promise<unknown>;
  /** What is run before each call, and what after it to show its effect. */
  before?: string;
  after?: string;
  /** The commands' own words are not compared. */
  isQuiet?: boolean;
  calls: string[];
}

const TABLES: Record<string, Table> = {
  sudo: {
    needs: ['sudo'],
    prepare: bringSudo,
    before: 'export APKG_PKG_DIR=/app A=1 LANG=C',
    calls: [
      ...['', '-u admin', '-uadmin', '-Hu admin', '-nHu admin --', '--user=admin', '--user admin', "-u '#999'"].map(
        (options) => `sudo ${options} id`,
      ),
      'sudo -u notes id -G',
      'sudo -u admin -g users id -g',
      ...[
        '',
        '-u admin',
        '-E -u admin',
        '-EH -u admin',
        '--preserve-env=A -u admin',
        "-u admin B='x y'",
        '-iu notes',
      ].map((options) => `sudo ${options} ${IDENTITY}`),
      `sudo B="it's" ${IDENTITY}`,
      'sudo -u admin pwd',
      'sudo -i -u notes pwd',
      `sudo -i -u notes echo '$HOME' 'a  b;c'`,
      `sudo -s -u admin echo '$USER'`,
      `sudo -u admin printf '[%s]' 'a b' '' -u`,
      "sudo -u admin sh -c 'exit 7'; echo $?",
      'echo in | sudo -u admin cat',
      "sudo -b -u admin sh -c 'echo late' | cat",
      'sudo -u admin touch /etc/mine',
      'sudo -u stranger true',
      'sudo -g strangers true',
      'sudo no-such-command; echo $?',
      'sudo cd /tmp',
    ],
  },
  "adduser and its like, as Debian's": {
    needs: ['adduser', 'perl'],
    prepare: bringAdduser,
    before:
      'grep -v notes /etc/passwd >p; cat p >/etc/passwd; grep -v ^notes /etc/group | sed "s/[^:]*$//" >p; cat p >/etc/group; rm -rf /home/notes /share/Public/n',
    after: `id -gn notes; id -Gn notes; id -Gn admin; grep ^notes: /etc/group | cut -d: -f1,4; [ "$(id -u notes)" -lt 1000 ] && echo system
      [ "$(id -u notes)" = 1234 ] && echo 1234; stat -c %U /share/Public/n; grep -c ^notes: /etc/passwd`,
    isQuiet: true,
    calls: [
      'adduser --system --no-create-home notes',
      'adduser --system --group --no-create-home notes',
      'adduser --system --ingroup users --home /share/Public/n notes',
      'adduser --system --home=/share/Public/n --no-create-home --shell /bin/sh notes',
      'adduser --disabled-password --gecos "" --uid 1234 --ingroup users notes',
      'adduser --system --ingroup strangers notes',
      'adduser --disabled-password --gecos "" admin',
      'adduser admin users',
      'adduser admin strangers',
      'adduser stranger users',
      'addgroup notes',
      'addgroup --system notes && adduser --system --ingroup notes notes',
      'addgroup users',
      'useradd -r notes && deluser notes',
      'deluser notes',
      'usermod -aG users admin && deluser admin users',
      'groupadd notes && delgroup notes',
    ],
  },
  crontab: {
    needs: ['busybox-static'],
    prepare: bringAs('crontab', 'busybox-static'),
    before: 'cd /var/spool/cron/crontabs; rm -f *; echo old >root; cd /tmp; echo new >jobs; mkdir -p tabs',
    after: 'grep . /var/spool/cron/crontabs/[ar]* tabs/[ar]*; rm -f tabs/*',
    calls: [
      ...['-l', '-l -u admin', '-lu root', '-uroot -l', '-r', '-d', '-ru admin', '-l -r', '', '-x'],
      ...[
        'jobs',
        '- <jobs',
        '<jobs',
        '-u admin jobs',
        'jobs -u admin',
        '-u stranger jobs',
        'absent',
        '-c /tmp/tabs jobs',
      ],
    ].map((words) => `crontab ${words}`),
  },
  tar: {
    needs: ['tar'],
    prepare: async (shell) => {
      await bringAs('tar')(shell);
      await shell.run(
        'mkdir -p site; echo page >site/index; tar czf z site; tar cjf j site; tar cf p site; echo text >bad',
      );
    },
    before: 'rm -rf out; mkdir out; cd out',
    after: 'find . -type f',
    calls: [
      ...['-xf ../z', 'xf ../z', '-xf ../j', '-xf ../p', '-x -f ../z', '-xf../z', '-tf ../z', '-xOf ../z site/index'],
      ...['--extract --file=../z', '--list --file ../z', '-xzf ../z', '-xf ../z -C .', '-C . -xf ../z'],
      ...['--strip-components=1 -xf ../z', '-xf ../bad', '-xf ../absent', '-cf new ../z', '-xjf ../z'],
    ].map((words) => `tar ${words}`),
  },
  'netstat and pidof': {
    needs: ['netstat', 'pidof'],
    prepare: async (shell) => {
      await bringAs('netstat')(shell);
      await bringAs('pidof')(shell);
      await shell.run('httpd -p 127.0.0.1:39876 >/dev/null 2>&1; httpd -p 127.0.0.1:39877 >/dev/null 2>&1');
    },
    calls: [
      ...['-tlnp', '-tln', '-t -l -n -p', '-tulpn', '-anpW'].map(
        (options) => `netstat ${options} | awk '/:3987/ { print $1, $4, $6, $7 }' | sort`,
      ),
      'pidof httpd | wc -w',
      'pidof -s httpd | wc -w',
      'pidof -o "$(pidof -s httpd)" httpd | wc -w',
      'pidof -o %PPID nothing',
    ],
  },
};

describe.skipIf(await lacksSandbox())('a stand-in', { timeout: 180_000 }, () => {
  for (const [name, { needs, prepare, before = '', after = '', isQuiet, calls }] of Object.entries(TABLES)) {
    test.skipIf(lacks(...needs))(`for ${name} does as the real one does`, () =>
      onNas(async (shell) => {
        await prepare(shell);
        const resultOf = async (call: string, path: string) => {
          const shown = `{ ${call}; } ${isQuiet ? '>/dev/null' : ''} && echo succeeded || echo failed`;
          const { text, notes } = await shell.run(`exec 2>/dev/null\n${before}\n(PATH=${path}; ${shown})\n${after}`);
          return { call, text, notes };
        };
        const outcomes = new Set<boolean>();
        for (const call of calls) {
          const real = await resultOf(call, '/real:$PATH');
          expect.soft(await resultOf(call, '$PATH')).toEqual(real);
          outcomes.add(real.text.includes('succeeded'));
        }
        expect(outcomes).toEqual(new Set([true, false]));
      }),
    );
  }

  test("takes the options of BusyBox's adduser too", async () => {
    const { text } = await runOnNas(`set -e
      addgroup -S -g 900 notes; adduser -SDH -G notes -u 901 -h /srv -s /bin/sh -g Notes notes; adduser -D -u 1500 ann
      addgroup ann notes; adduser -S -u 902 bot; grep -hE '^(notes|ann|bot):' /etc/passwd /etc/group; ls /home`);
    expect(text.split('\n')).toEqual([
      ...['notes:x:901:900:Notes:/srv:/bin/sh', 'ann:x:1500:1500::/home/ann:/bin/sh'],
      ...['bot:x:902:65534::/home/bot:/bin/false', 'notes:x:900:ann', 'ann:!:1500:', 'admin', 'ann', 'bot', ''],
    ]);
  });

  test('for confutil reads what it wrote', async () => {
    const { text, notes } =
      await runOnNas(`for row in 'A x 1' 'B x 2' 'A x 3' 'A y a\\\\b'; do confutil -set conf $row; done
      confutil -get conf A x; confutil -get conf B x; confutil -list conf A | sort`);
    expect([text, notes]).toEqual(['3\n2\nx = 3\ny = a\\\\b\n', '']);
  });

  test.for<[string, RegExp]>([
    ['sudo --chroot=/ true', /option/],
    ['sudo -u admin sudo true', /another user/],
    ['adduser notes', /password/],
    ['adduser --firstuid 5 notes', /option/],
    ['groupadd notes; useradd -g notes notes; userdel notes; groupdel notes', /own group/],
    ['crontab -e', /editor/],
    ['crond', /cron/],
    ['ldconfig -p', /libraries/],
    ['confutil -get /etc/nas.conf Basic Colour', /Basic Colour/],
    ['serviceutil httpd restart', /service httpd/],
    ['apkg --list', /App Central/],
  ])('fails and says so when it is asked for more: %s', async ([call, reason]) => {
    const { status, notes } = await runOnNas(call);
    expect([status === 0, notes]).toEqual([false, expect.stringMatching(reason)]);
  });
});
