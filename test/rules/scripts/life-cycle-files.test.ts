// What exists when, what is a folder, and who owns it.
import { expect, test } from 'vitest';
import { onStart, postInstall, sh, withDocker } from '../../../rules/data/sample-scripts';
import { each } from '../../helpers/cases';
import { both, brief, files, lint, register, testRule } from '../../helpers/rule-tester';
import { hook } from './hooks';

const SHARE = register({ 'share-folder': [{ name: 'Notes', description: 'Notes' }] });
const NO_766 = files({ 'asustor-apk.json': '{"rules": {"permissions": "off"}}' });
const BUILT_LATER = files({ 'bin/notesd': null });
const onUpgrade = (...lines: string[]) => postInstall('if [ "$APKG_PKG_STATUS" = upgrade ]; then', ...lines, 'fi');
const warnings = async (example: Parameters<typeof lint>[0]) =>
  (await lint(example)).filter(({ rule, severity }) => severity !== 'notice' && !rule.startsWith('permissions/'));

const SAVE = hook('pre-install', 'cp -a "$APKG_PKG_DIR"/settings/* "$APKG_TEMP_DIR/" 2>/dev/null');
const RESTORE = 'cp -a "$APKG_TEMP_DIR"/* "$APKG_PKG_DIR/settings/"';
const MAKE = 'mkdir -p /share/Docker/Notes/config';
const mounting = (source: string, options = '') => `docker create ${options} -v ${source}:/data example/notes`;

testRule('scripts/missing-folder', {
  finds: {
    ...each(
      [
        RESTORE,
        `${RESTORE} 2>/dev/null || true`,
        'cp -a "$APKG_TEMP_DIR/." "$APKG_PKG_DIR/settings/."',
        'mv "$APKG_TEMP_DIR/notes.ini" "$APKG_PKG_DIR/settings/"',
      ],
      (line) => [both(SAVE, onUpgrade(line)), 'warning', line, /Nothing has made/],
    ),
    ...each(
      [
        'install -m 644 "$APKG_PKG_DIR/bin/notesd" "$APKG_PKG_DIR/a/b/notesd"',
        'wget -O "$APKG_PKG_DIR/a/b" https://example.org/b || exit 1',
        'if ! wget -O "$APKG_PKG_DIR/a/b" https://example.org/b; then exit 1; fi',
        'cp "$APKG_PKG_DIR/bin/notesd" /share/Notes/a/b || logger Failed',
        'openssl req -x509 -keyout /share/Notes/a/key',
        'rsync -a "$APKG_PKG_DIR/bin/" "$APKG_PKG_DIR/a/b/"',
        'cd "$APKG_PKG_DIR" && cp bin/notesd . && date > bin/bin/a',
        'find "$APKG_PKG_DIR/bin" -exec ls {} +; date > "$APKG_PKG_DIR/a/b"',
        'cd /share/Notes/a 2>/dev/null || mkdir /share/Notes/c; date > /share/Notes/a/b',
      ],
      (line) => [both(SHARE, NO_766, postInstall(line)), 'warning', line, /Nothing has made/],
    ),
    'a save, though the daemon has run': [
      both(
        hook('pre-install', '[ "$APKG_PKG_STATUS" = install ] || cp "$APKG_PKG_DIR"/a/* "$APKG_TEMP_DIR/a/"'),
        onUpgrade('cp -a "$APKG_TEMP_DIR/a" "$APKG_PKG_DIR"'),
        onStart('"$APP/bin/notesd" &'),
      ),
      'warning',
      'cp',
    ],
    'a folder that only the start makes': [
      both(SAVE, onUpgrade(RESTORE), onStart('mkdir -p "$APP/settings"'), BUILT_LATER),
      'warning',
      RESTORE,
    ],
    ...each(
      [
        mounting('/share/Docker/notes/config'),
        mounting('/volume1/Docker/Notes/confg'),
        mounting('/share/Docker/Notes/configs'),
        mounting('/share/Docker/Notes/conf'),
        'date > /share/Docker/Notes/Config/a',
        'mkdir -p /share/Docker/notes/db',
        '"$APKG_PKG_DIR/bin/notesd" --init /share/Docker/Notes/con-fig',
      ],
      (line) => [both(NO_766, withDocker(postInstall(MAKE, line))), 'warning', line, /two folders/],
    ),
    'a removal of the other spelling': [
      both(postInstall(MAKE), hook('post-uninstall', 'rm -rf /share/Docker/notes')),
      'warning',
      'rm',
      /two folders/,
    ],
  },
  accepts: {
    ...each(
      [
        'install -Dm644 "$APKG_PKG_DIR/bin/notesd" "$APKG_PKG_DIR/a/b/notesd"',
        'wget -O "$APKG_PKG_DIR/a/b" https://example.org/b || true',
        'touch /share/Notes/a/b || mkdir /share/Notes/a || exit 1',
        'if touch /share/Notes/a/b 2>/dev/null; then echo Found; fi',
        'openssl req -x509 -keyout /share/Notes/key',
        'rsync -a --mkpath "$APKG_PKG_DIR/bin/" "$APKG_PKG_DIR/a/b/"',
        'cd "$APKG_PKG_DIR" && cp --parents bin/notesd bin && date > bin/bin/a',
        'find "$APKG_PKG_DIR/bin" -exec mkdir -p "$APKG_PKG_DIR/a/{}" \\; ; date > "$APKG_PKG_DIR/a/b"',
        'cd /share/Notes/a 2>/dev/null || mkdir /share/Notes/a; date > /share/Notes/a/b',
      ],
      (line) => both(SHARE, postInstall(line)),
    ),
    'a folder that ships': both(SAVE, onUpgrade(RESTORE), files({ 'settings/a.ini': '' })),
    'a folder that a later build may add': both(SAVE, onUpgrade(RESTORE), BUILT_LATER),
    'the same, beside one that a script makes': both(
      SAVE,
      onUpgrade('cp "$APKG_TEMP_DIR/a.ini" "$APKG_PKG_DIR/www/config/"', 'mkdir -p "$APKG_PKG_DIR/www/plugins"'),
      BUILT_LATER,
    ),
    'a folder that becomes the destination': both(
      hook('pre-install', 'cp -a "$APKG_PKG_DIR/conf.d" "$APKG_TEMP_DIR/"'),
      onUpgrade('cp -a "$APKG_TEMP_DIR/conf.d" "$APKG_PKG_DIR/conf.d/"'),
    ),
    'a former spelling that is moved': postInstall(
      '[ ! -d /share/Docker/notes ] || mv /share/Docker/notes /share/Docker/Notes',
      MAKE,
    ),
    'a former spelling that is copied': postInstall(MAKE, 'cp -a /share/Docker/notes/. /share/Docker/Notes/'),
    'both spellings removed': both(
      postInstall(MAKE),
      hook('post-uninstall', 'rm -rf /share/Docker/notes /share/Docker/Notes'),
    ),
    'like names that are both in use': withDocker(
      postInstall(MAKE, mounting('/share/Docker/Notes/config'), mounting('/share/Docker/Notes/configs')),
    ),
    'numbered and hidden names': withDocker(
      postInstall(MAKE, mounting('/share/Docker/Notes/config2'), mounting('/share/Docker/Notes/.config')),
    ),
  },
});

