// The programs that could change this machine are stand-ins, and come first on PATH.
import { chmodSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../helpers/disk';
import { powerlessBwrap, whereIs } from '../rehearsal/unfit-tools';
import { lacksSandbox } from '../rehearsal/support';
import { APK, job, named, ON_TAG } from './support/runner';

const REHEARSE = { rehearse: 'true', 'upload-artifact': 'false' };
const RESTRICTION = 'kernel.apparmor_restrict_unprivileged_userns';
const OTHER_TOOLS = ['busybox', 'unshare', 'nsenter', 'prlimit', 'setpriv', 'mount', 'newuidmap', 'newgidmap'];

const hooked = (name: string, lines: string) => ({
  ...named(name),
  files: { 'CONTROL/post-install.sh': `#!/bin/sh\n${lines}\n` },
});
const SOUND = hooked('notes', 'echo Installed');

/** Makes the step believe this of its process. */
const pretending = (code: string) => ({ NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(code)}` });
const AS_USER = pretending('process.geteuid = () => 1001');
const NO_LIGHTTPD = pretending(
  "import fs from 'node:fs'; const { accessSync } = fs; fs.accessSync = (path, mode) => accessSync(path.replace(/lighttpd$/, 'absent'), mode)",
);

/** A folder of stand-ins that note how they were called. */
function machine(scripts: Record<string, string> = {}) {
  const bin = scratch();
  // The sandbox runs its tools as another user.
  chmodSync(bin, 0o755);
  const all = {
    sudo: 'shift; exec "$@"',
    'apt-get': 'exit 100',
    sysctl: 'exit 1',
    apparmor_parser: 'exit 1',
    ...scripts,
  };
  for (const [name, script] of Object.entries(all)) {
    writeFileSync(join(bin, name), `#!/bin/sh\necho "${name} $*" >> "${bin}/calls"\n${script}\n`, { mode: 0o755 });
  }
  const calls = (name: string) =>
    (existsSync(join(bin, 'calls')) ? readFileSync(join(bin, 'calls'), 'utf8') : '')
      .split('\n')
      .filter((line) => line.startsWith(`${name} `));
  return { bin, calls, PATH: [bin, process.env.PATH].join(delimiter) };
}

it.each(['darwin', 'win32'])('on %s it says what to do, reports the lint, and ships nothing', async (platform) => {
  const { run, apks, api } = await job({ package: SOUND });
  // Node and its libraries have read the real platform by the time that the step first prints.
  const env = pretending(
    `const { log } = console; console.log = (...a) => { Object.defineProperty(process, 'platform', { value: '${platform}' }); log(...a) }`,
  );
  const { status, errors, log } = await run({ ...REHEARSE, version: 'main', release: 'v1.2.0' }, { env });
  expect([status, errors]).toEqual([1, [expect.stringMatching(/Linux runner.*runner\.os == 'Linux'/)]]);
  expect([apks(), api.requests, log]).toEqual([[], [], expect.stringContaining('Checked 1 package')]);
});

it('"rehearse-from" alone is warned of', async () => {
  const { warnings } = await (await job()).run({ pack: 'false', 'rehearse-from': 'old.apk' });
  expect(warnings).toEqual([expect.stringContaining('needs "rehearse: true"')]);
});

it.each([
  [
    { 'rehearse-hosts': 'pypi.org\nhttps://github.com' },
    /"rehearse-hosts" cannot hold "https:\/\/github.com".*as github.com/,
  ],
  [{ 'rehearse-timeout': '1m' }, /"rehearse-timeout" cannot be "1m".*from 1 to 3600/],
  [{ 'rehearse-with': 'gone/*.apk' }, /"rehearse-with" must name one package.*matches no file/],
])('%j is refused, and nothing is packed', async (inputs, message) => {
  const { run, apks } = await job({ package: SOUND });
  const { status, errors } = await run({ ...REHEARSE, ...inputs });
  expect([status, errors, apks()]).toEqual([1, [expect.stringMatching(message)], []]);
});

