// What an author gives a rehearsal, and the two things that every package meets: a click and a power cut.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sh } from '../../rules/data/sample-scripts';
import { daemon, HOME, hooksAlone, LAUNCH, ONCE, startStop } from '../../rules/rehearsal/samples';
import { examplePackage } from '../../src/lint/example';
import type { Example } from '../../src/lint/rule';
import { checkPackage } from '../../src/run/check';
import { checkPaths } from '../../src/run/check-paths';
import { rehearseResults, type RehearseOptions } from '../../src/run/rehearse';
import { scratch, writePackage } from '../helpers/disk';
import { both, brief, general } from '../helpers/rule-tester';
import { lacks } from '../helpers/tools';
import { lacksSandbox, rehearsed } from './support';

const given = (rehearsal: object, files: Example['files'] = {}): Example => ({
  files: { 'asustor-apk.json': JSON.stringify({ rehearsal }), ...files },
});
const checking = (...lines: string[]) => given({ check: 'check.sh' }, { 'check.sh': sh('set -e', ...lines) });
const installing = (...lines: string[]) => hooksAlone({ 'post-install.sh': lines.length > 0 ? lines : [':'] });
const SITE = `exec httpd -f -p 39876 -h ${HOME}/site`;
const serving = (line = SITE, files: Example['files'] = { 'site/index.html': 'Notes\n' }): Example => ({
  files: { ...daemon(line), ...startStop(ONCE, LAUNCH), ...files },
});
const opening = (app: object): Example => ({ config: { 'adm-desktop': { app } } });
const named = (steps: readonly { journey: string; hook: string; outcome: string }[], ...hooks: string[]) =>
  steps.filter(({ hook }) => hooks.includes(hook)).map(({ journey, hook, outcome }) => `${journey} ${hook} ${outcome}`);
const unpassed = (steps: readonly { outcome: string }[]) => steps.filter(({ outcome }) => outcome !== 'passed');