const WORKER = files({ 'app/srv/worker.sh': sh('sleep 9') });

testRule('scripts/missing-file', {
  finds: {
    ...each(
      ['cd "$APP/srv/"', 'cd "$APP/srv" || exit 1', 'cd "$APP/srv" || echo Failed', 'cd "$APP/srv" && ./worker.sh &'],
      (line) => [both(onStart(line), WORKER), 'warning', line, /app\/srv\?/],
    ),
    ...each(['lib/srv', 'app/a/b/srv'], (folder) => [
      both(onStart('cd "$APP/opt/srv"', './worker.sh &'), files({ [`${folder}/worker.sh`]: sh() })),
      'warning',
      'cd',
      /srv\?/,
    ]),
    'a file one level deeper': [both(onStart('"$APP/srv/worker.sh" &'), WORKER), 'warning', 'srv', /app\/srv\/worker/],
    'a level too many': [both(onStart('cd "$APP/app/app/srv"'), WORKER), 'warning', 'cd', /notes\/app\/srv\?/],
    ...each(
      [
        'sbin-x86-64/serve {"from":"sbin-{architecture}","to":"sbin"}',
        'sbin/arm64/serve {"from":"sbin/{architecture}","to":"sbin"}',
        'arm64/sbin/serve {"from":"{architecture}/sbin","to":"sbin"}',
        'sbin/serve_amd64 {"from":"sbin/serve_amd64","to":"sbin/serve","architecture":["x86-64"]}',
      ],
      (row) => {
        const [path, entry] = row.split(' ');
        const says = new RegExp(entry.replace(/[^\w-]/g, ' ?\\$& ?'));
        return [both(onStart('"$APP/sbin/serve" &'), files({ [path]: sh() })), 'warning', 'serve', says];
      },
    ),
  },
  accepts: {
    'a folder that a build makes from its source': both(onStart('cd "$APP/srv"'), files({ 'src/srv/a.c': '' })),
    "a build's result": both(onStart('cd "$APP/dist/srv"'), WORKER),
    'a namesake that holds other things': both(onStart('cd "$APP/opt/srv"'), WORKER),
    ...each(['cd "$APP/srv" || cd "$APP/app/srv"', 'if ! cd "$APP/srv"; then cd "$APP/app/srv"; fi'], (line) =>
      both(onStart(line, './worker.sh &'), WORKER),
    ),
    'a folder that is tested first': both(onStart('[ -d "$APP/srv" ] && cd "$APP/srv"'), WORKER),
    'a folder that the install moves': both(
      postInstall('mv "$APKG_PKG_DIR/app/srv" "$APKG_PKG_DIR/srv"'),
      onStart('cd "$APP/srv"'),
      WORKER,
    ),
  },
});

