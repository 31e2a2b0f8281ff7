import { onStart, postInstall, withDocker } from '../../../rules/data/sample-scripts';
import { each } from '../../helpers/cases';
import { both, files, general, testRule } from '../../helpers/rule-tester';
import { hook } from './hooks';

testRule('scripts/lost-state', {
  finds: { 'a database': [postInstall('touch "$APKG_PKG_DIR/notes.db"'), 'notice', 'notes.db'] },
  accepts: {
    'logs, and a share': postInstall('mkdir "$APKG_PKG_DIR/logs" /share/Notes/db'),
    ...each(['-C "$APKG_PKG_DIR" data', '"$APKG_PKG_DIR/data"', '-C "$APKG_PKG_DIR/data" .'], (what) =>
      both(
        hook('pre-install', `[ "$APKG_PKG_STATUS" != upgrade ] || tar czf "$APKG_TEMP_DIR/a.tgz" ${what}`),
        postInstall('mkdir -p "$APKG_PKG_DIR/data"'),
      ),
    ),
  },
});

const SAVE = 'cp -a "$APKG_PKG_DIR/etc" "$APKG_TEMP_DIR/"';
const upgrade = (save: string, restore: string) =>
  both(
    hook('pre-install', `if [ "$APKG_PKG_STATUS" = upgrade ]; then ${save}; fi`),
    postInstall(`if [ "$APKG_PKG_STATUS" = upgrade ]; then ${restore}; fi`),
    files({ 'etc/notes.ini': 'a=1\n' }),
  );

testRule('scripts/not-restored', {
  finds: {
    ...each(
      [
        SAVE,
        'mv $APKG_PKG_DIR/etc/* $APKG_TEMP_DIR',
        'tar -czf /tmp/notes.tgz -C "$APKG_PKG_DIR" etc',
        'rsync -a $APKG_PKG_DIR/etc/ /tmp/keep/',
      ],
      (line) => [upgrade(line, ':'), 'warning', line, /never puts it back/],
    ),
    ...each(['-C "$APKG_PKG_DIR" etc|\\$APKG_PKG_DIR', '"$APKG_PKG_DIR/etc"|/'], (row) => {
      const [what, folder] = row.split('|');
      const says = new RegExp(`then tar -xf "/tmp/a.tgz" -C "${folder}"`);
      return [upgrade(`tar czf /tmp/a.tgz ${what}`, ':'), 'warning', 'tar', says];
    }),
    'beside words that are no paths': [withDocker(upgrade(SAVE, 'docker pull example/notes')), 'warning', SAVE],
    'another name put back': [upgrade(SAVE, 'cp -a "$APKG_TEMP_DIR/conf" "$APKG_PKG_DIR/"'), 'warning', SAVE],
    'put back too late': [both(upgrade(SAVE, ':'), onStart('cp -a "$APKG_TEMP_DIR/etc" "$APP/"')), 'warning', SAVE],
    'a folder put inside itself': [
      upgrade(SAVE, 'cp -a "$APKG_TEMP_DIR/etc" "$APKG_PKG_DIR/etc"'),
      'warning',
      'cp',
      /etc\/etc/,
    ],
    'never saved': [upgrade(':', 'cp -af $APKG_TEMP_DIR/* $APKG_PKG_DIR/etc/.'), 'warning', 'cp', /no hook saves/],
  },
  accepts: {
    ...each(
      [
        'tar -C "$APKG_TEMP_DIR" -cf - . | tar -C "$APKG_PKG_DIR" -xf -',
        'python3 -m notes.restore',
        'OLD=$APKG_TEMP_DIR awk -f /tmp/merge',
      ],
      (line) => upgrade(SAVE, line),
    ),
    ...each(
      [
        'find "$APKG_PKG_DIR" -name "*.db" -exec cp {} "$APKG_TEMP_DIR" \\;',
        'sqlite3 /tmp/a ".backup $APKG_TEMP_DIR/a.db"',
      ],
      (line) => upgrade(line, 'cp "$APKG_TEMP_DIR/a.db" "$APKG_PKG_DIR"'),
    ),
    'a log': upgrade('cp "$APKG_PKG_DIR/notes.log" /tmp/', ':'),
    'a script for post-uninstall.sh': both(
      hook('pre-uninstall', 'cp "$APKG_PKG_DIR/bin/notesd" /tmp/last'),
      hook('post-uninstall', '/tmp/last'),
    ),
    ...each(
      [
        'cp -a "$APKG_TEMP_DIR/etc" "$APKG_PKG_DIR"',
        'cp -a "$APKG_TEMP_DIR"/* "$APKG_PKG_DIR"',
        'cp "$APKG_TEMP_DIR/etc/notes.ini" "$APKG_PKG_DIR/etc/"',
        'cd "$APKG_TEMP_DIR" && tar -c etc | tar -x -C "$APKG_PKG_DIR"',
        '"$APKG_PKG_DIR/bin/notesd" --migrate "$APKG_TEMP_DIR"',
        'python3 "$APKG_PKG_DIR/restore.py"',
      ],
      (line) => upgrade(SAVE, line),
    ),
    'a backup for the user': upgrade('cp -a "$APKG_PKG_DIR/etc" /share/Notes/backup', ':'),
  },
});

const onInstall = (line: string, onUpgrade = ':') =>
  both(
    postInstall('case "$APKG_PKG_STATUS" in', `  install) ${line} ;;`, `  upgrade) ${onUpgrade} ;;`, 'esac'),
    files({ 'etc/notes.ini': 'a=1\n' }),
  );