async function upgraded(example: Example, earlier: Example) {
  const previous = { pkg: examplePackage(both(earlier, general({ version: '1.1.0' }))), path: '.', label: 'earlier' };
  const linted = await checkPackage('.', examplePackage(example), { previousOf: async () => previous });
  const [{ findings, rehearsal }] = await rehearseResults([linted], {});
  return { findings: findings.filter(({ rule }) => /^(rehearsal|permissions)\//.test(rule)), ...rehearsal! };
}

const noSandbox = await lacksSandbox();
const SLOW = { timeout: 180_000 };

describe.skipIf(noSandbox).concurrent('seed and check', SLOW, () => {
  test('run in their order, on each NAS, and what the seed writes is not blamed on the package', async () => {
    const files = {
      // As Windows saves it.
      'seed.sh': '\ufeff#!/bin/sh\r\necho "$(id -u) $APKG_PKG_VER" >>/share/Notes/seeded\r\n',
      'check.sh': sh('echo "$1: $(cat /share/Notes/seeded)"'),
    };
    const example = both(installing(), given({ seed: 'seed.sh', check: 'check.sh' }, files));
    const { findings, steps } = await upgraded(example, installing());
    expect([findings, unpassed(steps)]).toEqual([[], []]);
    expect(named(steps, 'seed')).toEqual(['install seed passed', 'upgrade seed passed']);
    expect(steps.flatMap(({ hook, output }) => (hook === 'check' ? output : [])).join('')).toBe(
      'install: 0 1.2.0\nreboot: 0 1.2.0\nupgrade: 0 1.1.0\nuninstall: 0 1.1.0\npower-cut: 0 1.2.0\n',
    );
  });

  test.each([
    ['a file that is not there', ['cat /share/Public/gone'], 3, /No such file/],
    ['a misspelt program', ['true', 'gerp x /etc/passwd'], 4, /gerp: not found/],
    ['a port where nothing listens', ['wget -q -O - http://127.0.0.1:39000/'], 3, /refused/],
    ['a helper', ['fail() { echo "$1"; exit 1; }', 'true', '[ -d /nowhere ] || fail "no folder"'], 5, /no folder/],
  ])('a check that fails on %s is one error, on its line', async (_, lines, line, says) => {
    const { findings } = await rehearsed(both(installing(), checking(...lines)));
    expect(findings.map(brief)).toEqual([`error rehearsal/check-fails check.sh:${line}`]);
    expect(findings[0].problem).toMatch(says);
    expect(findings[0].problem).toContain('install, reboot, upgrade, uninstall and power-cut');
  });

  test('a seed that fails is the one error, and a check that hangs ends the rehearsal', async () => {
    const files = { 'seed.sh': sh('false'), 'check.sh': sh('false') };
    const seeded = await rehearsed(both(installing(), given({ seed: 'seed.sh', check: 'check.sh' }, files)));
    expect([...seeded.findings, ...seeded.notices].map(brief)).toEqual(['error rehearsal/check-fails seed.sh:2']);
    const hung = await rehearsed(both(installing(), checking('sleep 99')), { timeoutSeconds: 3 });
    expect([...hung.findings, ...hung.notices].map(brief)).toEqual(['error rehearsal/check-fails check.sh:3']);
    expect(named(hung.steps, 'check').slice(0, 2)).toEqual(['install check failed', 'reboot check skipped']);
  });

  test('a failed download excuses a check of its file, and not a check of another', async () => {
    const fetching = installing('echo a >/var/run/mine', 'wget -q -O /var/run/theirs http://files.invalid/a', 'exit 0');
    const onInstall = (line: string) => both(fetching, checking('[ "$1" = install ] || exit 0', line));
    const excused = await rehearsed(onInstall('grep -q b /var/run/theirs'));
    expect([excused.findings, named(excused.steps, 'check')[0]]).toEqual([[], 'install check inconclusive']);
    expect(excused.notices[0].problem).toContain('install (post-install.sh, check)');
    const blamed = await rehearsed(onInstall('grep -q b /var/run/mine'));
    expect(blamed.findings.map(brief)).toEqual(['error rehearsal/check-fails check.sh:4']);
  });

  test('a check that needs the network is unsettled, on its own line', async () => {
    const { findings, notices } = await rehearsed(both(installing(), checking('wget -q -O - http://files.invalid/a')));
    expect([findings, notices.map(brief)]).toEqual([[], ['notice rehearsal/unsettled check.sh:3']]);
  });
});

describe.skipIf(noSandbox).concurrent('a click on the icon', SLOW, () => {
  const answering = (head: string) =>
    serving(`exec nc -ll -p 39876 -e sh -c 'read -r _; printf "${head}\\r\\n\\r\\n"; sleep 1'`);
  const TLS = [
    'cd /tmp; openssl req -x509 -newkey rsa:2048 -nodes -keyout k -out c -subj /CN=nas',
    'exec openssl s_server -quiet -www -key k -cert c -accept 39876',
  ].join('\n');

  test.each([
    ['a 500', answering('HTTP/1.0 500 Oops'), /answers with 500/],
    ['HTTPS to a plain server', both(serving(), opening({ protocol: 'https' })), /speaks plain HTTP/],
    ['HTTP to an HTTPS server', serving(TLS), /speaks HTTPS/],
  ])('finds %s', async (_, example, says) => {
    const { findings } = await rehearsed(example);
    expect(findings).toMatchObject([
      { rule: 'rehearsal/icon-page', severity: 'warning', problem: expect.stringMatching(says) },
    ]);
  });

  test.each([
    ['a login', answering('HTTP/1.0 401 Who')],
    ['a redirect', answering('HTTP/1.0 302 There\\r\\nLocation: /gone')],
    ['HTTPS with a certificate of its own', both(serving(TLS), opening({ protocol: 'https' }))],
    ['a page that comes late', serving(`(sleep 6; echo a >/tmp/index.html) & exec httpd -f -p 39876 -h /tmp`)],
  ])('passes %s', async (_, example) => {
    const { findings, steps } = await rehearsed(example);
    expect([findings, named(steps, 'icon')]).toEqual([
      [],
      ['install', 'reboot', 'upgrade'].map((one) => `${one} icon passed`),
    ]);
  });

  describe.skipIf(lacks('php'))('of a PHP app', () => {
    const page = (code: string): Example => ({
      config: {
        'adm-desktop': { app: { type: 'webserver', protocol: null, port: null, url: null } },
        register: { port: null, prerequisites: { 'enable-service': ['httpd'] } },
      },
      files: { 'www/index.php': `<?php\n${code}\n` },
    });

    test.each([
      'echo 1 2;',
      'shwo_page();',
      'echo count(file(__DIR__ . "/gone"));',
      'require "gone.php";',
      'throw new Exception("no");',
      'echo "<html>"; require "gone.php";',
      'ini_set("display_errors", "1"); shwo_page();',
      'new Store(); if (false) { class Store {} }',
    ])('finds %s', async (code) => {
      const { findings } = await rehearsed(page(code));
      expect(findings.filter(({ rule }) => rule.startsWith('rehearsal/')).map(brief)).toEqual([
        'warning rehearsal/icon-page www/index.php:2',
      ]);
    });

    test.each([
      'oci_connect("a", "b");',
      'echo count(file("/proc/asustor"));',
      'new Imagick2();',
      'new PDO("mysql:host=127.0.0.1");',
      'echo "<html>"; new Imagick2();',
    ])('cannot settle %s', async (code) => {
      const { findings, notices } = await rehearsed(page(code));
      expect([findings, notices.map(brief)]).toEqual([[], ['notice rehearsal/unsettled www/index.php:2']]);
    });

    test.each([
      ['if (!extension_loaded("oci8"))', 'notice rehearsal/unsettled'],
      ['if (!is_file("gone"))', 'warning rehearsal/icon-page'],
    ])('judges a 500 that the page gives itself after %s', async (condition, finding) => {
      const { findings, notices } = await rehearsed(page(`${condition} http_response_code(500);`));
      expect([...findings, ...notices].map(brief)).toEqual([expect.stringContaining(finding)]);
    });

    test('passes dates, sessions, extensions and files that the page writes', async () => {
      const code =
        'session_start(); echo $unset; new DateTimeZone("Asia/Tokyo"); ctype_digit(date("Y")); file_put_contents("notes.db", "a");';
      const { findings, steps } = await rehearsed(page(code));
      expect([findings, unpassed(steps), named(steps, 'icon').length]).toEqual([[], [], 3]);
    });
  });
});

describe.skipIf(noSandbox).concurrent('a power cut', SLOW, () => {
  const LOCK = '/usr/local/etc/notes.lock';

  test("finds a daemon's own lock, and spoils no other journey", async () => {
    const locking = [
      `mkdir ${LOCK} 2>/dev/null || { echo "notes.lock is held"; exit 1; }`,
      `trap 'kill $!; rmdir ${LOCK}; exit' TERM`,
      `httpd -f -p 39876 -h ${HOME}/site & wait`,
    ];
    const { findings, steps } = await rehearsed(serving(locking.join('\n')));
    expect(findings.filter(({ rule }) => rule.startsWith('rehearsal/'))).toMatchObject([
      { rule: 'rehearsal/power-cut', severity: 'warning', problem: expect.stringContaining('notes.lock is held') },
    ]);
    expect(unpassed(steps)).toMatchObject([{ journey: 'power-cut', outcome: 'failed' }]);
  });

  test('makes a warning of a check that fails only then', async () => {
    const { findings } = await rehearsed(both(installing(), checking('[ "$1" != power-cut ]')));
    expect(findings.map(brief)).toEqual(['warning rehearsal/check-fails check.sh:3']);
  });
});

describe.skipIf(noSandbox)('other apps', SLOW, () => {
  const ORDER = '/share/Public/order';
  const app = (name: string, order: number, lines: string[], depends: string[] = [], files: Example['files'] = {}) =>
    both(
      hooksAlone({ 'start-stop.sh': [`echo "$1 ${name}" >>${ORDER}`, 'case $1 in', ...lines, 'esac'] }),
      general({ package: name, depends }),
      { config: { register: { port: null, 'boot-priority': { 'start-order': order, 'stop-order': order } } }, files },
    );
  // It has faults of its own: a port that it does not register, a cron job, and no stop.
  const DB = app(
    'db',
    50,
    ['start) httpd -p 39001 -h /usr/local/AppCentral/db/bin; echo "* * * * * db" >>/usr/builtin/etc/crontabs/root ;;'],
    [],
    {
      'bin/query': sh('wget -q -O /dev/null http://127.0.0.1:39001/query'),
    },
  );
  const using = (program: string, ...more: Example[]) =>
    both(app('web', 60, [`start) /usr/local/AppCentral/db/bin/${program} || exit 1 ;;`], ['db']), ...more);

  async function run(apps: Record<string, Example>, paths: string[], options: RehearseOptions = {}) {
    const folder = scratch();
    for (const [name, example] of Object.entries(apps)) writePackage(join(folder, name), example);
    const linted = await checkPaths(paths.map((path) => join(folder, path)));
    const [{ findings, rehearsal }] = await rehearseResults(linted, {
      ...options,
      with: options.with?.map((path) => join(folder, path)),
    });
    const seen = findings.filter((finding) => !linted[0].findings.some((read) => brief(read) === brief(finding)));
    return { findings: seen.filter(({ rule }) => !rule.startsWith('permissions/')), ...rehearsal! };
  }

  test.each([
    ['--with', ['web'], { with: ['db'] }],
    ['the same run', ['web', 'db'], {}],
  ])("of %s come first, keep their order, and their faults are not the package's", async (_, paths, options) => {
    const web = using('query', checking(`[ "$1" != reboot ] || cat ${ORDER}`));
    const { findings, steps, with: others } = await run({ web, db: DB }, paths, options);
    expect([findings, unpassed(steps), others]).toEqual([[], [], ['db']]);
    expect(steps.find(({ journey, hook }) => journey === 'reboot' && hook === 'check')?.output?.split('\n')).toEqual([
      'start db',
      'start web',
      'start web',
      'stop web',
      'stop db',
      'start db',
      'start web',
      '',
    ]);
  });

  test('a program that the other app has not is unsettled without it, and a fault with it', async () => {
    const apps = { web: using('gone'), db: DB };
    expect((await run(apps, ['web'])).findings.map(({ rule }) => rule)).toEqual(['rehearsal/unsettled']);
    expect((await run(apps, ['web'], { with: ['db'] })).findings.map(({ rule }) => rule)).toEqual([
      'rehearsal/hook-fails',
    ]);
  });

  test('one that does not install leaves the package unsettled, and says what it needs', async () => {
    const db = both(installing('wget -q -O /tmp/db http://files.invalid/db || exit 1'), general({ package: 'db' }));
    const { findings, steps } = await run({ web: using('query'), db }, ['web'], { with: ['db'] });
    expect(findings).toMatchObject([
      { rule: 'rehearsal/unsettled', advice: expect.stringContaining('"http://files.invalid/db"') },
    ]);
    expect(new Set(steps.map(({ outcome }) => outcome))).toEqual(new Set(['skipped']));
  });
});

test.skipIf(noSandbox)(
  'where the earlier version does not install, the package is upgraded from itself',
  SLOW,
  async () => {
    const example = hooksAlone({ 'pre-uninstall.sh': ['[ "$APKG_PKG_STATUS" = upgrade ] || exit 3'] });
    const { findings, from } = await upgraded(
      example,
      installing('wget -q -O /tmp/a http://files.invalid/old || exit 1'),
    );
    expect([findings.map(({ rule }) => rule).sort(), from]).toEqual([
      ['rehearsal/hook-fails', 'rehearsal/unsettled'],
      undefined,
    ]);
    expect(findings.map(({ advice }) => advice).join()).toContain('"http://files.invalid/old"');
  },
);
