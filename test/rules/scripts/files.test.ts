import { onStart, postInstall, sh, withDocker } from '../../../rules/data/sample-scripts';
import { each } from '../../helpers/cases';
import { both, files, general, register, testRule } from '../../helpers/rule-tester';
import { hook, startStop } from './hooks';

const SETUP = '"$APKG_PKG_DIR/tools/setup"';
const withSetup = (...lines: string[]) => both(postInstall(...lines), files({ 'tools/setup': sh() }));

testRule('scripts/not-executable', {
  finds: {
    'a script of CONTROL with no .sh': [
      both(postInstall('"$APKG_PKG_DIR/CONTROL/setup"'), files({ 'CONTROL/setup': sh(':') })),
      'warning',
      'setup',
      /End its name in \.sh/,
    ],
    'many runs, once': [withSetup(SETUP, `${SETUP} again`), 'warning', 'tools/setup'],
    'after cd': [withSetup('cd "$APKG_PKG_DIR/tools"', 'nohup ./setup &'), 'warning', './setup'],
    'a file in CONTROL that is no .sh': [
      both(postInstall('"$APKG_PKG_DIR/CONTROL/setup"'), files({ 'CONTROL/setup': sh() })),
      'warning',
      'setup',
    ],
  },
  accepts: {
    ...each(
      [`chmod +x ${SETUP}`, 'chmod -R 755 "$APKG_PKG_DIR"', 'chmod 755 "$APKG_PKG_DIR"/tools/*', 'chmod +x $(ls)'],
      (line) => withSetup(line, SETUP),
    ),
    'a mode from the settings': both(
      withSetup(SETUP),
      files({ 'asustor-apk.json': '{"files": [{"match": "tools", "mode": "755"}]}' }),
    ),
    'a program that gets the bit when it is packed': both(
      postInstall('"$APKG_PKG_DIR/sbin/a"'),
      files({ 'sbin/a': sh() }),
    ),
  },
});

testRule('scripts/payload-absent', {
  finds: {
    'a folder and a file in it, once': [hook('pre-install', 'cd "$APKG_PKG_DIR/bin"', './notesd'), 'warning', 'cd'],
    'a copy before': [
      hook('pre-install', 'cp "$APKG_PKG_DIR/bin/notesd" /share/Notes/'),
      'warning',
      'cp',
      /not there yet/,
    ],
    'a file of CONTROL before, whatever follows it': [
      both(
        hook('pre-install', 'HERE=${APKG_PKG_DIR:-/x}', '. "$HERE/CONTROL/lib.sh" || true'),
        hook('lib', 'cat "$HERE/bin/notesd"'),
      ),
      'warning',
      'lib.sh',
      /dirname/,
    ],
    'the home by way of its volume': [hook('pre-install', 'cd /volume1/.@plugins/AppCentral/notes'), 'warning', 'cd'],
    'beside a comment that names a sign of an upgrade': [
      hook('pre-install', '# No pidof, no $APKG_PKG_INST_VER', '[ ! -d /share/Public ] || "$APKG_PKG_DIR/bin/notesd"'),
      'warning',
      'notesd',
    ],
    'a write before': [hook('pre-install', 'echo 1 > "$APKG_PKG_DIR/a.pid"'), 'warning', 'a.pid'],
    'a source after': [
      both(hook('post-uninstall', '. "$APKG_PKG_DIR/CONTROL/lib.sh"'), hook('lib')),
      'warning',
      'lib.sh',
      /gone/,
    ],
  },
  accepts: {
    ...each(
      [
        'pkill -f $APKG_PKG_DIR/bin/notesd',
        'crontab -l | grep -v $APKG_PKG_DIR/bin/notesd | crontab -',
        'unlink $APKG_PKG_DIR/bin/notesd',
      ],
      (line) => hook('post-uninstall', line),
    ),
    ...each(['pidof notesd', 'kill -0 1234', 'apkg --list | grep -q notes', '[ -f /var/run/notes.pid ]'], (test) =>
      hook('pre-install', `if ${test}; then $APKG_PKG_DIR/bin/notesd --quit; fi`),
    ),
    'a copy to a volume that comes back': both(
      hook('pre-install', 'cp -a $APKG_PKG_DIR/etc /volume1/.keep'),
      postInstall('cp -a /volume1/.keep/. $APKG_PKG_DIR/etc'),
    ),
    'an upgrade': hook('pre-install', 'case "$APKG_PKG_STATUS" in upgrade) "$APKG_PKG_DIR/bin/notesd" ;; esac'),
    'an early exit': hook('pre-install', '[ "$APKG_PKG_STATUS" != upgrade ] && exit 0', '"$APKG_PKG_DIR/bin/notesd"'),
    'a test first': hook('pre-install', '[ -d "$APKG_PKG_DIR" ] || exit 0', '"$APKG_PKG_DIR/bin/notesd"'),
    'an earlier version': hook('pre-install', 'if [ -n "$APKG_PKG_INST_VER" ]; then "$APKG_PKG_DIR/bin/notesd"; fi'),
    'a backup': hook('pre-install', 'cp -a "$APKG_PKG_DIR/etc" "$APKG_TEMP_DIR"'),
    'a file beside the hook': both(
      hook('pre-install', '. "$(dirname "$0")/lib.sh"'),
      hook('post-uninstall', '. "${0%/*}/lib.sh"'),
      hook('lib'),
    ),
    'a home that the hook makes': hook(
      'pre-install',
      'mkdir -p "$APKG_PKG_DIR/tmp"',
      'date > "$APKG_PKG_DIR/tmp/since"',
    ),
    'cleaning up': hook('post-uninstall', 'rm -rf "$APKG_PKG_DIR/data"'),
  },
});

