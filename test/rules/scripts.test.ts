import { onStart, postInstall, sh, withDocker } from '../../rules/data/sample-scripts';
import { each } from '../helpers/cases';
import { both, files, general, testRule } from '../helpers/rule-tester';
import { DAEMON, hook } from './scripts/hooks';

const inBash = (...lines: string[]) => files({ 'CONTROL/post-install.sh': ['#!/bin/bash', ...lines, ''].join('\n') });

testRule('scripts/syntax', {
  finds: {
    'after an exec that only redirects': [postInstall('exec >/tmp/log', 'fi'), 'error', 'fi'],
    'an if with no fi, where it opens': [postInstall('if true; then', 'echo a', 'exit 0'), 'error', 'if true'],
    'a branch with no ;;': [postInstall('case $1 in', 'a) echo a', 'b) echo b ;;', 'esac'), 'error', 'b)', /;;/],
    'a template that a hook fills in first': [
      both(
        postInstall('sed -i "s/<PORT>/1/" "$APKG_PKG_DIR/bin/run"', '"$APKG_PKG_DIR/bin/run"'),
        files({ 'bin/run': sh('P=<PORT>') }),
      ),
      'warning',
      '<PORT>',
    ],
    'an empty branch': [postInstall('if true; then', '# nothing', 'fi'), 'error', 'fi', /":"/],
    'a quote': [postInstall('echo "a', 'exit 0'), 'error', 'echo "a'],
    'inside a substitution': [postInstall('a=$(fi)'), 'error', 'fi'],
    'a sourced file': [both(postInstall('. "$APKG_PKG_DIR/lib/a"'), files({ 'lib/a': 'done\n' })), 'error', 'done'],
    'a script that no hook runs': [hook('old', 'fi'), 'warning', 'fi'],
  },
  accepts: {
    'a launcher that is also Python': both(
      postInstall('"$APKG_PKG_DIR/bin/pip"'),
      files({ 'bin/pip': sh(`'''exec' "$(dirname "$0")/python3" "$0" "$@"`, `' '''`, 'sys.exit(main())') }),
    ),
    'what ash reads and bash does not': postInstall(
      'f() echo a',
      '[[ -n "$1" -a -n "$2" ]] && echo b',
      'echo "${x:-it\'s}"',
      'select() { :; }',
    ),
    'a payload after exit': postInstall('exit 0', ')( "'),
    'a build script': files({ 'build.sh': '#!/bin/bash\nfi\n' }),
    'a hook in another language': both(
      files({ 'CONTROL/post-install.sh': '#!/usr/bin/env python3\nprint("a")\n' }),
      general({ depends: ['python3'] }),
    ),
  },
});

testRule('scripts/here-document', {
  finds: {
    'one that swallows a fi, once': [
      postInstall('if true; then', '  cat <<END', '  a', '  END', 'fi'),
      'error',
      '<<END',
      /white space/,
    ],
    'one that loses nothing': [postInstall('cat <<END', 'a'), 'warning', '<<END'],
  },
  accepts: { tabs: postInstall('cat <<-END', '\ta', '\tEND') },
});

testRule('scripts/interpreter', {
  finds: {
    'bash, once': [inBash('a=(1)', 'cat <<< a'), 'error', '#!'],
    'bash through env': [files({ 'CONTROL/pre-install.sh': '#!/usr/bin/env bash\n' }), 'error', '#!'],
    'a program that a hook runs': [both(postInstall(DAEMON), files({ 'bin/notesd': '#!/bin/bash\n' })), 'error', '#!'],
    'a call': [postInstall('bash /share/Notes/a.sh'), 'error', 'bash'],
    'a slip in the path': [files({ 'CONTROL/pre-install.sh': '#!bin/sh\n' }), 'warning', '#!'],
  },
  accepts: {
    'sh in its spellings': files({
      'CONTROL/pre-install.sh': '#!/usr/bin/env sh\n',
      'CONTROL/post-install.sh': '#! /bin/sh -e\n',
      'CONTROL/pre-uninstall.sh': 'exit 0\n',
    }),
    'a dependency': both(inBash('a=(1)'), general({ depends: ['bash'] })),
    'a bash that a hook installs': postInstall('/opt/bin/opkg install bash', 'bash -c true'),
    'a script that a hook replaces first': both(
      postInstall('curl -o "$APKG_PKG_DIR/bin/run" a', '"$APKG_PKG_DIR/bin/run"'),
      files({ 'bin/run': '#!/bin/bash\n' }),
    ),
    "a container's entry point": both(
      withDocker(postInstall('docker run -d -v $APKG_PKG_DIR/CONTROL/entry.sh:/e.sh debian /e.sh')),
      files({ 'CONTROL/entry.sh': '#!/bin/bash\n' }),
    ),
    'a shipped bash': both(inBash(), files({ 'bin/x86_64/bash': Buffer.alloc(4) })),
    'a sourced file': both(
      postInstall('. "$APKG_PKG_DIR/CONTROL/lib.sh"'),
      files({ 'CONTROL/lib.sh': '#!/bin/bash\nA=1\n' }),
    ),
    'a call that is tested first': postInstall('if command -v bash; then bash -c true; fi'),
  },
});

