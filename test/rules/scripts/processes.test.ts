import { expect, test } from 'vitest';
import { postInstall, withDocker } from '../../../rules/data/sample-scripts';
import { both, brief, files, general, lint, testRule } from '../../helpers/rule-tester';
import { DAEMON, startStop } from './hooks';

const app = (start: string[], ...stop: string[]) =>
  withDocker(startStop('case "$1" in', 'start)', ...start, ';;', 'stop)', ...stop, ';;', 'esac'));
const stopping = (...lines: string[]) => app([`${DAEMON} >/dev/null 2>&1 &`], ...lines);
const starting = (...lines: string[]) => app(lines, 'killall notesd');
const SAVE = 'echo $! > /var/run/notes.pid';

testRule('scripts/broad-kill', {
  finds: {
    ...Object.fromEntries(
      [
        'killall lighttpd',
        'killall -q -9 notesd python3.11',
        'killall -s TERM java || true',
        'sudo pkill -KILL node',
        'pkill -STOP node',
        'pkill -u admin "^php$"',
        'pkill -f /usr/local/bin/python3',
        'pkill -f server.js',
        'kill $(pidof nginx)',
        'pgrep -f mono | xargs kill -9',
        "ps | grep '[p]ython' | awk '{print $1}' | xargs kill",
        'kill $(ps | grep java | grep -v grep | cut -c1-5)',
        'pids=$(pidof python3); [ -n "$pids" ] && kill $pids',
        'for pid in $(pgrep node); do echo "Ending $pid"; kill "$pid"; done',
        'all=$(pidof java); for pid in $all; do kill ${pid}; done',
        'pgrep node | while read -r pid; do kill $pid; done',
        'halt() { local pid=$(pgrep -f python); kill $pid; }; halt',
        'kill $(pgrep node | head -n1)',
        'killall ffmpeg',
        'pkill -f server',
        'start-stop-daemon -K -n lighttpd',
        'start-stop-daemon --stop --exec /usr/sbin/lighttpd',
        'docker stop $(docker ps -q)',
        'docker ps -aq | xargs docker rm -f',
      ].map((line) => [line, [stopping(line), 'warning', line]]),
    ),
    'a second try, once': [stopping('killall node', 'killall -9 node'), 'warning', 'killall node', /notes\.pid/],
    'with the pid file that start writes': [
      app([`start-stop-daemon -S -b -m -p /tmp/own.pid -x ${DAEMON}`], 'killall node'),
      'warning',
      'killall',
      /instead:\nkill "\$\(cat \/tmp\/own\.pid\)"/,
    ],
    "an interpreter in the app's name": [
      both(stopping('killall node'), general({ package: 'node-red' })),
      'warning',
      'killall',
    ],
    "a service that ends every app's Python": [
      both(stopping('killall python3'), general({ package: 'mariadb' })),
      'warning',
      'killall',
    ],
  },
  accepts: {
    ...Object.fromEntries(
      [
        'killall notesd',
        'killall -HUP crond',
        'killall -s USR1 nginx',
        'kill -1 $(pidof crond)',
        'killall -0 lighttpd',
        'killall "$(cat /var/run/notes.name)"',
        'pkill -u notes python3',
        'pkill -P "$(cat /var/run/notes.pid)" sleep',
        'kill $(pgrep -u notes node)',
        'pkill -f "lighttpd -f /usr/local/AppCentral/notes/web.conf"',
        'pkill -f /usr/local/AppCentral/notes/bin/node',
        "ps | grep python | grep notes | awk '{print $1}' | xargs kill",
        "ps | grep python | awk '/notes/ {print $1}' | xargs kill",
        "ps | grep python | awk '{print $1}' | notes-filter | xargs kill",
        'pgrep -a java | grep notes | cut -d" " -f1 | xargs kill',
        'pid=$(cat /var/run/notes.pid); up=$(pidof node); [ -n "$up" ] && kill $pid',
        'pid=$(pidof node); read -r pid < /var/run/notes.pid; kill $pid',
        'for pid in $(pidof node); do grep -q notes /proc/$pid/cmdline && kill $pid; done',
        'pgrep node | while read -r pid; do grep -q notes /proc/$pid/cmdline && kill $pid; done',
        'pgrep -a node | while read -r pid rest; do case $rest in *notes*) kill $pid ;; esac; done',
        'for pid in $(pidof node); do [ /proc/$pid/cwd -ef /share/Notes ] && kill $pid; done',
        'for pid in $(pidof node); do read -r all </proc/$pid/cmdline; case $all in *notes*) kill $pid ;; esac; done',
        'killall server',
        'start-stop-daemon -K -p /var/run/notes.pid -n lighttpd',
        'docker stop $(docker ps -q --filter name=notes)',
        'docker stop $(docker ps | grep notes | cut -c1-12)',
        'docker rm $(docker ps -aq)',
      ].map((line) => [line, stopping(line)]),
    ),
    'the daemon that the app is named for': both(stopping('killall vsftpd'), general({ package: 'vsftpd-server' })),
    'a common program that the app is named for': both(stopping('killall redis-server'), general({ package: 'redis' })),
    'a service of the NAS': both(stopping('killall mysqld'), general({ package: 'mariadb' })),
    'Docker itself': both(stopping('docker stop $(docker ps -q)'), general({ package: 'docker-ce' })),
  },
});