testRule('scripts/unset-home', {
  finds: {
    'a package with no name': [
      both(onStart('cd "$APKG_PKG_DIR"'), general({ package: null })),
      'warning',
      'cd',
      /^(?![^]*PACKAGE)/,
    ],
    'many uses, once': [
      onStart('cd "${APKG_PKG_DIR}"', '"$APKG_PKG_DIR/bin/notesd" &'),
      'warning',
      'cd',
      /APKG_PKG_DIR=\/usr\/local\/AppCentral\/notes/,
    ],
  },
  accepts: each(
    [
      'APKG_PKG_DIR=/usr/local/AppCentral/notes',
      ': "${APKG_PKG_DIR:=/usr/local/AppCentral/notes}"',
      '[ -z "$APKG_PKG_DIR" ] && APKG_PKG_DIR=/usr/local/AppCentral/notes',
      '. /etc/script/lib/apkg_path.sh',
    ],
    (line) => onStart(line, '"$APKG_PKG_DIR/bin/notesd" &'),
  ),
});

const withLib = (...lines: string[]) => both(postInstall(...lines), hook('lib'));

testRule('scripts/wrong-home', {
  finds: {
    ...each(
      [
        '. /usr/local/AppCentral/memo/CONTROL/lib.sh',
        '"$APKG_REPO_DIR/memo/bin/notesd" --check',
        'mkdir /usr/local/AppCentral/ntoes/data',
        'sh /volume1/.@plugins/AppCentral/memo/CONTROL/lib.sh',
      ],
      (line) => [withLib(line), 'warning', line, /AppCentral\/notes/],
    ),
    'the name left out': [withLib('. "$APKG_REPO_DIR/CONTROL/lib.sh"'), 'warning', 'REPO', /folder of all apps/],
    'a name from a template, once': [
      both(
        postInstall('APKG_PKG_DIR=/usr/local/AppCentral/sample', 'cd $APKG_PKG_DIR'),
        hook('pre-uninstall', 'APKG_PKG_DIR=/usr/local/AppCentral/sample'),
      ),
      'warning',
      'DIR=',
      /pre-uninstall.sh too/,
    ],
  },
  accepts: {
    "another app's hook": both(onStart('/usr/local/AppCentral/proxy/CONTROL/start-stop.sh reload')),
    'a dependency with like files': both(
      postInstall('/usr/local/AppCentral/memo/bin/notesd'),
      general({ depends: ['memo'] }),
    ),
    'a former name': postInstall('OLD=/usr/local/AppCentral/note', '[ -d $OLD ] && cp $OLD/bin/notesd /tmp/'),
    'a variable that is never used': postInstall('APKG_PKG_DIR=/usr/local/AppCentral/sample'),
  },
});

const withShare = (name: string, example: ReturnType<typeof files>) =>
  both(example, register({ 'share-folder': [{ name, description: name }] }));

