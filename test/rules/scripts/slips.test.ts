import { onStart, postInstall, sh, withDocker } from '../../../rules/data/sample-scripts';
import { each } from '../../helpers/cases';
import { both, files, testRule } from '../../helpers/rule-tester';

const run = (...lines: string[]) => withDocker(postInstall('docker run -d \\', ...lines));

testRule('scripts/broken-continuation', {
  finds: {
    'a comment before options': [run('  # -e A=1 \\', '  -p 39876:80 notes'), 'warning', '# -e', /comment/],
    'a comment before the image': [run('  # the newest', '  notes'), 'warning', '# the'],
    'a comment with no indentation': [run('#-e A=1 \\', 'notes'), 'warning', '#-e'],
    'two comments, once': [run('  # one', '  -e A=1 \\', '  # two', '  -e B=1 notes'), 'warning', 'one'],
    'a space after the backslash': [run('  -e A=1 \\ ', '  notes'), 'warning', 'A=1', /very last/],
    'a comment after the backslash': [run('  -e A=1 \\ # why', '  -e B=1 notes'), 'warning', 'why', /very last/],
    'a comment before the backslash': [run('  -e A=1 # why \\', '  notes'), 'warning', 'why', /part of the comment/],
    'an empty line': [run('  -e A=1 \\', '', '  -e B=1 notes'), 'warning', 'A=1', /empty line/],
    'a missing backslash': [run('  -e A=1', '  --rm notes'), 'warning', 'A=1', /does not end/],
    'a pipeline in a branch': [onStart('ps | grep \\', '  # -i \\', '  -v notes'), 'warning', '# -i'],
  },
  accepts: {
    'a last option that is commented out': run('  notes \\', '  # --debug', 'echo made'),
    'a comment after the command': run('  notes', '  # -e A=1 \\', 'echo made'),
    'a comment after &&': postInstall('true && \\', '  # then', '  echo done'),
    'a comment in backticks': run('  `# why` \\', '  notes'),
    'an escaped space': postInstall('echo a b | cut -f1 -d\\ ', 'echo done'),
    'a here-document of options': postInstall('cat <<END', '--a \\', '# b', '--c', 'END', 'echo done'),
    'a backslash before an empty line': postInstall('echo a \\', '', 'echo b'),
  },
});

testRule('scripts/stderr-redirection', {
  finds: each(
    [
      'kill -9 "$(cat /var/run/a.pid)" 2 > /dev/null',
      'sudo /bin/rm -f /tmp/a 2 >>/tmp/log',
      'notesd >/dev/null 2 >&1',
      'notesd >/tmp/out 2 >/tmp/err',
      'notesd >/dev/null 2&>1',
      'notesd >/dev/null 2>1',
    ],
    (line) => [postInstall(line), 'warning', line, /Write 2>/],
  ),
  accepts: each(
    [
      'echo 2 > /tmp/level',
      'sleep 2 >/dev/null',
      'grep -A 2 >/tmp/a',
      'notesd --level 2 >/dev/null 2>&1',
      'confutil -set /tmp/a.ini main level 2 >/dev/null',
      'docker exec notes sleep 2 >/dev/null',
      'echo step 2 >&2',
    ],
    (line) => withDocker(postInstall(line)),
  ),
});

testRule('scripts/quoted-wildcard', {
  finds: {
    ...each(
      [
        'rm -f "/tmp/notes/*"',
        "cp '/tmp/notes/*.ini' /tmp",
        'chmod +x "$APKG_PKG_DIR/bin/*"',
        '[ -f "/tmp/*.pid" ] && echo runs',
        'rsync -a "/tmp/a/*" /tmp/b',
      ],
      (line) => [postInstall(line), 'warning', line],
    ),
    'a variable': [postInstall('OLD="/tmp/notes/*"', 'rm -f "$OLD"'), 'warning', '$OLD'],
  },
  accepts: each(
    [
      'rm -f "/tmp/notes"/*',
      'OLD="/tmp/notes/*"; rm -f $OLD',
      'for old in /tmp/notes/*; do [ -e "$old" ] && rm "$old"; done',
      'for old in "$APKG_PKG_DIR"/none/*; do [ -e "$old" ] && rm "$old"; done',
      'find /tmp -name "*.tmp" -exec rm {} +',
      'sh -c "rm -f /tmp/notes/*"',
      'rsync -a --exclude "*.log" "host:/a/*" /tmp/b',
    ],
    (line) => postInstall(line),
  ),
});