test('a program that only the install puts in place gives one finding', async () => {
  const example = both(
    postInstall('[ "$APKG_PKG_STATUS" != install ] || mv "$APKG_PKG_DIR/sbin/a.$AS_NAS_ARCH" "$APKG_PKG_DIR/sbin/a"'),
    onStart('"$APP/sbin/a" &'),
    files({ 'sbin/a.x86-64': sh() }),
  );
  expect((await warnings(example)).map(({ rule }) => rule)).toEqual(['scripts/install-only']);
});

test('a folder that is made too late on every install gives one finding', async () => {
  const example = postInstall('cp "$APKG_PKG_DIR/bin/notesd" "$APKG_PKG_DIR/a/"', 'mkdir "$APKG_PKG_DIR/a"');
  expect((await warnings(example)).map(({ rule }) => rule)).toEqual(['scripts/missing-folder']);
});

const COPY = 'cp "$APKG_PKG_DIR/books" "$APKG_TEMP_DIR/"';
const COPY_ALL = 'cp "$APKG_PKG_DIR"/books/* "$APKG_TEMP_DIR/"';
const saving = (line: string, made = 'books/new') =>
  both(
    hook('pre-install', `if [ "$APKG_PKG_STATUS" = upgrade ]; then ${line}; fi`),
    postInstall('cp -a "$APKG_TEMP_DIR/." "$APKG_PKG_DIR"', `mkdir -p "$APKG_PKG_DIR/${made}"`),
  );
const savingMade = (line: string, made = 'books/new') =>
  both(
    hook('pre-install', `if [ "$APKG_PKG_STATUS" = upgrade ]; then ${line}; fi`),
    postInstall('cp -a "$APKG_TEMP_DIR/." /share/Notes/'),
    onStart(`mkdir -p "$APP/${made}"`),
  );

testRule('scripts/folder-as-file', {
  finds: {
    ...each([COPY, `${COPY} 2>/dev/null`, COPY_ALL, COPY.replace('cp', 'rsync -p')], (line) => [
      saving(line),
      'warning',
      line,
    ]),
    'a folder that the start makes': [savingMade(COPY), 'warning', COPY],
    'a folder by its test': [saving(`[ -d "$APKG_PKG_DIR/books" ] && ${COPY}`, 'other'), 'warning', COPY],
    'a folder that ships': [postInstall('install "$APKG_PKG_DIR/bin" /tmp/a'), 'warning', 'install'],
    ...each(
      ['[ -d "$APP/books" ] && echo Found', 'cat "$APP/books/a"', '"$APP/bin/notesd" --data-dir "$APP/books" &'],
      (line) => [both(saving(COPY, 'other'), onStart(line)), 'warning', COPY],
    ),
    'a saved folder': [
      both(
        hook('pre-install', '[ -d "$APKG_PKG_DIR/books" ] && cp -a "$APKG_PKG_DIR/books" "$APKG_TEMP_DIR"'),
        onUpgrade('cp "$APKG_TEMP_DIR/books" "$APKG_PKG_DIR"'),
      ),
      'warning',
      'cp "$APKG_TEMP_DIR',
    ],
    'a folder in a share': [postInstall('mkdir /share/Notes/a', 'cp /volume1/Notes/a /tmp'), 'warning', 'cp'],
  },
  accepts: {
    ...each(
      [
        COPY.replace('cp', 'cp -pR'),
        COPY.replace('cp', 'mv'),
        `${COPY_ALL} 2>/dev/null`,
        COPY_ALL.replace('*', '*.db'),
        `[ -f "$APKG_PKG_DIR/books" ] && ${COPY}`,
        `[ -d "$APKG_PKG_DIR/books" ] || ${COPY}`,
      ],
      (line) => saving(line),
    ),
    'a path of no known kind': saving(COPY, 'other'),
    'files beside a cache': saving(COPY_ALL, 'books/cache'),
    'a file that Docker may have made a folder of': postInstall(
      'if [ -d /tmp/a.conf ]; then rm -r /tmp/a.conf; fi',
      'cp /tmp/a.conf /tmp/b.conf',
    ),
    'a choice of two copies': saving(`if [ -d "$APKG_PKG_DIR/books" ]; then ${COPY} -a; elif date; then ${COPY}; fi`),
    'a file in a volume': postInstall('cp /volume1/notes.txt /tmp/'),
    'a folder that has become a file': postInstall('mkdir /tmp/a', 'rm -r /tmp/a', 'date > /tmp/a', 'cp /tmp/a /tmp/b'),
  },
});

