import { expect, test } from 'vitest';
import { onStart, postInstall, sh, withDocker } from '../../rules/data/sample-scripts';
import { both, files, lint, register, testRule } from '../helpers/rule-tester';

const DB = '/share/Notes/db';
const made = (...lines: string[]) => postInstall(`mkdir -p ${DB}`, ...lines);
const CHOWN = `chown admin:administrators ${DB}`;
const CHMOD = `chmod 766 ${DB}`;

testRule('permissions/working-files', {
  finds: {
    ...Object.fromEntries(
      [
        `mkdir ${DB}`,
        `touch ${DB}`,
        `echo a > ${DB}`,
        `: >> ${DB}`,
        `date | tee ${DB}`,
        `cp "$APKG_PKG_DIR/bin/notesd" ${DB}`,
        `install -d ${DB}`,
        `dd if=/dev/zero of=${DB}`,
        `wget -qO ${DB} https://example.org`,
        `cd /share/Notes && mkdir db`,
        `busybox mkdir ${DB}`,
        `{ echo a; } > ${DB}`,
      ].map((line) => [
        line,
        [postInstall(line), 'warning', 'db', /chown.* admin:administrators "\/share\/Notes\/db"\nchmod.* 766/],
      ]),
    ),
    'a folder that an upgrade restores and an install makes': [
      postInstall(`[ -d "$APKG_TEMP_DIR/db" ] && cp -a "$APKG_TEMP_DIR/db" ${DB}`, `mkdir -p ${DB}`),
      'warning',
      'mkdir',
    ],
    'the topmost folder alone': [made(`mkdir ${DB}/a`, `touch ${DB}/a/b`), 'warning', '-p'],
    'a file made after its folder was put right': [made(CHOWN, CHMOD, `touch ${DB}/index`), 'warning', 'touch'],
    'a chown that comes too early': [
      postInstall('chown -R admin:administrators /share/Notes', `mkdir ${DB}`, CHMOD),
      'warning',
      'mkdir',
      /root:root/,
    ],
    'a chown of the parent alone': [made('chown admin:administrators /share/Notes', CHMOD), 'warning', 'mkdir'],
    'an owner with no group': [made(`chown admin ${DB}`, CHMOD), 'warning', 'mkdir', /admin:root/],
    'another mode': [made(CHOWN, `chmod 755 ${DB}`), 'warning', '755', /after the command on line 4:\nchmod/],
    'a symbolic mode that falls short': [made(CHOWN, `chmod go+w ${DB}`), 'warning', 'go+w', /777/],
    'a mode that a later hook undoes': [both(made(CHOWN, CHMOD), onStart(`chmod 775 ${DB}`)), 'warning', '775'],
    'one chmod of two folders, once': [
      postInstall('cd /share/Notes', 'mkdir a b', 'chown admin: a b', 'chmod 777 a b'),
      'warning',
      '777',
    ],
    'mkdir -m': [postInstall(`mkdir -m 777 ${DB}`, CHOWN), 'warning', '777'],
    'a folder made on upgrade': [
      postInstall(`case $APKG_PKG_STATUS in upgrade) mkdir ${DB} ;; esac`),
      'warning',
      'mkdir',
    ],
    'a folder made at start': [
      onStart('mkdir -p "$APP/cache"'),
      'warning',
      'mkdir',
      /"\/usr\/local\/AppCentral\/notes\/cache"/,
    ],
    'a folder with a key in it, and no -R': [
      made(`touch ${DB}/index.db ${DB}/token ${DB}/a.key`, `echo "password=a" > ${DB}/a.ini`),
      'warning',
      'mkdir',
      /\nchmod 766 "\/share\/Notes\/db" "\/share\/Notes\/db\/index.db"$/,
    ],
    'a mounted folder that is copied into': [
      withDocker(postInstall(`docker run -d -v ${DB}:/db notes`, `cp "$APKG_PKG_DIR/bin/notesd" ${DB}`)),
      'warning',
      'cp',
      /working folder \S+\/db /,
    ],
    'an account that a hook makes': [made('useradd -r -s /bin/false notes', `chown notes ${DB}`), 'notice', 'chown'],
    'the account that the daemon starts as': [
      both(made(`chown -R nobody ${DB}`), onStart('start-stop-daemon -S -b -c nobody -x "$APP/bin/notesd"')),
      'notice',
      'chown',
    ],
    "an image's account": [
      withDocker(made(`chown 472 ${DB}`, `docker run -d -v ${DB}:/db notes`)),
      'notice',
      'chown',
      /keep it/,
    ],
    'an account that nothing runs as': [made(`chown nobody ${DB}`), 'warning', 'chown'],
    "777 for the daemon's account": [made('useradd notes', `chown notes ${DB}`, `chmod 777 ${DB}`), 'warning', 'chown'],
    'a shipped folder': [
      both(postInstall('mkdir -p "$APKG_PKG_DIR/data"'), files({ 'data/a': '' })),
      'warning',
      'mkdir',
    ],
  },
  accepts: {
    'a folder that lasts from one install hook to the other': {
      files: {
        'CONTROL/pre-install.sh': 'mkdir /share/Public/keep\n',
        'CONTROL/post-install.sh': 'rm -r /share/Public/keep\n',
      },
    },
    'chown and chgrp': made(`chown admin ${DB}`, `chgrp administrators ${DB}`, CHMOD),
    'a dot between owner and group': made(`chown admin.administrators ${DB}`, CHMOD),
    'ids from id': made(`chown "$(id -u admin):$(id -g admin)" ${DB}`, CHMOD),
    'an owner that cannot be known': made(`chown "$(cat /share/Notes/owner)" ${DB}`, CHMOD),
    'a path that cannot be known': made(
      'D=$(find /share -name db)',
      'chown admin:administrators "$D"',
      'chmod 766 "$D"',
    ),
    'symbolic steps': made(CHOWN, `chmod go-x,go+w ${DB}`),
    'a glob': made('chown admin:administrators /share/Notes/*', 'chmod 766 /share/Notes/*'),
    'find -exec': made('chown -hR 999:999 /share/Notes', 'find /share/Notes -type d -exec chmod 766 {} \\;'),
    'find and xargs': made(CHOWN, 'find /share/Notes -type d | xargs chmod 766'),
    'options after the operands': made('chown admin:administrators /share/Notes -R', CHMOD),
    'a function': postInstall(
      'own() { mkdir -p "$1"; chown admin:administrators "$1"; chmod 766 "$1"; }',
      `for d in db log; do own "/share/Notes/$d"; done`,
    ),
    '"$@"': postInstall(
      'own() { chown admin:administrators "$@" && chmod 766 "$@"; }',
      'mkdir /share/N/a "/share/N/b c"',
      'own /share/N/a "/share/N/b c"',
    ),
    'relative paths': made('cd /share/Notes', 'chown admin:administrators ./db/', 'chmod 766 ../Notes/db'),
    'a folder made as admin, under a umask': postInstall(`su admin -c "umask 011; mkdir ${DB}"`),
    'a fix at the start after an upgrade': both(
      postInstall('mkdir -p /share/Notes/db', 'chmod 755 /share/Notes/db'),
      onStart('chown admin:administrators /share/Notes/db', 'chmod 766 /share/Notes/db'),
    ),
    'a fix at start': both(made(), onStart(CHOWN, CHMOD)),
    'a fix in a sourced file': both(
      made('. "$APKG_PKG_DIR/CONTROL/own.sh"'),
      files({ 'CONTROL/own.sh': sh(CHOWN, CHMOD) }),
    ),
    'a registered share': both(postInstall('mkdir -p /share/Notes'), register({ 'share-folder': [{ name: 'Notes' }] })),
    'temporary and system files': postInstall(
      'mkdir /tmp/a /var/run/a /var/lock/a "$APKG_TEMP_DIR/a" "$(mktemp -d)/a"',
      'echo >> /var/log/notes.log',
      'echo 1 > "$APKG_PKG_DIR/a.pid"',
      'ls >/dev/null 2>&1',
    ),
    markers: onStart('touch "$APP/.installed" "$APP/on"', '[ -e "$APP/on" ]'),
    'folders of code': postInstall('cd "$APKG_PKG_DIR"', 'mkdir -p lib/a www/plugins app', 'app/server &'),
    secrets: postInstall('cd /share/Notes', 'mkdir ssl', 'date > admin-token', 'date > .env'),
    'a private folder with its files': made(`chmod 700 ${DB}`, `touch ${DB}/secret`),
    'a file made under umask 077': postInstall('umask 077', 'echo a > /share/Notes/token'),
    'a fetched program': postInstall(
      'wget -O "$APKG_PKG_DIR/bin/tool" https://example.org',
      'chmod +x "$APKG_PKG_DIR/bin/tool"',
    ),
    'a file that is removed again': postInstall(
      'cd "$APKG_PKG_DIR"',
      'curl -o a.tgz https://example.org',
      'tar xzf a.tgz',
      'rm a.tgz',
    ),
    'a file that is sourced': postInstall('env > "$APKG_PKG_DIR/.env"', '. "$APKG_PKG_DIR/.env"'),
    'restored state': postInstall('cp -a "$APKG_TEMP_DIR/data" "$APKG_PKG_DIR/"'),
    'a backup beside its file': postInstall('cp /share/Notes/a.ini /share/Notes/a.ini.old'),
    'a folder of links': postInstall('mkdir "$APKG_PKG_DIR/cgi"', 'ln -s ../bin/notesd "$APKG_PKG_DIR/cgi/api"'),
    'a shipped folder with its owner from the settings': both(
      postInstall('mkdir -p "$APKG_PKG_DIR/data"'),
      files({
        'data/a': '',
        'asustor-apk.json':
          '{"files": [{"match": "data/**", "mode": "766", "owner": "admin", "group": "administrators"}]}',
      }),
    ),
  },
});

