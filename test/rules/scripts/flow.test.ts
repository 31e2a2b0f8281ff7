import { onStart, postInstall, sh, withDocker } from '../../../rules/data/sample-scripts';
import { each } from '../../helpers/cases';
import { both, files, testRule } from '../../helpers/rule-tester';
import { DAEMON, hook, startStop } from './hooks';

testRule('scripts/unknown-variable', {
  finds: {
    'a missing word': [postInstall('echo "$APKG_STATUS"'), 'warning', 'APKG_STATUS', /APKG_PKG_STATUS/],
    'a slip': [postInstall('echo "${APKG_TMP_DIR}"', 'echo "$APKG_TMP_DIR"'), 'warning', 'TMP', /APKG_TEMP_DIR/],
  },
  accepts: {
    'the later variables': postInstall('echo $AS_NAS_INET4_IP1 $AS_NAS_INET4_BOND_3 $AS_NAS_INET4_ADDR_7'),
    'one that another script sets': both(postInstall('echo "$APKG_CFG_DIR"'), hook('env', 'export APKG_CFG_DIR=/a')),
    "one from ADM's library": postInstall('. /etc/script/lib/apkg_path.sh', 'echo "$APKG_PATH"'),
  },
});

testRule('scripts/unknown-status', {
  finds: {
    'through a variable': [
      postInstall('S=$APKG_PKG_STATUS', 'case $S in Install) echo a ;; esac'),
      'warning',
      'Install',
      /"install"/,
    ],
    "another hook's": [
      postInstall('if [[ "uninstall" == "${APKG_PKG_STATUS}" ]]; then echo a; fi'),
      'warning',
      'uninstall',
      /in post-install/,
    ],
  },
  accepts: {
    'a branch that only prints': postInstall('case $APKG_PKG_STATUS in uninstall) echo Nothing ;; esac'),
    'all that come': postInstall(
      'case "$APKG_PKG_STATUS" in install|switch) echo ;; upgrade|update) echo ;; uninstall) ;; ""|*) ;; esac',
    ),
  },
});

testRule('scripts/start-stop-actions', {
  finds: {
    'no start': [startStop('case "$1" in stop) killall notesd ;; *) echo usage ;; esac'), 'warning', 'case', /"start"/],
    'a capital': [
      startStop(`case "$1" in start) ${DAEMON} & ;; Stop) killall notesd ;; esac`),
      'warning',
      'case',
      /"stop"/,
    ],
    'no look at the argument': [startStop(`${DAEMON} &`), 'warning', 'start-stop.sh', /"stop"/],
  },
  accepts: {
    'if and else': startStop(`if [ "$1" = start ]; then ${DAEMON} & else killall notesd; fi`),
    'a variable, and alternatives': startStop(
      'A=${1:-start}',
      'case "$A" in \'start\'|restart) : ;; "stop") : ;; esac',
    ),
    'a function': startStop('main() { case $1 in start) : ;; stop) : ;; esac; }', 'main "$@"'),
    'functions by name': startStop('start() { :; }', 'stop() { :; }', '"$1"'),
    'another program': withDocker(startStop('exec docker "$1" notes')),
    'nothing to do': startStop('exit 0'),
  },
});

testRule('scripts/last-test', {
  finds: {
    'in a case': [postInstall('case $APKG_PKG_STATUS in', 'install) [ -d /a ] && echo a ;;', 'esac'), 'warning', '-d'],
    'before a bare exit': [hook('pre-uninstall', 'test -f /a && rm /a', 'exit'), 'warning', 'test'],
  },
  accepts: each(['[ -f /a ] || echo a', '[ -f /a ] && echo a || true', 'if [ -f /a ]; then echo a; fi'], (line) =>
    postInstall(line),
  ),
});