const MOVE_OUT = 'cp -a "$APKG_PKG_DIR/books/." /share/Notes/';

testRule('scripts/not-restored', {
  finds: {
    ...each(
      [MOVE_OUT, `[ -d "$APKG_PKG_DIR/books" ] && ${MOVE_OUT}`, 'mv "$APKG_PKG_DIR"/books/* /share/Notes'],
      (line) => [onUpgrade(line), 'warning', line, /removes the old home/],
    ),
    ...each(['PORT=$(cat "$APKG_PKG_DIR/port")', '[ -f "$APKG_PKG_DIR/a.env" ] && . "$APKG_PKG_DIR/a.env"'], (line) => [
      onUpgrade(line),
      'warning',
      line,
    ]),
    "the app's own config.json": [onUpgrade('cp "$APKG_PKG_DIR/config.json" /share/Notes/'), 'warning', 'cp'],
    'what each install writes afterwards': [
      postInstall(
        '[ "$APKG_PKG_STATUS" = install ] || PORT=$(cat "$APKG_PKG_DIR/port")',
        'echo $PORT > "$APKG_PKG_DIR/port"',
      ),
      'warning',
      'cat',
    ],
    'whatever the status': [postInstall(`[ ! -d "$APKG_PKG_DIR/books" ] || ${MOVE_OUT}`), 'warning', 'cp'],
    'what the start makes': [both(onUpgrade(MOVE_OUT), onStart('mkdir "$APP/books"'), BUILT_LATER), 'warning', 'cp'],
    'a save in the wrong hook': [
      both(onUpgrade('cp "$APKG_PKG_DIR/notes.db" "$APKG_TEMP_DIR"'), BUILT_LATER),
      'warning',
      'cp',
    ],
  },
  accepts: {
    'what ships': both(onUpgrade(MOVE_OUT), files({ 'books/a': '' })),
    'what a later build may add': both(onUpgrade(MOVE_OUT), BUILT_LATER),
    'an optional file': postInstall('[ -f "$APKG_PKG_DIR/local.conf" ] && cp "$APKG_PKG_DIR/local.conf" /tmp/'),
    'what each install writes first': postInstall(
      'echo 80 > "$APKG_PKG_DIR/port"',
      '[ "$APKG_PKG_STATUS" = install ] || cat "$APKG_PKG_DIR/port"',
    ),
    'what every install copies': postInstall(MOVE_OUT),
    'what is put back first': both(
      hook('pre-install', 'cp -a "$APKG_PKG_DIR/books" "$APKG_TEMP_DIR"'),
      onUpgrade('cp -a "$APKG_TEMP_DIR/books" "$APKG_PKG_DIR"', MOVE_OUT),
    ),
    'what a program may have made': onUpgrade('"$APKG_PKG_DIR/bin/notesd" --export', MOVE_OUT),
  },
});

