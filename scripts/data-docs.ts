// The pages that show the tables in src/adm.
import { CONSTRUCTS, type AshOutcome } from '../src/adm/ash-constructs';
import { APPLETS, spelled } from '../src/adm/busybox-options';
import { PORT_USES } from '../src/adm/ports';
import { RELEASES } from '../src/adm/releases';
import { paragraphs, plain, table } from './markdown';

export function portsPage(): string {
  const rows = PORT_USES.map(({ ports, protocol = 'tcp and udp', owner, evidence, severity }) => [
    ports.join(', '),
    protocol,
    owner,
    evidence,
    severity,
  ]);
  return paragraphs(
    '# Reserved ports',
    "[ports/reserved](rules/ports.md#portsreserved) judges by this table. **It may be incomplete:** ASUSTOR's own list of ports could not be consulted. [`reserved-ports`](settings.md#reserved-ports) adds to it.",
    table(['Ports', 'Protocol', 'Held by', 'Evidence', 'Level'], rows),
    [
      '- The evidence is "vendor" for ASUSTOR\'s own guides and packages, "ADM\'s own API replies" for the settings that owners have published from a NAS, "community" for what users and app authors report, "standard port" for the usual port of a protocol that ADM serves, and "inferred" where ADM has a feature that usually takes that port.',
      "- An app's own port is no collision for that app. 8080 and 8443 are free.",
      '- In `register.port`, `"T3100"` claims TCP, `"U1900"` claims UDP, and a bare number claims both.',
      "- Of a container's `80:8080`, only the host's side, 80, can collide.",
    ].join('\n'),
  );
}

function constructs(...troubles: readonly AshOutcome[]): string {
  const chosen = CONSTRUCTS.filter(({ trouble }) => troubles.includes(trouble));
  return table(
    ['Construct', 'Example', 'Instead'],
    chosen.map(({ name, sample, advice }) => [plain(name), `\`${sample}\``, plain(advice)]),
  );
}

function appletOptions(): string {
  const code = (options: readonly string[]): string => (options.length > 0 ? `\`${options.join(' ')}\`` : '');
  const rows = Object.entries(APPLETS).map(([name, { options }]) => {
    const old = spelled(options['1.19.3']);
    return [code([name]), code(old), code(spelled(options['1.31.1']).filter((option) => !old.includes(option)))];
  });
  return table(['Command', 'In both', 'In 1.31.1 only'], rows);
}

export function busyboxPage(): string {
  return paragraphs(
    '# The shell on a NAS',
    'Hooks run in BusyBox `ash`. There is no bash unless a package brings it or depends on it. A package is judged by the oldest ADM that its `firmware` allows.',
    table(
      ['From ADM', 'BusyBox', 'glibc', 'GLIBCXX, estimated'],
      RELEASES.map(({ since, busybox, glibc = 'not known', isGlibcDoubtful, glibcxx = 'not known' }) => [
        since,
        busybox,
        isGlibcDoubtful ? `${glibc}, by one report` : glibc,
        glibcxx,
      ]),
    ),
    'From ADM 4.3 on, BusyBox may be newer than this. No report of the C++ library was found, so its version is that of Debian or Ubuntu with a glibc of the same age.',
    "Most constructs below were tried on builds of those two versions, and the rest on a later one, which lacks them too. The tests check the failing constructs against Debian's BusyBox, apart from three that it accepts.",
    "These work in both: a simple `[[ ]]`, `==`, `source`, `local`, `let`, `${x/a/b}`, `${x:1:1}`, `$'…'`, `&>` and `set -o pipefail`.",
    '## Fails in both',
    'An error of [scripts/bashism](rules/scripts.md#scriptsbashism).',
    constructs('unreadable', 'fails'),
    '## Fails before ADM 4',
    'A warning of the same rule, where `firmware` is below 4.',
    constructs('new'),
    '## Runs, with another result',
    'A warning of [scripts/wrong-result](rules/scripts.md#scriptswrong-result).',
    constructs('wrong'),
    '## Options of commands',
    "[scripts/busybox-option](rules/scripts.md#scriptsbusybox-option) warns of any other option, for these commands alone: the rest are not known to be BusyBox's on ADM. The lists come from BusyBox's source, with every build setting on. `mount` also takes any long option, and `fuser` a signal.",
    appletOptions(),
    '## In a rehearsal',
    "[The sandbox](rehearsal.md) has this machine's BusyBox, whose version and build settings are not ADM's. So it first tries what that build can do, and evens out what differs from 1.31.1 with its default settings. This was checked with Debian's `busybox` and `busybox-static` 1.30, 1.35 and 1.37.",
    table(
      ["Where this machine's build", 'The sandbox'],
      [
        [
          'Lacks `find -delete`, `tar --exclude`, `-T` or `-X`, or powers and roots in `awk`',
          "Gives such a call to this machine's own `find`, `tar` or `awk`",
        ],
        ['Lacks `printenv`, `nice`, `comm`, `split` or `cksum`', "Lends this machine's own"],
        ["Does not find an archive's compression in `tar -xf`", 'Reads its first bytes, and adds the option'],
        ['Lacks `nc -z`, `netstat -p`, `pidof -s` or `-o`, or `ps -w`', 'Does that part in a script'],
        [
          'Lacks an option of `wget`',
          "Gives the call to this machine's GNU `wget`, since which one ADM has is not known. `--progress` is dropped",
        ],
        ['Crashes on `wget -T`', 'Drops the option'],
        [
          'Takes options that 1.31.1 lacks, such as `cp -n`, `grep -R` and `start-stop-daemon -d`',
          'Refuses them as 1.31.1 does',
        ],
        [
          'Runs its own applets whatever `PATH` holds, as `busybox-static` does',
          'Uses a copy in which it cannot find them',
        ],
        ['Has applets that other builds lack, such as `dpkg`', 'Leaves them out'],
      ],
    ),
    'The shell itself is not evened out: a later `ash` takes some constructs above, which lint reports. `busybox NAME` runs the applet as it is.',
    table(
      ['Command', 'Is'],
      [
        ['`su`', "This machine's. It stays as the parent of what it runs, where BusyBox's would not"],
        [
          '`useradd`, `usermod`, `userdel`, `groupadd`, `groupmod`, `groupdel`, `gpasswd`',
          "This machine's. A user gets a group of its name, unless there is one. No password is kept",
        ],
        [
          '`adduser`, `addgroup`, `deluser`, `delgroup`',
          "Scripts over those, with the options of BusyBox's and of Debian's",
        ],
        ['`sudo`', "A script, for root alone. It clears the environment as sudo's defaults do, and keeps `PATH`"],
        ['`crontab`', "A script that does as BusyBox's. No job is run"],
        [
          '`lighttpd`, `curl`, `openssl`, `ldconfig` and others',
          "This machine's, with the modules that it has installed",
        ],
        ['`python3`, `git`', "This machine's, where the package depends on the app or a hook tests for the program"],
      ],
    ),
    'The tests give the scripts for `sudo`, `adduser` and its like, `crontab`, `tar`, `netstat` and `pidof` the same calls as the real commands, and compare the results. A script that is asked for more than it does fails, and that failure is not held against the package.',
  );
}