testRule('scripts/missing-folder', {
  finds: {
    'a move of all files into it': [postInstall('mv /tmp/new/* "$APKG_PKG_DIR/dist"'), 'warning', 'mv'],
    'the pid of a daemon that has only just started': [
      onStart('"$APP/bin/notesd" &', 'echo $! > /var/run/notes/pid'),
      'warning',
      'echo',
    ],
    ...each(['date > /share/Docker/notes/pid', 'cd /share/Docker/notes'], (line) => [
      postInstall(line),
      'warning',
      line,
    ]),
    'an owner set too early': [postInstall('chown admin /tmp/a', 'mkdir /tmp/a'), 'warning', 'chown'],
    ...each(
      [
        'echo a >> /share/Notes/etc/a.key',
        'touch /volume1/Notes/etc/a.key',
        'cp /etc/hosts /share/Notes/etc/a.key',
        'ln -s /etc/hosts /share/Notes/etc/hosts',
        'tar -xf /tmp/a.tar -C /share/Notes/etc',
        'mkdir /tmp/notes/a/b',
        'curl -o /tmp/notes/a https://example.org',
        'echo 1 > "$APKG_PKG_DIR/run/a.pid"',
      ],
      (line) => [withShare('Notes', postInstall(line)), 'warning', line, /mkdir -p/],
    ),
    'a log before its folder, once': [
      postInstall('echo a >> /tmp/setup/log', 'echo b >> /tmp/setup/log', '[ -d /tmp/setup ] || mkdir /tmp/setup'),
      'warning',
      'echo a',
    ],
    'a pid file': [onStart('start-stop-daemon -S -b -m -p /var/run/notes/pid -x "$APP/bin/notesd"'), 'warning', 'pid'],
    "a daemon's own output": [onStart('other-daemon > /var/log/notes/out &'), 'warning', 'out'],
    'a folder in RAM that only the install makes': [
      both(postInstall('mkdir /var/run/notes'), onStart('echo 1 > /var/run/notes/pid')),
      'warning',
      'echo 1',
      /after a boot/,
    ],
    "the app's share before ADM makes it": [
      withShare('Notes', hook('pre-install', 'touch /share/Notes/a.key')),
      'warning',
      'touch',
      /not there yet/,
    ],
    'where a file in it is absent': [postInstall('[ -f /tmp/notes/a ] || cp /etc/hosts /tmp/notes/a'), 'warning', 'cp'],
  },
  accepts: {
    'a folder with a version in its name, which is renamed': postInstall('mv /tmp/new/notes-*/ "$APKG_PKG_DIR/dist"'),
    'a daemon that has had time': onStart('"$APP/bin/notesd" &', 'sleep 2', 'echo $! > /var/run/notes/pid'),
    'one that is tested by way of its volume': postInstall(
      'if [ -e /volume1/Docker/notes/a ]; then cd /volume1/Docker/notes; fi',
    ),
    'a cd that may fail': hook('pre-install', 'cd /share/Docker/notes && rm -f a', 'exit 0'),
    'a share that is not registered': postInstall('touch /share/Notes/a /share/Media/music/a'),
    ...each(
      [
        'mkdir -p /tmp/notes/deep/er',
        'if [ -n "$(date)" ]; then mkdir /tmp/notes; fi',
        'cp -r /etc/ssl /tmp/notes',
        'install -D /etc/hosts /tmp/notes/hosts',
        '[ -w /tmp/notes ] || exit 0',
        'notes-init',
        '"$APKG_PKG_DIR/bin/notesd" --init',
        'mkdir -p "$(cat /etc/where)"',
      ],
      (line) => postInstall(line, 'touch /tmp/notes/a'),
    ),
    'a write that may fail': postInstall('echo a 2>/dev/null > /tmp/notes/a', 'touch /tmp/notes/a || true'),
    'a folder that a container has made': withShare(
      'Notes',
      withDocker(postInstall('docker run -d -v /share/Notes/db:/db notes', 'touch /share/Notes/db/a')),
    ),
    'a payload that is built later': both(postInstall('touch "$APKG_PKG_DIR/etc/a"'), files({ 'bin/notesd': null })),
  },
});

const RUN = '"$APP/sbin/serve" &';