testRule('scripts/unset-variable', {
  finds: {
    'a setting of a launcher': [
      both(onStart('"$APP/bin/run.sh"'), files({ 'bin/run.sh': sh('"$JRE_HOME/bin/java" &') })),
      'notice',
      'JRE_HOME',
    ],
    ...each(
      [
        'mkdir -p "$STORE/a"',
        'kill $PID',
        '[ -f /var/run/$PID ] || true',
        'echo a >> $LOG',
        'echo "user=$OWNER" > /tmp/a',
        'ps | awk "{print $NF}"',
      ],
      (line) => [postInstall(line), 'warning', line, /Nothing sets/],
    ),
    'a near miss that is only tested': [
      postInstall('NOTES_IDS=1', 'if [ -n "$NOTES_ID" ]; then :; fi'),
      'warning',
      'if',
      /NOTES_IDS\?/,
    ],
    'another case': [postInstall('owner=a', 'echo $owner $OWNER'), 'warning', 'OWNER', /owner\?/],
    "a near miss after ADM's library": [
      postInstall('. /lib/lsb/init-functions', 'STORE=/a', 'cd "$STROE"'),
      'warning',
      'STROE',
    ],
    'one that another hook sets': [
      both(postInstall('NAME=a'), hook('pre-uninstall', 'killall $NAME')),
      'warning',
      'killall',
      /Another script/,
    ],
    'one that is not exported': [
      both(postInstall('STORE=/tmp', 'sh "$APKG_PKG_DIR/CONTROL/lib.sh"'), hook('lib', 'cd "$STORE"')),
      'warning',
      'cd',
    ],
    'one that is set too late': [
      postInstall('LOG=$STORE/log', 'STORE=/tmp', 'touch "$LOG"'),
      'warning',
      'LOG=',
      /only later/,
    ],
    'a here-document': [postInstall('cat > /tmp/a <<END', 'proxy_set_header Host $host;', 'END'), 'warning', 'host'],
    'a message': [postInstall('echo "Installing $NAME"'), 'notice', 'NAME'],
    'beside a broken script': [both(postInstall('cd "$STORE"'), hook('pre-uninstall', 'fi')), 'warning', 'cd'],
  },
  accepts: {
    'one that is set for a function': postInstall('make() { mkdir "/tmp/$NAME"; }', 'NAME=a make'),
    'a here-document as a comment': postInstall(': <<END', 'mkdir $OLD/a', 'END'),
    'a status': postInstall('exit $RETVAL'),
    'one that printf sets': postInstall('printf -v NAME %s a', 'mkdir "/tmp/$NAME"'),
    ...each(
      [
        'cd "${STORE:-/tmp}" "$HOME" "$TMPDIR"',
        '[ -n "$DEBUG" ] && set -x; true',
        '$SUDO sleep 1 $EXTRA_ARGS',
        'export LD_LIBRARY_PATH="/a:$LD_LIBRARY_PATH"',
        'DIR=$NOTES_DIR; [ -n "$DIR" ] || DIR=/tmp',
        'read -r A B < /tmp/a; cd "$A/$B"',
        'PORT1=1; echo "${PORT2:-2}"',
        'clean() { rm -f "$WORK/a"; }; trap clean EXIT; WORK=/tmp',
        'eval "$(cat /tmp/a)"; cd "$STORE"',
        '. /share/Notes/settings; STORES=1; cd "$STORE"',
        '. /etc/script/lib/command.sh; cd "$STORE"',
      ],
      (line) => postInstall(line),
    ),
    'a library that one of its callers serves': both(
      hook('lib', 'LOG=$STORE/log'),
      postInstall('STORE=/tmp', '. "$APKG_PKG_DIR/CONTROL/lib.sh"', 'touch "$LOG"'),
      hook('pre-uninstall', '. "$APKG_PKG_DIR/CONTROL/lib.sh"'),
    ),
  },
});

const strict = (...lines: string[]) => postInstall('set -eu', ...lines);
const PROBE = ['pidof notesd', '[ $? = 0 ] && echo up'];

testRule('scripts/status-under-e', {
  finds: {
    'the first line': [files({ 'CONTROL/post-install.sh': sh(...PROBE).replace('sh', 'sh -e') }), 'warning', 'pidof'],
    'a status that is kept': [strict('ps | grep -q notesd', 'found=$?'), 'warning', 'grep'],
    "a probe's output": [strict('PID=$(pidof notesd)', 'if [ -n "$PID" ]; then kill $PID; fi'), 'warning', 'PID='],
    'a second try': [
      postInstall('set -o errexit', 'mkdir /tmp/a', 'if [ $? != 0 ]; then mkdir /tmp/b; fi'),
      'warning',
      '/tmp/a',
    ],
    'many, at their cause': [strict(...PROBE, ...PROBE, ...PROBE), 'warning', 'set -eu', /3 places/],
    'a message that is lost': [strict('mkdir /tmp/a', 'if [ $? != 0 ]; then echo No; exit 1; fi'), 'notice', 'mkdir'],
  },
  accepts: {
    'no -e': postInstall(...PROBE),
    'switched off': strict('set +e', ...PROBE),
    'in a subshell alone': postInstall('(set -e; true)', ...PROBE),
    'a function that is tested': strict('up() {', ...PROBE, '}', 'if up; then :; fi', 'up || true', '! up'),
    'a status that is caught': strict(
      's=0',
      'pidof notesd || s=$?',
      'PID=$(pidof notesd || true)',
      '[ -z "$PID" ] || echo $s',
    ),
    'a status that is passed on': strict('pidof notesd', 'exit $?'),
  },
});