testRule('scripts/relative-path', {
  finds: {
    ...each(
      [
        '[ -d /share/Public ] || usr/bin/logger "no share"',
        'usr/sbin/syslog --event up || true',
        'usr/local/AppCentral/notes/bin/notesd &',
        'bin/sleep 1',
        'mkdir -p share/Notes/db',
        'ls >dev/null',
        '. etc/script/lib/command.sh',
      ],
      (line) => [both(SHARE, NO_766, onStart('cd "$APP" || exit 1', line)), 'warning', line, /no first slash/],
    ),
    'with no cd': [postInstall('usr/bin/logger up'), 'warning', 'logger', /Write \/usr\/bin\/logger/],
  },
  accepts: {
    'from the root': postInstall('cd /', 'usr/bin/logger up', 'mkdir volume1/Notes/a'),
    'a program that ships': both(onStart('cd "$APP"', 'usr/bin/curl'), files({ 'usr/bin/curl': sh() })),
    'a tool that the build fetches': onStart('cd "$APP"', 'bin/curl'),
    'a payload that is built later': onStart('cd "$APP"', 'usr/bin/curl', 'usr/bin/serve &'),
    "the app's own share folder": both(SHARE, onStart('cd "$APP"', 'mkdir -p share/notes')),
  },
});

const DB = '/share/Notes/db';
const daemon = (flags = `--data-dir ${DB}`, user = 'admin') =>
  `start-stop-daemon -S -b -c ${user} -x "$APP/bin/notesd" -- ${flags}`;
const running = (setUp: string[], line = daemon()) => both(SHARE, postInstall(...setUp), onStart(line));
const MKDIR = `mkdir -p ${DB}`;
const COMPOSE = `services:\n  a:\n    image: a\n    user: "1000:1000"\n    volumes: ["${DB}:/db"]\n`;

testRule('scripts/unwritable-folder', {
  finds: {
    ...each(
      [
        daemon(),
        daemon(`--database=/volume1/Notes/db/a.sqlite`),
        daemon(DB),
        `${daemon(`--home ${DB}`)} 2>/dev/null || exit 1`,
        `export NOTES_DATA=${DB}; ${daemon('')}`,
        daemon('--logfile "$APP/notes.log"'),
        `su notes -c "DATA_DIR=${DB} $APP/bin/notesd" &`,
        `su admin -c "$APP/bin/notesd > ${DB}/out" &`,
        `sudo -u admin mkdir -p ${DB}/a/b`,
      ],
      (line) => [running([MKDIR], line), 'warning', line, /belongs to root/],
    ),
    ...each(
      [
        `mkdir -p ${DB}/a; chown admin ${DB}/a`,
        `${MKDIR}; chmod 766 ${DB}`,
        `${MKDIR}; chmod 775 ${DB}`,
        `${MKDIR}; find ${DB} -exec /bin/chmod 755 {} +`,
      ],
      (line) => [running([line]), 'warning', 'notesd'],
    ),
    "admin's folder, and another account": [
      running([MKDIR, `chown admin:administrators ${DB}`, `chmod 766 ${DB}`], daemon(undefined, 'notes')),
      'warning',
      'notesd',
      /belongs to admin/,
    ],
    'an owner that a boot loses': [
      both(
        postInstall('mkdir /var/run/notes', 'chown admin /var/run/notes'),
        onStart('mkdir -p /var/run/notes', daemon('--pidfile /var/run/notes/pid')),
      ),
      'warning',
      'notesd',
    ],
    'a container': [withDocker(postInstall(MKDIR, mounting(DB, '--user 1000'))), 'warning', 'docker'],
    "a container, beside root's that only reads": [
      withDocker(postInstall(MKDIR, `date > ${DB}/a`, `docker run --rm -v ${DB}:/a:ro a`, mounting(DB, '--user 1000'))),
      'warning',
      'docker create',
    ],
    'a service of Compose': [
      withDocker(
        both(postInstall(MKDIR, 'cd "$APKG_PKG_DIR"', 'docker compose up -d'), files({ 'compose.yml': COMPOSE })),
      ),
      'warning',
      'volumes',
    ],
  },
  accepts: {
    ...each(
      [
        `chown admin ${DB}`,
        'chown -R 999:999 /volume1/Notes',
        'chown admin /share/Notes/*',
        `chown "$(id -u admin)" ${DB}`,
        `chmod 777 ${DB}`,
        `chgrp administrators ${DB}; chmod g+w ${DB}`,
        `adduser -D -h ${DB} admin`,
        `ln -s ${DB} "$APKG_PKG_DIR/db"; chown -R admin "$APKG_PKG_DIR/db/"`,
        `setfacl -m u:admin:rwx ${DB}`,
        `echo ${DB} | xargs chown admin`,
        'find /share/Notes -type d | while read -r one; do chown admin "$one"; done',
        'find /share/Notes -exec /bin/chown admin {} +',
        `find ${DB} -exec sh -c 'chown admin "$1"' _ {} +`,
        '"$APKG_PKG_DIR/bin/notesd" --set-up',
      ],
      (line) => running([MKDIR, line]),
    ),
    ...each([daemon(undefined, 'root'), daemon('--geo "$APP/geo.db"'), daemon('--data-dir /share/Notes')], (line) =>
      running([MKDIR], line),
    ),
    'a folder that the account makes': running([`su admin -c "${MKDIR}"`]),
    'a folder of settings': running(['mkdir /share/Notes/etc'], daemon('--config-dir /share/Notes/etc')),
    'data that a later build may add': both(running([], daemon('--data-dir "$APP/share"')), BUILT_LATER),
    'an open umask': running(['umask 0', MKDIR]),
    'data that ships, for reading': both(running([], daemon('--data-dir "$APP/data"')), files({ 'data/a': '' })),
    'an owner from the settings': both(
      running([], daemon('--data-dir "$APP/data"')),
      files({ 'data/': '', 'asustor-apk.json': '{"files": [{"match": "data", "owner": "admin"}]}' }),
    ),
    "a folder that root's container may give away": withDocker(
      postInstall(MKDIR, `docker run --rm -v ${DB}:/a alpine chown 1000 /a`, mounting(DB, '--user 1000')),
    ),
    'settings that a hook writes for a container': withDocker(
      postInstall('mkdir /share/Notes/etc', 'date > /share/Notes/etc/a', mounting('/share/Notes/etc', '--user 1000')),
    ),
    'a container that is root, or only reads': withDocker(
      postInstall(MKDIR, mounting(DB), `docker create -u 1000 -v ${DB}:/a:ro a`),
    ),
  },
});