testRule('scripts/missing-file', {
  finds: {
    ...each(['sbin-x86-64/serve', 'sbin/aarch64/serve', 'arm64/sbin/serve', 'sbin/serve_amd64'], (path) => [
      both(onStart(RUN), files({ [path]: sh() })),
      'warning',
      'serve',
      /"map"/,
    ]),
    'an ending left out': [withLib('. "$APKG_PKG_DIR/CONTROL/lib"'), 'warning', 'lib', /CONTROL\/lib.sh\?/],
    'CONTROL left out': [withLib('. "$APKG_PKG_DIR/lib.sh"'), 'warning', 'lib', /CONTROL\/lib.sh\?/],
    'a program in the other bin': [
      both(onStart(RUN), files({ 'bin/serve': sh() })),
      'warning',
      'serve',
      /\/bin\/serve\?/,
    ],
    'a script of CONTROL': [postInstall('sh "$APKG_PKG_DIR/CONTROL/setup.sh"'), 'warning', 'setup'],
    'a program that a built package lacks': [{ ...onStart(RUN), archive: {} }, 'warning', 'serve'],
  },
  accepts: {
    'a program that the build adds': postInstall('"$APKG_PKG_DIR/sbin/setup"'),
    'a folder that the install chooses': both(
      postInstall('mv "$APKG_PKG_DIR/sbin-$AS_NAS_ARCH" "$APKG_PKG_DIR/sbin"'),
      onStart(RUN),
      files({ 'sbin-x86-64/serve': sh() }),
    ),
    'a program that the install unpacks': {
      ...both(postInstall('tar -xf /tmp/a.tar -C "$APKG_PKG_DIR"'), onStart(RUN)),
      archive: {},
    },
    'an optional script': postInstall('F="$APKG_PKG_DIR/CONTROL/local.sh"', '[ ! -f "$F" ] || . "$F"'),
  },
});

testRule('scripts/relative-path', {
  finds: {
    ...each(
      [
        'docker build -t notes .',
        'docker create --env-file .env notes',
        'docker create -v ./data:/data notes',
        'docker create -v share/Notes:/data notes',
      ],
      (line) => [withDocker(postInstall(line)), 'warning', line, /Docker does not find/],
    ),
    ...each(
      [
        '. lib.sh',
        '. ./lib.sh',
        'sh CONTROL/lib.sh',
        'cp defaults.ini /tmp/',
        'chmod +x bin/notesd',
        '"$(pwd)/bin/notesd"',
        'echo a > setup.log',
      ],
      (line) => [withLib(line, 'cat another'), 'warning', line],
    ),
    ...each(['docker compose up -d', 'docker-compose -f compose.yml pull', 'docker compose -p notes up -d'], (line) => [
      withDocker(postInstall(line)),
      'warning',
      line,
      /Compose/,
    ]),
    'single quotes': [postInstall("mkdir -p '$APKG_PKG_DIR/data'"), 'warning', 'mkdir', /single quotes/],
    'a quoted ~': [postInstall('cat "~/a"'), 'warning', 'cat', /quoted ~/],
    'curly quotes': [postInstall('touch “/tmp/a”'), 'warning', 'touch', /Curly/],
    'after a cd in a subshell': [postInstall('(cd "$APKG_PKG_DIR")', 'bin/notesd'), 'warning', 'bin/notesd'],
  },
  accepts: {
    ...each(
      [
        'docker create -v notes_data:/data/a notes',
        'docker build https://example.org/a.git',
        'ls /tmp | xargs -I % cp % /tmp/a',
        'mkdir -p @DATA@/db',
      ],
      (line) => withDocker(postInstall(line)),
    ),
    'a slip in a redirection': postInstall('ls /tmp 2>1'),
    'a cd': withLib('cd "$(dirname "$0")"', '. ./lib.sh'),
    'a cd to a folder that cannot be known': postInstall('cd "$(cat /etc/where)"', 'cat a'),
    "a daemon's own folder": onStart('start-stop-daemon -S -b -d "$APP" -x bin/notesd'),
    'a download that is moved away': postInstall(
      'wget https://example.org/a.tgz',
      'tar -xf a.tgz -C /tmp',
      'echo a > b',
      'rm b',
    ),
    ...each(
      [
        'docker compose version',
        'docker compose -p notes stop',
        'COMPOSE_FILE=/share/Notes/a.yml docker compose up -d',
        'docker compose --project-directory /share/Notes up -d',
        'docker exec notes bin/notesd',
      ],
      (line) => withDocker(postInstall(line)),
    ),
  },
});

const sourcing = (line: string) => both(startStop(line, 'case $1 in start|stop) : ;; esac'), hook('lib'));

testRule('scripts/boot-link', {
  finds: each(['. "$(dirname "$0")/lib.sh"', '. ${0%/*}/lib.sh'], (line) => [
    sourcing(line),
    'warning',
    line,
    /init\.d\/lib.sh/,
  ]),
  accepts: each(
    ['. "$(dirname "$(realpath "$0")")/lib.sh"', 'echo "$(dirname "$0")"', 'cd "$(dirname "$0")"'],
    sourcing,
  ),
});