testRule('scripts/inverted-test', {
  finds: each(
    [
      '[ -d /tmp/a ] && mkdir /tmp/a',
      '[ ! -e /tmp/a ] || mkdir -p /tmp/a',
      'if ! test -f /tmp/a; then . /tmp/a; fi',
      'if [[ ! -f /tmp/pid ]]; then kill "$(cat /tmp/pid)"; fi',
      'if [ -d /tmp/a ]; then :; else cp /tmp/a/b /tmp/c; fi',
      'if [ ! -d /tmp/a ]; then rm -rf /tmp/a; fi',
      '[ -e /tmp/a ] && ln -s /tmp/b /tmp/a',
      '[ -d /tmp/a ] || chmod 700 /tmp/a',
      '[ -f /tmp/a ] && exit 0; cat /tmp/a',
    ],
    (line) => [postInstall(line, 'exit 0'), 'warning', line],
  ),
  accepts: {
    ...each(
      [
        'if [ ! -f a.pem ]; then openssl genrsa -out a.pem; chmod 600 a.pem; fi',
        'if [ ! -e /dev/net/tun ]; then modprobe tun; chmod 666 /dev/net/tun; fi',
        'if [ ! -d /volume1/Notes/a ]; then mkdir /share/Notes/a; chown admin /volume1/Notes/a; fi',
      ],
      (line) => postInstall('cd /tmp', line),
    ),
    ...each(
      [
        'if [ -d /tmp/a ]; then mkdir -p /tmp/a/b; fi',
        'if [ -d /tmp/a ]; then mv /tmp/a /tmp/b; mkdir /tmp/a; fi',
        'if [ ! -f /tmp/a ]; then echo a > /tmp/a; cat /tmp/a; fi',
        'if [ ! -f /tmp/a ]; then notes-init; cat /tmp/a; fi',
        'if [ ! -f /tmp/a ]; then rm -rf /tmp/a; fi',
        'if [ ! -e /tmp/a ]; then rm -f /tmp/a; ln -s /tmp/b /tmp/a; fi',
        'if [ ! -x /tmp/a ]; then cat /tmp/a; fi',
        '[ -f /tmp/a ] || exit 0; cat /tmp/a',
      ],
      (line) => postInstall(line),
    ),
  },
});

const START = `start) ${DAEMON} & ;;`;
const handling = (...rows: string[]) => startStop('case "$1" in', START, ...rows, 'esac');

testRule('scripts/misspelt-action', {
  finds: {
    ...each(['relaod) : ;;', 'restart|stauts) : ;;', '"restar") : ;;', 'restart) "$0" stpo ;;'], (row) => [
      handling('stop) : ;;', row),
      'warning',
      row,
    ]),
    'stop itself, once': [handling('sotp) killall notesd ;;'), 'warning', 'sotp', /"stop"/],
  },
  accepts: {
    'a padded comparison': startStop('if [ "x$1" = xstart ]; then :; elif [ "x$1" = "xstop" ]; then :; fi'),
    ...each(['stats|state|restore) : ;;', 'restart|retsart) : ;;'], (row) => handling('stop) : ;;', row)),
  },
});

testRule('scripts/failing-action', {
  finds: {
    "a function's failure, passed on": [
      startStop(
        'halt() { killall notesd; return 1; }',
        `case $1 in start) ${DAEMON} & ;; stop) halt ;; esac`,
        'exit $?',
      ),
      'warning',
      'return 1',
    ],
    'an exit': [handling('stop) killall notesd; exit 1 ;;'), 'warning', 'exit 1', /"stop"/],
    "a function's return": [
      startStop('halt() { killall notesd; return 1; }', `case $1 in ${START} stop) halt ;; esac`),
      'warning',
      'return',
    ],
    'a status that nothing changes': [
      startStop('RC=1', `case $1 in start) RC=0 ;; stop) killall notesd ;; esac`, 'exit $RC'),
      'warning',
      'exit',
    ],
    'every branch': [handling('stop) if killall notesd; then exit 1; else exit 2; fi ;;'), 'warning', 'exit'],
    'both actions, once': [startStop('case $1 in start|stop) : ;; esac', 'exit 1'), 'warning', 'exit'],
    'a start': [onStart('"$APP/bin/notesd" &', 'exit 2'), 'warning', 'exit 2', /"start"/],
  },
  accepts: {
    ...each(
      [
        'stop) killall notesd || exit 1 ;;',
        'stop) killall notesd && exit 0; exit 1 ;;',
        'stop) f() { pidof a || exit 0; }; f; exit 1 ;;',
        '*) exit 1 ;;',
      ],
      (row) => handling(row),
    ),
  },
});