const ROTATE = 'cp "$APKG_PKG_DIR/bin/notesd" /etc/logrotate.d/notes';
const WRITE = 'echo a=1 > /tmp/notes.conf';
const READ = '"$APP/bin/notesd" -c /tmp/notes.conf &';

testRule('paths/data-in-ram', {
  finds: {
    ...each([ROTATE, ROTATE.replace('cp', 'ln -sf')], (line) => [postInstall(line), 'warning', line, /boot/]),
    'a copy that may fail': [postInstall(`${ROTATE} || true`), 'warning', ROTATE],
    'the same of a file that does not ship': [
      postInstall('cp "$APKG_PKG_DIR/rotate" /etc/logrotate.d/notes || true'),
      'notice',
      'rotate',
    ],
    'a file that the start reads': [both(postInstall(WRITE), onStart(READ)), 'warning', WRITE, /start/],
    "a folder for the daemon's log": [
      both(postInstall('mkdir /var/log/notes'), onStart('"$APP/bin/notesd" -l /var/log/notes/a.log &')),
      'warning',
      'mkdir',
    ],
    'a file that a container mounts': [
      withDocker(postInstall(WRITE, mounting('/tmp/notes.conf'))),
      'warning',
      WRITE,
      /container/,
    ],
    'a file in a folder that a container mounts': [
      withDocker(postInstall('mkdir /tmp/notes', 'echo a > /tmp/notes/a.conf', mounting('/tmp/notes'))),
      'warning',
      'a.conf',
    ],
  },
  accepts: {
    'what each start makes again': both(
      postInstall(WRITE, ROTATE),
      onStart(WRITE, ROTATE.replace('APKG_PKG_DIR', 'APP'), READ),
    ),
    'a folder that each start makes again': both(
      postInstall('mkdir /var/log/notes'),
      onStart('mkdir -p /var/log/notes', '"$APP/bin/notesd" -l /var/log/notes/a.log &'),
    ),
    'what nothing needs later': postInstall(WRITE, 'cat /tmp/notes.conf'),
    'what the start asks about': both(postInstall(WRITE), onStart('[ -f /tmp/notes.conf ] && . /tmp/notes.conf')),
    'a container that does one job': withDocker(postInstall(WRITE, 'docker run --rm -v /tmp/notes.conf:/a a')),
    'a log': both(postInstall('touch /var/log/notes.log'), onStart('"$APP/bin/notesd" -l /var/log/notes.log &')),
  },
});

test('a file in RAM outside the home gives one finding', async () => {
  const lines = ['mkdir -p /etc/notes', 'echo a=1 >/etc/notes/a.conf', mounting('/etc/notes/a.conf')];
  const findings = await warnings(withDocker(postInstall(...lines)));
  expect(findings.map(brief)).toEqual(['warning paths/outside-home CONTROL/post-install.sh:2']);
});