describe.skipIf(await lacksSandbox())('on Linux', () => {
  it('installs another app first, serves a download, and holds a check to its timeout', async () => {
    const notes = hooked('notes', 'wget -q -O - https://files.invalid/a >>/share/Public/made');
    const rehearsal = { check: 'check.sh', downloads: { 'https://files.invalid/a': 'a' } };
    const files = {
      ...notes.files,
      'asustor-apk.json': JSON.stringify({ rules: { permissions: 'off' }, rehearsal }),
      a: 'supplied\n',
      'check.sh': 'cat /share/Public/made\nsleep 99\n',
    };
    const { run, apks } = await job({ notes: { ...notes, files }, db: hooked('db', 'echo db >/share/Public/made') });
    const ran = await run({ ...REHEARSE, path: 'notes', 'rehearse-with': 'db', 'rehearse-timeout': '5' });
    expect([ran.status, apks()]).toEqual([1, []]);
    expect(ran.annotations).toMatchObject([{ title: 'rehearsal/check-fails', file: 'notes/check.sh', line: '2' }]);
    expect(ran.log).toMatch(/not ended after [5-9] seconds. Its output was "db supplied"/);
  });

  it('packs and releases the package that passes, and not the one that fails, whose output stays text', async () => {
    const broken = hooked('broken', 'echo "::add-mask::a ##[group]b"\n[ "$(date +%Y)" = 1999 ] || exit 3');
    const { run, apks, api } = await job({ broken, sound: SOUND });
    const { PATH, calls } = machine();
    const ran = await run({ ...REHEARSE, release: 'true' }, { ...ON_TAG, env: { PATH } });
    expect([ran.status, apks(), api.releases[0].assets[0].name, calls('apt-get')]).toEqual([1, [APK], APK, []]);
    expect(ran.annotations).toMatchObject([
      { title: expect.stringMatching(/^rehearsal\//), file: 'broken/CONTROL/post-install.sh', line: '3' },
    ]);
    expect(ran.log).toMatch(/^Rehearsing broken: install, post-install\.sh: failed$[^]*add-mask/m);
    expect(new Set(ran.commands.map(({ command }) => command))).toEqual(new Set(['error', 'warning']));
    expect(ran.summary).toMatch(/Rehearsal of `broken`[^]*failed[^]*Rehearsal of `sound`[^]*passed/);
  });

  it('never says "no findings" of an unsettled step, whose output stays text', async () => {
    const printing = String.raw`printf '##[error]a\n::error::b\nc\r::error::d\n'`;
    const { files } = hooked('notes', `${printing}\nwget -q -O /tmp/a https://files.invalid/a || exit 1`);
    const settings = JSON.stringify({ rules: { 'rehearsal/unsettled': 'off' } });
    const { run, api } = await job({ package: { files: { ...files, 'asustor-apk.json': settings } } });
    const ran = await run({ ...REHEARSE, 'check-run': 'true' }, { env: { PATH: machine().PATH } });
    expect([ran.status, api.checkRuns[0].output.title]).toEqual([0, 'Found unsettled steps']);
    expect(ran.commands.filter(({ command }) => command === 'error')).toEqual([]);
    expect(ran.log).toContain('| ##\\[error]a');
    for (const text of [ran.log, ran.summary]) {
      expect(text).toContain('did not settle');
      expect(text).not.toMatch(/no findings/i);
    }
  });

  it('upgrades from the one file that "rehearse-from" matches', async () => {
    const { run, write } = await job({ package: hooked('notes', 'touch "$APKG_PKG_DIR/../notes-was-old"') });
    const env = { PATH: machine().PATH };
    const inputs = { ...REHEARSE, 'rehearse-from': 'old/*.apk', 'json-file': 'report.json' };
    expect((await run(inputs, { env })).errors).toEqual([expect.stringContaining('matches no file')]);
    await run({ version: '1.0.0', 'out-dir': 'old', 'upload-artifact': 'false' });
    write('package/CONTROL/post-install.sh', '#!/bin/sh\n[ ! -e "$APKG_PKG_DIR/../notes-was-old" ] || exit 1\n');
    const { log } = await run(inputs, { env });
    expect(log).toContain('package: upgrade, post-install.sh: failed');
  });

  describe('a runner that lacks bubblewrap', () => {
    function bare(scripts?: Record<string, string>) {
      const made = machine(scripts);
      for (const name of ['env', 'ln', ...OTHER_TOOLS]) symlinkSync(whereIs(name), join(made.bin, name));
      return { ...made, PATH: made.bin };
    }

    it('gets it, after an update where its lists are stale', async () => {
      const { PATH, calls } = bare({
        'apt-get': `case $* in *update) : > "$0.fresh" ;; *) [ -e "$0.fresh" ] && ln -s "${whereIs('bwrap')}" "\${0%/*}" ;; esac`,
      });
      const { status, log } = await (await job({ package: SOUND })).run(REHEARSE, { env: { PATH } });
      expect([status, log]).toEqual([0, expect.stringContaining('install, post-install.sh: passed')]);
      expect(calls('apt-get').map((call) => call.split(' ').at(-1))).toEqual(['bubblewrap', 'update', 'bubblewrap']);
    });

    it("logs apt's lines as a terminal would show them", async () => {
      const { PATH } = bare({
        'apt-get': `printf '(Reading 5%%\\r(Reading 100%%\\r\\nUnpacking ...\\r\\nDone\\r\\n'; exit 1`,
      });
      const { log } = await (await job({ package: SOUND })).run(REHEARSE, { env: { PATH } });
      expect(log).toContain('\n(Reading 100%\nUnpacking ...\nDone\n');
      expect(log).not.toContain('u000d');
    });

    it.each([
      ['sudo wants a password', { sudo: 'echo "sudo: a password is required" >&2; exit 1' }, 'a password is required'],
      [
        'apt-get says much',
        { 'apt-get': 'echo Reading; printf "E: Locked.\\nE: Try later.\\n" >&2; exit 100' },
        'E: Locked; E: Try later',
      ],
      ['apt-get fails', { 'apt-get': 'echo "::error::E: No space"; exit 100' }, 'E: No space'],
      ['there is no sudo', undefined, 'it has no sudo'],
    ])('is told what to install where %s, and packs nothing', async (_, scripts, reason) => {
      const { PATH, bin } = bare(scripts);
      if (!scripts) rmSync(join(bin, 'sudo'));
      const { run, apks } = await job({ package: SOUND });
      const { status, errors } = await run(REHEARSE, { env: { PATH, ...AS_USER } });
      expect([status, apks()]).toEqual([1, []]);
      expect(errors).toEqual([expect.stringMatching(`${reason}.*"sudo apt-get install bubblewrap"`)]);
    });
  });

  it.each([
    ['github-hosted', ['lighttpd', 'update', 'lighttpd'], [expect.stringMatching(/lighttpd.*inconclusive/)]],
    ['self-hosted', [], []],
  ])('a program that a hook borrows is not vital on a %s runner', async (RUNNER_ENVIRONMENT, asked, warnings) => {
    const { PATH, calls } = machine();
    const { run } = await job({ package: hooked('notes', 'lighttpd -v') });
    const ran = await run(REHEARSE, { env: { PATH, RUNNER_ENVIRONMENT, ...NO_LIGHTTPD } });
    expect(ran).toMatchObject({ status: 0, warnings, log: expect.stringContaining('inconclusive') });
    expect(calls('apt-get').map((call) => call.split(' ').at(-1))).toEqual(asked);
  });

  it.each([
    ["is lifted for the rehearsal on GitHub's runner", { RUNNER_ENVIRONMENT: 'github-hosted' }, 1, [0, 1]],
    ['is not set where it was off', { RUNNER_ENVIRONMENT: 'github-hosted' }, 0, []],
    ["is left alone on a user's runner", { RUNNER_ENVIRONMENT: 'self-hosted' }, 1, []],
    ['is left alone under act', { RUNNER_ENVIRONMENT: 'github-hosted', ACT: 'true' }, 1, []],
  ])("Ubuntu's restriction of user namespaces %s", async (_, env, value, written) => {
    const { PATH, calls } = machine({ sysctl: `echo ${value}` });
    const { status } = await (await job({ package: SOUND })).run(REHEARSE, { env: { PATH, ...env } });
    const writes = calls('sysctl').filter((call) => call.includes('-w'));
    expect([status, writes]).toEqual([0, written.map((one) => `sysctl -w ${RESTRICTION}=${one}`)]);
  });

  describe("AppArmor's profile for bwrap", () => {
    const CHOWNS = hooked('notes', 'chown admin "$APKG_PKG_DIR" || exit 1');

    async function ranUnder(RUNNER_ENVIRONMENT: string, parser: string) {
      const { PATH, bin, calls } = machine({ apparmor_parser: parser });
      writeFileSync(join(bin, 'bwrap'), powerlessBwrap(`[ ! -e ${bin}/apparmor_parser.off ]`), { mode: 0o755 });
      const { run, apks } = await job({ package: CHOWNS });
      const { status, errors } = await run(REHEARSE, { env: { PATH, RUNNER_ENVIRONMENT } });
      return { status, errors, apks: apks(), asked: calls('apparmor_parser').map((call) => call.split(' ')[1]) };
    }

    const REFUSED = {
      status: 1,
      errors: [expect.stringMatching(/apparmor_parser -R \S+bwrap-userns-restrict/)],
      apks: [],
    };

    it.each([
      [
        "is unloaded for the rehearsal on GitHub's runner",
        'github-hosted',
        ': >"$0.off"',
        { status: 0, errors: [], apks: [APK], asked: ['--remove', '--replace'] },
      ],
      [
        'is loaded again where that was no cure',
        'github-hosted',
        ':',
        { ...REFUSED, asked: ['--remove', '--replace'] },
      ],
      ['is named where it cannot be unloaded', 'github-hosted', 'exit 1', { ...REFUSED, asked: ['--remove'] }],
      ["is named, and left alone, on a user's runner", 'self-hosted', ': >"$0.off"', { ...REFUSED, asked: [] }],
    ])('%s', async (_, runner, parser, outcome) => {
      expect(await ranUnder(runner, parser)).toEqual(outcome);
    });
  });
});
