// Where advice gives something to write, it is followed to the letter: the finding must go, and no other come.
import { describe, expect, test } from 'vitest';
import { RULES } from '../../rules';
import { onStart, postInstall, sh, withDocker } from '../../rules/data/sample-scripts';
import { exampleConfig } from '../../src/lint/example';
import type { Finding } from '../../src/lint/finding';
import type { Example } from '../../src/lint/rule';
import { followAdvice } from '../helpers/follow-advice';
import { both, brief, files, lint } from '../helpers/rule-tester';
import { lacks } from '../helpers/tools';
import { lacksSandbox, rehearsed } from '../rehearsal/support';

/** Lines to paste, or a value to put somewhere. */
const GIVES_TEXT = /\n|^(Write(?! what| your| the file)|Did you mean|Rename it to|Add ["\d])|such as \d/;

/** Their advice shows a form, which the author fills in. */
const SHOWS_A_FORM = [
  'scripts/bashism',
  'scripts/test-brackets',
  'scripts/start-stop-actions',
  'archive/format-version',
  'rehearsal/crontab',
  'ports/observed-reserved',
];

function followed(example: Example, finding: Finding): Example | undefined {
  const own = Object.entries(example.files ?? {});
  const after = followAdvice(new Map([['CONTROL/config.json', exampleConfig(example.config)], ...own]), finding);
  return after && { ...example, files: Object.fromEntries([...own.map(([path]) => [path, null]), ...after]) };
}

/** Follows the advice of the rule's first finding. Returns the package then, and the findings that stayed or came. */
async function follow(id: string, example: Example) {
  const before = await lint(example);
  const finding = before.find(({ rule }) => rule === id)!;
  const mended = followed(example, finding);
  const after = mended ? await lint(mended) : before;
  const left = after.filter(({ rule }) => rule === id || !before.some((one) => one.rule === rule));
  return { advice: finding.advice, mended, left: left.map(brief) };
}

const noSandbox = await lacksSandbox();
const noDocker = lacks('docker');

test.for(RULES)('the advice of $id', { timeout: 180_000 }, async ({ id, needs, examples }, { skip }) => {
  const { advice, mended, left } = await follow(id, examples.wrong);
  if (!mended) {
    expect(GIVES_TEXT.test(advice), `Teach follow-advice.ts this form: ${advice}`).toBe(SHOWS_A_FORM.includes(id));
  } else if (needs === 'rehearsal') {
    // The example's record is of the package as it was.
    skip(noSandbox || (noDocker && JSON.stringify(mended.config ?? {}).includes('docker-ce')));
    const { findings, notices } = await rehearsed(mended, { timeoutSeconds: 60 });
    expect([...findings, ...notices.filter(({ rule }) => rule === id)].map(brief), advice).toEqual([]);
  } else expect(left, advice).toEqual([]);
});

const HOME = '/usr/local/AppCentral/notes';
const SHARE = { 'share-folder': [{ name: 'Notes', description: 'Notes' }] };
const WORKING = 'permissions/working-files';
const early = (example: Example) => both(example, { config: { register: { 'boot-priority': { 'start-order': 30 } } } });
const onPort = (port: number) => ({ 'adm-desktop': { app: { port } }, register: { port: [port] } });

test.each<[string, string, Example]>([
  ['a mode that mkdir gives', WORKING, postInstall('mkdir -m 777 /share/Notes/spool')],
  ['a later chmod -R', WORKING, postInstall('mkdir -p /share/Notes/a/b', 'echo Made', 'chmod -R 775 /share/Notes')],
  ['a file from a here-document', WORKING, postInstall('cat >/share/Notes/a.ini <<END', 'a=1', 'END')],
  [
    'folders that branches make',
    WORKING,
    postInstall('mkdir /share/Notes/a', 'if [ -e /etc/x ]; then', '  mkdir /share/Notes/a/b', 'fi'),
  ],
  ['a folder that start makes', WORKING, onStart('mkdir -p "$APP/data"', '"$APP/bin/notesd" &')],
  ['keys in the wrong section', 'config/unknown-key', { config: { depends: [], 'memory-limit': 256, name: 'N' } }],
  [
    'required keys at the top level',
    'config/missing-key',
    { config: { general: { name: null, firmware: null }, name: 'Notes', firmware: '4.0' } },
  ],
  [
    'prerequisites that are there already',
    'config/web-server',
    {
      config: {
        'adm-desktop': { app: { type: 'webserver' } },
        register: { prerequisites: { 'enable-service': ['samba'] } },
      },
      files: { 'www/index.html': '<p>Notes</p>\n' },
    },
  ],
  ['a port in three places', 'ports/reserved', { ...onStart('"$APP/bin/notesd" --port 9091 &'), config: onPort(9091) }],
  [
    "a container's port",
    'ports/reserved',
    withDocker({ ...postInstall('docker run -d -p 8000:8000 a/b'), config: onPort(8000) }),
  ],
  [
    'a port that is not registered',
    'ports/reserved',
    withDocker(postInstall('docker run -d -p 39876:80 -p 8001:81 a/b')),
  ],
  [
    'Docker, for an app that starts early',
    'scripts/docker-dependency',
    early(onStart('"$APP/bin/notesd" &', 'docker pull a/b')),
  ],
  [
    'Entware, for an app that starts early',
    'scripts/undeclared-program',
    early(onStart('"$APP/bin/notesd" &', 'jq . /etc/a')),
  ],
  [
    'a file beside pre-install.sh',
    'scripts/relative-path',
    files({ 'CONTROL/pre-install.sh': sh('cp notes.ini /tmp/'), 'CONTROL/notes.ini': 'a=1\n' }),
  ],
  ['a program that start runs by a relative path', 'scripts/relative-path', onStart('bin/notesd &')],
  [
    'files that are saved by a wildcard',
    'scripts/not-restored',
    both(
      files({
        'CONTROL/pre-install.sh': sh('cp "$APKG_PKG_DIR"/etc/*.ini "$APKG_TEMP_DIR" || true'),
        'etc/a.ini': 'a=1\n',
      }),
      postInstall('echo Installed'),
    ),
  ],
  [
    'a file that is saved under another name',
    'scripts/not-restored',
    both(
      files({ 'CONTROL/pre-install.sh': sh('cp "$APKG_PKG_DIR/a.ini" "$APKG_TEMP_DIR/old.ini" || true') }),
      postInstall('echo Installed'),
    ),
  ],
  [
    'a shipped folder that is saved under another name',
    'scripts/not-restored',
    both(
      files({
        'CONTROL/pre-install.sh': sh('cp -a "$APKG_PKG_DIR/etc" "$APKG_TEMP_DIR/old" || true'),
        'etc/a.ini': 'a=1\n',
      }),
      postInstall('echo Installed'),
    ),
  ],
  [
    'a folder that is saved as an archive',
    'scripts/not-restored',
    both(
      files({ 'CONTROL/pre-install.sh': sh('tar czf "$APKG_TEMP_DIR/a.tgz" -C "$APKG_PKG_DIR" db || true') }),
      postInstall('echo Installed'),
    ),
  ],
  [
    'a folder for each processor',
    'scripts/missing-file',
    both(
      postInstall('"$APKG_PKG_DIR/sbin/setup"'),
      files({ 'sbin-x86_64/setup': sh('true'), 'sbin-aarch64/setup': sh('true') }),
    ),
  ],
  ['a misspelt program in start', 'scripts/missing-file', onStart('"$APP/bin/notsed" &')],
  ['a program in the wrong case in start', 'case/script-path', onStart('"$APP/bin/NotesD" &')],
  [
    "a repository's files",
    'payload/leftover',
    files({ 'README.md': 'Notes\n', 'build.sh': sh('make'), '.idea/a.xml': '\n' }),
  ],
])('the advice on %s', async (_, id, example) => {
  const { advice, mended, left } = await follow(id, example);
  expect(mended, advice).toBeDefined();
  expect(left, advice).toEqual([]);
});

test("the advice on an icon guesses no port of a container's", async () => {
  const example = withDocker(
    both(onStart('docker start notes'), postInstall('docker create --name notes -p 39877:3000 a/b')),
  );
  const { advice } = await follow('config/icon-port', example);
  expect(advice).toMatch(/^Point it at 39877, or publish it with -p 39876:PORT/);
});

/** An app whose daemon, which runs as this account, serves its port only if it can write to its data folder. */
const serving = (account: string, port: number, ...install: string[]): Example => ({
  config: { ...onPort(port), register: { ...SHARE, port: [port] } },
  files: {
    'bin/notesd': sh(
      'umask 077',
      'date >>/share/Notes/data/started || exit 1',
      'echo Notes >/tmp/index.html',
      'exec httpd -f -p "$2" -h /tmp',
    ),
    'CONTROL/post-install.sh': sh(...install),
    'CONTROL/start-stop.sh': sh(
      'case "$1" in',
      `  start) pidof httpd >/dev/null || start-stop-daemon -S -b -c ${account} -x ${HOME}/bin/notesd -- --port ${port} ;;`,
      '  stop) killall httpd ;;',
      'esac',
    ),
  },
});

describe.skipIf(noSandbox).concurrent('and the package still rehearses', { timeout: 180_000 }, () => {
  const OPEN = 'mkdir -p -m 777 /share/Notes/data';
  test.each<[string, string, Example]>([
    ['766', WORKING, serving('admin', 39876, OPEN)],
    ["the folder of a daemon's own account", WORKING, serving('nobody', 39876, OPEN)],
    ['a reserved port', 'ports/reserved', serving('root', 8000, 'mkdir -p -m 700 /share/Notes/data')],
  ])('after the advice on %s', async (_, id, example) => {
    const { findings, steps } = await rehearsed((await follow(id, example)).mended!, { timeoutSeconds: 60 });
    expect(findings.map(({ problem }) => problem)).toEqual([]);
    expect(new Set(steps.map(({ outcome }) => outcome))).toEqual(new Set(['passed']));
  });
});