testRule('scripts/unset-variable', {
  finds: {
    '$! after a program that detaches itself': [starting(`${DAEMON} --detach`, SAVE), 'warning', SAVE, /background/],
    '$! after start-stop-daemon': [starting(`start-stop-daemon -S -b -x ${DAEMON}`, SAVE), 'warning', SAVE],
    "$! after a subshell's job": [starting(`(${DAEMON} &)`, SAVE), 'warning', SAVE],
    '$! that is meant for another shell': [
      starting(`su admin -c "${DAEMON} & ${SAVE}"`),
      'warning',
      'su',
      /write \\\$!/,
    ],
    '$! of another run': [stopping('kill ${!}'), 'warning', 'kill'],
    'a name that an eval does not set': [postInstall('eval "own=$(date)"', 'mkdir /tmp/$rel_url'), 'warning', 'mkdir'],
    '$! in a message': [postInstall('echo "Started $!"'), 'notice', 'echo'],
  },
  accepts: {
    'a name that an eval may set': postInstall('eval "rel_$(date +%a)=1"', 'mkdir /tmp/$rel_url'),
    'a name that a read may set': postInstall('read -r "rel_$(date +%a)" </etc/hosts', 'mkdir /tmp/$rel_url'),
    '$! after a job': starting(`cd / && ${DAEMON} &`, 'sleep 1', SAVE),
    "$! after a function's job": starting(`launch() { ${DAEMON} & }`, 'launch', SAVE),
    '$! after a job in one branch': starting(`if [ -f /tmp/notes.on ]; then ${DAEMON} & fi`, SAVE),
    '$! of the turn before': starting(`while read -r line; do wait $!; ${DAEMON} "$line" & done < /etc/hosts`),
    '$! after eval': starting(`eval "${DAEMON} &"`, SAVE),
    '$! after code that cannot be seen': starting('eval "$(cat /share/Notes/launch)"', SAVE),
    '$! that another shell expands': starting(`su admin -c '${DAEMON} & ${SAVE}'`),
  },
});

test('the advice on ending a process leaves no finding', async () => {
  const [{ advice }] = (await lint(stopping('killall lighttpd'))).filter(({ rule }) => rule === 'scripts/broad-kill');
  const [, save, , kill] = advice.split('\n');
  expect((await lint(app([`${DAEMON} >/dev/null 2>&1 &`, save], kill))).map(brief)).toEqual([]);
});

const bare = (...lines: string[]) => both(starting(...lines), files({ 'bin/notesd': null }));
const HOME = '/usr/local/AppCentral/notes';