test('the lines that the message gives put the finding right', async () => {
  const filling = `mkdir ${DB}/index`;
  const [{ advice }] = await lint(made(filling));
  expect(await lint(made(filling, ...advice.split('\n').slice(1)))).toEqual([]);
});

testRule('permissions/group-name', {
  finds: {
    chgrp: [made(`chown admin ${DB}`, `chgrp administrator ${DB}`, CHMOD), 'warning', 'chgrp'],
    install: [postInstall(`install -d -o admin -g administrator -m 766 ${DB}`), 'warning', 'install'],
  },
  accepts: { 'the plural': made(CHOWN, CHMOD) },
});

testRule('permissions/world-writable', {
  finds: { 'a share': [postInstall('chmod -R a+rwx /share/Notes'), 'warning', 'a+rwx'] },
  accepts: {
    'a program': postInstall('chmod 777 "$APKG_PKG_DIR/bin/notesd"'),
    'a temporary folder': postInstall('chmod 777 /tmp/notes'),
  },
});

test.each([
  [['chmod 700 /share/Notes/keep'], 0],
  [['chmod go-rwx /share/Notes/keep', 'chmod 777 /share/Notes/keep/engine'], 0],
  [['chmod 750 /share/Notes/keep'], 1],
  [['chmod 700 /share/Notes/keep', 'chmod 755 /share/Notes/keep'], 1],
  [['chmod 700 /share/Notes/keep', 'chmod -R a+rX /share/Notes'], 1],
  [['chmod 700 /share/Notes/other'], 1],
])('a folder in another, after %j, gives %i finding', async (lines, length) => {
  const findings = await lint(postInstall('mkdir -p /share/Notes/keep/engine', ...lines));
  expect(findings.filter(({ rule }) => rule.startsWith('permissions/'))).toHaveLength(length);
});