testRule('scripts/bashism', {
  finds: {
    'an array and its uses, once': [postInstall('declare -a a=(1 2)', 'echo "${a[0]}"'), 'error', 'declare'],
    'a sourced bash file': [
      both(postInstall('. "$APKG_PKG_DIR/CONTROL/lib.sh"'), files({ 'CONTROL/lib.sh': '#!/bin/bash\na=(1)\n' })),
      'error',
      'a=(',
    ],
    'syntax in a function that is never called': [postInstall('f() { cat <<< a; }'), 'error', '<<<'],
    'a command in a function that is never called': [postInstall('f() { pushd /; }'), 'notice', 'pushd'],
    'a command for another system': [postInstall('if [ "$(uname)" = Darwin ]; then pushd /; fi'), 'notice', 'pushd'],
    'a command that may fail': [postInstall('shopt -s nullglob 2>/dev/null || true'), 'warning', 'shopt'],
    'a case in a here-document': [postInstall('cat <<END', '${APKG_PKG_NAME^^}', 'END'), 'error', '^^'],
    'read -d on ADM 3': [both(postInstall('read -r -d , a'), general({ firmware: '3.5' })), 'warning', 'read'],
  },
  accepts: {
    ...each(
      [
        '[[ "$a" == b && -n "$c" ]] || true',
        'source /etc/profile',
        'echo "${a/b/c}" "${a:1:1}" "${a:-1}" $\'\\n\' &>/dev/null',
        'set -o pipefail',
        'let a=1',
        'echo $((1 + 2)) "<<<" \'a=(1)\'',
        '((cd /tmp; ls); ls)',
        'function f { :; }',
        'trap "echo a" EXIT',
      ],
      (line) => postInstall(line),
    ),
    'what follows a handover to bash': both(
      postInstall('[ -n "$BASH_VERSION" ] || exec /opt/bin/bash "$0" "$@"', 'a=(1 2)', 'declare -A b'),
      general({ depends: ['entware'] }),
    ),
    ...each(
      [
        '[ -n "$BASH_VERSION" ] && shopt -s nullglob; true',
        '[ -z "${BASH_VERSION:-}" ] || shopt -s nullglob',
        'if command -v shopt >/dev/null 2>&1; then shopt -s nullglob; fi',
        '. /share/Notes/env; if [ -n "$BASH_VERSION" ]; then S=${BASH_SOURCE[0]}; fi',
      ],
      (line) => postInstall(line),
    ),
    "a function with a builtin's name": postInstall('pushd() { cd "$1"; }', 'pushd /'),
  },
});

testRule('scripts/wrong-result', {
  finds: each(
    [
      '[[ "$1" != *.txt ]] || true',
      'if [[ -n $1 ]]; then :; fi',
      'for i in {1..3}; do :; done',
      'echo "${BASH_SOURCE}"',
    ],
    (line) => [postInstall(line), 'warning', line],
  ),
  accepts: each(
    [
      '[[ "$1" == "a*" ]] || true',
      '[[ -n "$1" ]] || true',
      'find /tmp -exec ls {} +',
      'echo "{a,b}" ${EUID:-0}',
      'docker ps --format {{.ID}} || true',
    ],
    (line) => postInstall(line),
  ),
});

testRule('scripts/test-brackets', {
  finds: each(['if [ -f /a]; then :; fi', 'if ["$1" = a ]; then :; fi', 'if [[ -z "$1"]]; then :; fi'], (line) => [
    postInstall(line),
    'warning',
    line,
  ]),
  accepts: { 'a sound test': postInstall('[ "$1" = "]" ] 2>/dev/null || true') },
});

const CRLF = '#!/bin/sh\r\necho a\r\n';

testRule('scripts/line-endings', {
  finds: {
    'a hook': [files({ 'CONTROL/post-install.sh': CRLF }), 'notice', 'post-install'],
    'a program that a hook runs': [
      both(onStart(`${DAEMON} &`), files({ 'bin/notesd': CRLF })),
      'error',
      'notesd',
      /CRLF/,
    ],
    'a BOM': [both(postInstall(DAEMON), files({ 'bin/notesd': '\ufeff#!/bin/sh\n' })), 'error', 'notesd', /BOM/],
    'a sourced file in CONTROL that is no .sh': [
      both(postInstall('. "$APKG_PKG_DIR/CONTROL/env"'), files({ 'CONTROL/env': 'A=1\r\n' })),
      'error',
      'env',
    ],
    'a program that no hook runs': [files({ 'bin/notesd': CRLF }), 'warning', 'notesd'],
  },
  accepts: {
    'Python that is given to its interpreter': both(
      postInstall('python3 "$APKG_PKG_DIR/a.py"'),
      files({ 'a.py': '#!/usr/bin/python3\r\npass\r\n' }),
    ),
    'other text': files({ 'etc/a.conf': 'a\r\n', 'build.sh': CRLF }),
  },
});

const binary = files({ 'bin/notesd': Buffer.alloc(8) });

