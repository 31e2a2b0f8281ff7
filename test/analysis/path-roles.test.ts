import { expect, test } from 'vitest';
import { postInstall } from '../../rules/data/sample-scripts';
import { isDisposable, isLog, isTransientName, roleOf } from '../../src/analysis/path-roles';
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