const withJar = (...lines: string[]) =>
  both(
    onStart(...lines),
    files({ 'jre/bin/java': Buffer.alloc(4), 'bin/mono': Buffer.alloc(4), 'bin/notesd': Buffer.alloc(4) }),
    files({ 'a.jar': Buffer.alloc(4) }),
  );

testRule('scripts/foreground-daemon', {
  finds: {
    ...each(
      [
        'java -Xmx256m -jar "$APP/a.jar"',
        'java -jar "$APP/a.jar" start',
        'java -cp "$APP/lib" org.example.Main >/tmp/log 2>&1',
        'su admin -c "java -jar $APP/a.jar"',
        'mono "$APP/Notes.exe"',
      ],
      (line) => [withJar(line), 'warning', line],
    ),
    'the last of two': [withJar('java -jar "$APP/db.jar" &', 'java -jar "$APP/web.jar"'), 'warning', 'web.jar'],
  },
  accepts: {
    'the background': withJar('nohup java -jar "$APP/a.jar" start &'),
    'start-stop-daemon -b': withJar('start-stop-daemon -S -b -x "$APP/jre/bin/java" -- -jar "$APP/a.jar"'),
    'a step before the daemon': withJar('java -jar "$APP/keys.jar"', '"$APP/bin/notesd"'),
    'a task': withJar('java -jar "$APP/a.jar" migrate'),
    'a daemon that is known to detach': withJar('"$APP/bin/transmission-daemon" --port 39876'),
    'a question': withJar('java -version'),
    'an install': files({ 'CONTROL/post-install.sh': sh('java -jar "$APKG_PKG_DIR/a.jar"') }),
  },
});

const DEFINED = 'make_folders() { mkdir -p /tmp/notes; }';

testRule('scripts/not-a-command', {
  finds: {
    ...each(['NAME = notes', 'NAME =notes', 'NAME= "$(hostname)"'], (line) => [
      postInstall(line, 'echo "$NAME"'),
      'warning',
      line,
      /no spaces/,
    ]),
    'a variable in $( )': [postInstall('DIR=/tmp', 'ls $(DIR)'), 'warning', '$(DIR)', /\$\{DIR\}/],
    "ADM's variable in $( )": [postInstall('echo `pwd` $(APKG_PKG_DIR)'), 'warning', 'APKG'],
    'a misspelt function': [postInstall(DEFINED, 'make_foldres'), 'warning', 'foldres', /make_folders\?/],
    'a function before its definition': [postInstall('make_folders # early', DEFINED), 'warning', 'early', /not yet/],
  },
  accepts: {
    'an empty locale for one command': postInstall('LANG= sort', 'echo $LANG'),
    'a function that is looked for': postInstall('on_steps() { :; }', 'type on_step && on_step', 'exit 0'),
    ...each(
      [
        'echo ==== "$1"',
        'IFS= read -r line; echo "$IFS$line"',
        'LANG= date -u; echo "$LANG"',
        'NOW() { date; }; NOW=$(NOW)',
      ],
      (line) => postInstall(line),
    ),
    'a function that wraps a program': postInstall('ssh_keygen() { command ssh_keygen -q; }', 'ssh_keygen'),
    "a function of ADM's": postInstall('. /etc/script/lib/command.sh', DEFINED, 'make_folder'),
  },
});

testRule('scripts/bad-comparison', {
  finds: each(
    [
      '[ "APKG_PKG_STATUS" = upgrade ]',
      'MODE=a; case MODE in a) ;; esac',
      '[ "$1"="a" ]',
      '[ ! $1==a ]',
      'test "$1"!=a',
      '[ "$1" -eq "upgrade" ]',
      '[ yes -ne "$1" ]',
    ],
    (test) => [postInstall(`if ${test}; then echo; fi`), 'warning', test],
  ),
  accepts: {
    'a value that is also a name': postInstall('DEBUG=1', 'if [ "$1" = DEBUG ]; then :; fi'),
    ...each(
      ['[ "$1" = a=b ]', '[ "$(grep a=b /etc/nas.conf)" ]', '[ "${1:=a}" ]', '[ "$1" -eq 0 ]', '[ $1 -ne $2 ]'],
      (test) => postInstall(`if ${test}; then echo; fi`),
    ),
  },
});