testRule('scripts/foreground-daemon', {
  finds: {
    'a script that never ends': [onStart('"$APP/bin/notesd"'), 'warning', 'notesd"'],
    'start-stop-daemon with no -b': [onStart('start-stop-daemon -S -x "$APP/bin/notesd"'), 'warning', '-S'],
    ...each(
      [
        'nohup "$APP/bin/notesd"',
        '"$APP/bin/notesd" --foreground',
        'node "$APP/a.js" --port 39876',
        'while true; do sleep 1; done',
      ],
      (line) => [both(onStart(line), binary), 'warning', line],
    ),
    ...each(['docker compose up', 'docker run -p 39876:80 notes'], (line) => [
      withDocker(onStart(line)),
      'warning',
      line,
    ]),
  },
  accepts: {
    'a run under timeout': onStart('timeout 5 "$APP/sbin/server" --port 39876'),
    'a run before the one in the background': onStart('"$APP/sbin/server" set --port 39876', '"$APP/sbin/server" &'),
    'a container for one job': withDocker(postInstall('docker run --rm -p 39876:80 certbot/certbot certonly')),
    ...each(
      [
        '"$APP/bin/notesd"',
        '"$APP/bin/notesd" --port 39876 --daemon',
        '("$APP/bin/notesd" --port 39876) &',
        'while true; do pidof a && break; done',
        'python3 "$APP/migrate.py"',
        'docker run --rm notes migrate',
        'docker compose up -d',
      ],
      (line) => both(withDocker(onStart(line)), binary),
    ),
  },
});

testRule('scripts/unsafe-removal', {
  finds: {
    ...each(
      [
        'rm -rf /share/Notes',
        'rm -r /volume1/Notes/*',
        'rm -rf "$APKG_PKG_DIR"/../*',
        'rm -fR /usr/local/bin',
        'rm -rf /tmp/* /tmp/.??*; rm -r /tmp',
        'rm --recursive "$UNSET/"',
        'rm -rf "/share/Docker/$NAME"',
      ],
      (line) => [postInstall(line), 'warning', line],
    ),
    "a command's output": [postInstall('D=$(cat /share/Notes/dir)', 'rm -rf "$D"/*'), 'warning', 'rm', /may be empty/],
  },
  accepts: {
    ...each(
      [
        'rm -rf "$APKG_PKG_DIR"/cache/* "$APKG_TEMP_DIR"/*',
        'rm -rf /share/Docker/notes',
        'rm -rf "$UNSET"',
        'rm -rf "${UNSET:?}"/*',
        'rm -f /share/Notes/*.tmp',
        'rm -rf /tmp/notes*',
      ],
      (line) => postInstall(line),
    ),
    'a variable that is tested': postInstall('D=$(cat /a)', '[ -n "$D" ] || exit 1', 'rm -rf "$D"/*'),
    'a variable from a file that cannot be seen': postInstall('. /share/Notes/conf', 'rm -rf "$D"/*'),
    mktemp: postInstall('D=$(mktemp -d)', 'rm -rf "$D"/*'),
  },
});

testRule('scripts/system-change', {
  finds: {
    'a change beside a new account': [postInstall('adduser -D notes', 'passwd admin'), 'warning', 'passwd'],
    ...each(
      [
        'cp /tmp/a /etc/sudoers.d/notes',
        'sed -i /a/d /etc/passwd',
        'usermod -aG users admin',
        'sysctl -w vm.swappiness=1',
        'echo 1 > /proc/sys/net/ipv4/ip_forward',
        'chmod 644 /usr/builtin/etc/certificate/ssl.key',
        'cp /tmp/libz.so /usr/lib/',
      ],
      (line) => [postInstall(line), 'warning', line],
    ),
    'an account and its removal, once': [
      both(postInstall('useradd notes'), hook('post-uninstall', 'userdel notes')),
      'notice',
      'useradd',
    ],
  },
  accepts: each(
    [
      'sysctl -n vm.swappiness',
      'cp /usr/builtin/etc/certificate/ssl.crt /tmp/',
      'grep admin /etc/passwd > /tmp/a',
      'ln -s "$APKG_PKG_DIR/lib/a.so" /usr/local/lib/',
    ],
    (line) => postInstall(line),
  ),
});

testRule('scripts/piped-download', {
  finds: each(
    [
      'curl -fsSL https://example.org | sudo sh -s -- -y',
      'sh -c "$(wget -qO- https://example.org)"',
      'curl https://example.org | gunzip | /bin/sh',
      'eval "$(curl -s https://example.org)"',
    ],
    (line) => [postInstall(line), 'warning', line],
  ),
  accepts: each(
    ['curl https://example.org | tar xz -C /tmp', 'curl https://example.org | sh /tmp/count.sh', 'echo "curl a | sh"'],
    (line) => postInstall(line),
  ),
});

testRule('scripts/docker-dependency', {
  finds: { 'many commands, once': [postInstall('docker-compose pull', 'docker ps'), 'warning', 'pull', /docker-ce/] },
  accepts: {
    'an optional use': postInstall('if which docker; then docker ps; fi'),
    'a mention': postInstall('echo docker run'),
  },
});
