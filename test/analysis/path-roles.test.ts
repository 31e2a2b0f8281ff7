import { expect, test } from 'vitest';
import { postInstall } from '../../rules/data/sample-scripts';
import {
  isCode,
  isDatabase,
  isDataName,
  isDisposable,
  isLog,
  isMarker,
  isPidOrLock,
  isSecret,
  isTransientName,
  roleOf,
} from '../../src/analysis/path-roles';
import { isSecretName } from '../../src/analysis/secrets/secret';
import { examplePackage } from '../../src/lint/example';

const HOME = '/usr/local/AppCentral/notes';
const app = (name = 'notes', ...lines: string[]) =>
  examplePackage({ config: { general: { package: name } }, ...postInstall(...lines) });

test.each(
  Object.entries({
    data: ['/share/Notes/notes.db', '/tmp/notes/notes.db', '/share/Temp/catalog', '/share/Notes/backups/a.zip'],
    secret: ['/share/Notes/admin-token', `${HOME}/.env`, `${HOME}/etc/server.key`, '/share/Notes/ssl'],
    code: [`${HOME}/run.sh`, `${HOME}/lib/a`, '/volume1/.@plugins/AppCentral/notes/bin/a', '/share/Notes/compose.yml'],
    marker: [`${HOME}/.installed`, '/share/Notes/setup.done'],
    transient: ['/var/run/notes/a', `${HOME}/notes.log.1`, `${HOME}/cache/a.php`, `${HOME}/token.bak`, '/tmp/pidfile'],
  }).flatMap(([role, paths]) => paths.map((path) => [path, role])),
)('%s is %s', (path, role) => {
  expect(roleOf(app(), path)).toBe(role);
});

test.each(['log-viewer', 'temp-monitor-docker', 'token-server', 'cache'])('the name %s decides nothing', (name) => {
  const short = name.replace('-docker', '');
  for (const folder of [`/usr/local/AppCentral/${name}`, `/volume2/Docker/${short}`, `/tmp/${short}`]) {
    expect(roleOf(app(name), folder)).toBe('data');
    expect(roleOf(app(name), `${folder}/${short.replace('-', '_')}.db`)).toBe('data');
    expect(isLog(app(name), `${folder}/a.db`)).toBe(false);
    expect(roleOf(app(name), `${folder}/logs/a`)).toBe('transient');
  }
  expect(isTransientName(app(name), `${short}_data`)).toBe(false);
});

test('what the scripts do tells a role', () => {
  const pkg = app(
    'notes',
    'cd "$APKG_PKG_DIR"',
    'touch on; [ -e on ] && app/server',
    'mkdir done',
    'cp -a etc /share/Notes/backup',
  );
  const roles = ['on', 'app', 'done'].map((name) => roleOf(pkg, `${HOME}/${name}`));
  expect(roles).toEqual(['marker', 'code', 'data']);
  expect(roleOf(pkg, '/volume1/Notes/backup')).toBe('transient');
  expect(roleOf(pkg, HOME)).toBe('data');
});

test('data in a temporary folder is disposable', () => {
  expect(['/tmp/notes.db', '/var/lib/notes.db'].map((path) => isDisposable(app(), path))).toEqual([true, false]);
});

test('a name speaks of a secret by a whole word', () => {
  const secret = ['DB_PASS', 'PGPASSWORD', 'jwtSecretValue', 'APP_KEY', 'authorized_keys', '.htpasswd'];
  expect([...secret, 'bypass', 'keyboard', 'author', 'tokenizer', 'auth.log'].filter(isSecretName)).toEqual(secret);
});

test.each<[string, (name: string) => boolean, string, string]>([
  ['a database', isDatabase, 'a.db a.sqlite a.sqlite3', 'a.db.txt adb'],
  ['a pid or a lock', isPidOrLock, '/a.pid /a.lck /a.lock /a/pid', '/a.pid.txt /pidgin'],
  ['a log', (name) => isLog(app(), name), '/a.out /a.err.1 /log /a.log /logs/a log.txt', '/catalog /login /a.outline'],
  [
    'data',
    isDataName,
    'data appdata notes-db sqlite database conf config upload user postgres postgresql',
    'database-tools mongodb',
  ],
  [
    'a secret',
    (name) => isSecret(app(), name),
    '/a.pem /cert /env /env.prod /a.env',
    '/a.pem.txt /openssl /tlsd /venv /envoy',
  ],
  [
    'code',
    (name) => isCode(app(), name),
    `/a.js /a.mjs /a.so /a.so.12.1 /compose.yml /docker-compose.a.yaml /Dockerfile ${HOME}/usr/lib64/a ${HOME}/a/venv ${HOME}/libexec`,
    `/a.json /a.so.x /decompose.yml /compose.yml.1 /Dockerfile.txt /old.Dockerfile /share/Notes/bin ${HOME}/a/bin ${HOME}/library ${HOME}/vendors`,
  ],
  ['a marker', (name) => isMarker(app(), name), '/ok /firstrun /first-run /a.initialised', '/book /done.txt'],
  ['transient', (name) => isTransientName(app(), name), 'myTempDir TMP notes-cache', 'template myTemplate'],
])('a name speaks of %s', (_, is, yes, no) => {
  expect(`${yes} ${no}`.split(' ').filter(is)).toEqual(yes.split(' '));
});

test.each([
  ['touch .seen', '.seen', true],
  ['echo > a.done', 'a.done', true],
  ['touch on; rm on', 'on', true],
  ['touch a.done; [ -e a.done ]', 'a.done', true],
  ['touch on', 'on', false],
  ['touch a.txt; [ -e a.txt ]', 'a.txt', false],
  ['[ -e on ]', 'on', false],
  ['touch .seen; echo 1 > .seen', '.seen', false],
  ['cp /etc/hosts .seen', '.seen', false],
  ['touch .seen; cat .seen', '.seen', false],
  ['touch .seen; dos2unix .seen', '.seen', false],
])('after "%s", %s is a marker: %s', (line, name, expected) => {
  expect(isMarker(app('notes', 'cd "$APKG_PKG_DIR"', line), `${HOME}/${name}`)).toBe(expected);
});

test('a file that is sourced is code, and its folder is not', () => {
  const pkg = app('notes', 'cd "$APKG_PKG_DIR"', 'sh tools/setup', '. etc/defaults');
  const names = ['tools', 'tools/setup', 'etc/defaults', 'etc'];
  expect(names.filter((name) => isCode(pkg, `${HOME}/${name}`))).toEqual(names.slice(0, 3));
});

test("a backup is the user's unless a hook copies it there, and a cache is disposable anywhere", () => {
  const pkg = app('notes', 'mkdir /share/Notes/backup');
  expect(['backup', 'cache'].map((name) => isDisposable(pkg, `/share/Notes/${name}`))).toEqual([false, true]);
  expect(roleOf(app('docker-', ''), '/share/Notes/.cache')).toBe('transient');
});