const LINK = 'ln -s /share/Notes "$APKG_PKG_DIR/data"';
const EDIT = 'sed -i s/1/2/ "$APKG_PKG_DIR/etc/notes.ini"';

testRule('scripts/install-only', {
  finds: {
    ...each(
      ['python3 -m venv "$APKG_PKG_DIR/env"', 'git clone --depth 1 https://example.org/a "$APKG_PKG_DIR/src"'],
      (line) => [onInstall(line), 'warning', line],
    ),
    ...each([LINK, EDIT, 'tar -xf /tmp/a.tar -C "$APKG_PKG_DIR"', 'chown -R admin "$APKG_PKG_DIR"'], (line) => [
      onInstall(line),
      'warning',
      line,
    ]),
    'a folder that the saved copy needs': [
      onInstall('mkdir "$APKG_PKG_DIR/lib"', 'cp -a "$APKG_TEMP_DIR"/* "$APKG_PKG_DIR/lib/"'),
      'warning',
      'mkdir',
    ],
    'many, once': [onInstall(`${LINK}; ${EDIT}`), 'warning', 'ln', /1 more path/],
    'an early exit': [postInstall('[ "$APKG_PKG_STATUS" = install ] || exit 0', LINK), 'warning', 'ln'],
  },
  accepts: {
    'a link that every install makes, where start would make a folder': {
      files: {
        ...postInstall('mkdir -p /share/Notes/data', 'ln -s /share/Notes/data "$APKG_PKG_DIR/data"').files,
        ...onStart('mkdir -p "$APP/data"').files,
      },
    },
    'a template that is filled in and copied out': onInstall(`${EDIT}; cp "$APKG_PKG_DIR/etc/notes.ini" /share/Notes/`),
    'a marker of the first start': both(
      onInstall('touch "$APKG_PKG_DIR/new"'),
      onStart('if [ -f "$APP/new" ]; then echo Welcome; fi'),
    ),
    'a saved copy in the wrong branch': both(
      hook('pre-install', SAVE),
      onInstall('cp -a "$APKG_TEMP_DIR/etc" "$APKG_PKG_DIR"'),
    ),
    'the same on an upgrade': onInstall(LINK, LINK),
    'a saved copy': onInstall(EDIT, 'cp -a "$APKG_TEMP_DIR"/* "$APKG_PKG_DIR/etc/"'),
    'the same on each start': both(onInstall(LINK), onStart('ln -sfn /share/Notes "$APP/data"')),
    'a program that the upgrade runs': onInstall(LINK, 'notes-migrate'),
    'a file for the install alone': onInstall('date > "$APKG_PKG_DIR/since"'),
    'a share': onInstall('mkdir /share/Notes/db'),
  },
});

const WIPE = 'rm -rf /share/Docker/Notes';
const STACK = files({ 'compose.yml': 'services:\n  a:\n    image: a\n    volumes: [db:/db]\nvolumes:\n  db:\n' });

testRule('scripts/wiped-data', {
  finds: {
    ...each(
      [
        WIPE,
        'rm -r /volume1/Notes/db/*',
        'rm -f /share/Notes/notes.sqlite',
        `[ -d /share/Docker/Notes ] && ${WIPE}; true`,
      ],
      (line) => [hook('pre-install', line), 'warning', line],
    ),
    'an app whose name speaks of backups': [
      both(hook('pre-uninstall', 'rm -rf /share/Docker/notes-backup'), general({ package: 'notes-backup' })),
      'warning',
      'rm',
    ],
    'the old pre-uninstall.sh': [hook('pre-uninstall', WIPE), 'warning', 'rm', /runs pre-uninstall.sh too/],
    "a container's folder of any name": [
      withDocker(postInstall('rm -rf /share/Docker/db', 'docker run -d -v /share/Docker/db/pg:/db a')),
      'warning',
      'rm',
    ],
    ...each(['docker volume rm notes_db', 'docker compose -f $APKG_PKG_DIR/compose.yml down -v'], (line) => [
      withDocker(both(hook('pre-uninstall', line), STACK)),
      'warning',
      line,
    ]),
    'settings written anew': [postInstall('echo a=1 > /share/Notes/notes.ini'), 'notice', 'echo'],
  },
  accepts: {
    ...each(['Notes/node_modules', 'Notes/thumbnails', 'Docker/notes/src', 'Web/notes', 'Web/notes.php'], (path) =>
      postInstall(`rm -rf /share/${path}`),
    ),
    'on removal alone': both(
      hook('pre-uninstall', '[ "$APKG_PKG_STATUS" = upgrade ] && exit 0', WIPE),
      hook('post-uninstall', WIPE),
    ),
    'by the choice of the user': hook('pre-uninstall', 'grep -q purge /share/Notes/a || exit 0', WIPE),
    'a cache': postInstall('rm -rf /share/Docker/Notes/cache'),
    'what is saved first': hook('pre-install', 'cp -a /share/Docker/Notes "$APKG_TEMP_DIR"', WIPE),
    "the package's own pages": postInstall('rm -rf /share/Web/notes', 'cp -r "$APKG_PKG_DIR/bin" /share/Web/notes'),
    'settings written once': postInstall(
      '[ -f /share/Notes/a.ini ] || echo a > /share/Notes/a.ini',
      'cp -n /etc/hosts /share/Notes/b.ini',
    ),
  },
});