testRule('scripts/missing-file', {
  finds: {
    'a program that a launcher names by a relative path, as a notice': [
      {
        files: {
          ...bare(`${DAEMON} &`).files,
          'bin/notesd': '#!/bin/sh\ncd "$(dirname "$0")/.."\nexec python3 lib/notes.py\n',
        },
        config: { general: { depends: ['python3'] } },
      },
      'notice',
      'notes.py',
    ],
    'a daemon that does not ship': [bare(`${DAEMON} 2>/dev/null &`), 'warning', 'notesd', /cannot start/],
    'one that is started by a wrapper': [bare(`start-stop-daemon -S -b -x ${DAEMON} || exit 1`), 'warning', 'notesd'],
    'one in quotes, whose failure ends start': [bare(`"${DAEMON}" --fork || exit 1`), 'warning', 'notesd'],
    'a daemon that the install fetches to another folder': [
      both(bare(`${DAEMON} &`), postInstall('curl --output-dir /tmp -O https://example.org/notesd')),
      'warning',
      'notesd',
    ],
    'one that start looks for': [bare(`[ -x ${DAEMON} ] || exit 0`, `${DAEMON} &`), 'warning', '&', /cannot start/],
    "an interpreter's script": [bare(`node ${HOME}/app/web.js &`), 'warning', 'web.js'],
    'one that a build script may add': [
      both(bare(`${DAEMON} &`), files({ Makefile: 'all:\n' })),
      'notice',
      'notesd',
      /build/,
    ],
    'one in a source that has no version yet': [
      both(bare(`${DAEMON} &`), general({ version: 'APKG_VERSION' })),
      'notice',
      'notesd',
    ],
    'one that a built .apk lacks': [
      { ...both(bare(`${DAEMON} &`), files({ Makefile: 'all:\n' })), archive: {} },
      'warning',
      'notesd',
    ],
  },
  accepts: {
    'a daemon that the install fetches': both(
      bare(`${DAEMON} &`),
      postInstall(`mkdir ${HOME}/bin`, `wget -O ${DAEMON} https://example.org/notesd`),
    ),
    'a daemon that the install unpacks': both(
      bare(`${DAEMON} &`),
      postInstall(`wget -O- https://example.org/a.tgz | tar xz -C ${HOME}`),
    ),
    'a daemon that an installer may make': both(bare(`${DAEMON} &`), postInstall('pip3 install notes')),
    'a helper in the background that start looks for': starting(
      `${DAEMON} &`,
      `[ -x ${HOME}/a ] || exit 0`,
      `${HOME}/a &`,
    ),
    'a daemon that start looks for, and that a page may fetch': both(
      bare(`[ -x ${DAEMON} ] || exit 0`, `${DAEMON} &`),
      files({ 'www/set-up.php': '<?php\n' }),
    ),
    'an optional job in an app with no daemon': app([`[ -x ${HOME}/a ] || exit 0`, `${HOME}/a &`], ':'),
    'a program with another to fall back on': starting(`"${HOME}/sbin/a" || "${DAEMON}" --fork || exit 1`),
    ...Object.fromEntries(
      ['-O', '-o notesd'].map((flag) => [
        `a daemon that curl fetches with ${flag}`,
        both(
          bare(`${DAEMON} &`),
          postInstall(`curl --create-dirs --output-dir ${HOME}/bin ${flag} example.org/notesd`),
        ),
      ]),
    ),
    'a helper that start can do without': starting(`${HOME}/bin/migrate || true`, `${DAEMON} &`),
    'a helper that start looks for': starting(`[ -x ${HOME}/bin/migrate ] && ${HOME}/bin/migrate`, `${DAEMON} &`),
  },
});

test('a source that is given its version is being packed, whatever build script it has', async () => {
  const findings = await lint(both(bare(`${DAEMON} &`), files({ Makefile: 'all:\n' })), { version: '1.3.0' });
  expect(findings.find(({ rule }) => rule === 'scripts/missing-file')?.severity).toBe('warning');
});
