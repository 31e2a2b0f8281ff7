// A fault gets the same verdict whatever else the package does, and an edge excuses only what it can have caused.
import { describe, expect, test } from 'vitest';
import { sh } from '../../rules/data/sample-scripts';
import { daemon, HOME, hooksAlone, LAUNCH, ONCE, ran, SERVE, startStop } from '../../rules/rehearsal/samples';
import { judgedSteps } from '../../src/analysis/verdict/judge';
import { pathsMissedIn } from '../../src/analysis/verdict/last-words';
import { examplePackage } from '../../src/lint/example';
import type { Example } from '../../src/lint/rule';
import { brief, lint } from '../helpers/rule-tester';
import { replayed } from './replay';

const POST = 'CONTROL/post-install.sh';
const URL = 'http://downloads.notes.invalid/notes.tgz';
const FETCH = `wget -q -O /tmp/notes.tgz ${URL}`;

/** Fails by the package's own doing, in a way that reading cannot see. */
const SLIP = 'mkdir "/share/Notes/$(id -un)/drafts" || exit 1';

const installing = (...lines: string[]) => hooksAlone({ 'post-install.sh': lines });

describe.concurrent('an edge', { timeout: 180_000 }, () => {
  test.for<[name: string, lines: string[], follows: string, reason: RegExp]>([
    ['a file', [`${FETCH} || true`, 'echo Unpacking'], 'tar xzf /tmp/notes.tgz -C /tmp || exit 1', /notes\.tgz/],
    ['an option that this find lacks', [], 'find /tmp -printf "%p" || exit 1', /BusyBox/],
    ['an option that this ip lacks', [], 'ip -br -j address || exit 1', /\bip\b/],
    ["a block's file", [`{ wget -q -O - ${URL}; echo; } >/tmp/tag`], 'grep -q v1 /tmp/tag || exit 1', /notes\.tgz/],
    [
      "a block's log",
      [`{ ${FETCH}; echo Done; } >/tmp/a.log 2>&1`],
      '! grep -q ^wget /tmp/a.log || exit 1',
      /notes\.tgz/,
    ],
    ['a moved file', [FETCH, 'mv /tmp/notes.tgz /tmp/a.tgz'], 'tar xzf /tmp/a.tgz -C /tmp || exit 1', /notes\.tgz/],
    [
      'an unpacked file',
      [`wget -q -O - ${URL} | tar xz -C "$APKG_PKG_DIR"`],
      'chmod 755 "$APKG_PKG_DIR/notesd" || exit 1',
      /notes\.tgz/,
    ],
    ['a redirected file', [`wget -q -O - ${URL} >/tmp/tag`], 'grep -q v1 /tmp/tag || exit 1', /notes\.tgz/],
    [
      'a value',
      [`tag=$(wget -q -O - ${URL} | cut -c1-4)`, 'name=notes-$tag'],
      '[ "$name" != notes- ] || exit 1',
      /notes\.tgz/,
    ],
    ['a value in backticks', [`tag=\`wget -q -O - ${URL}\``], '[ -n "$tag" ] || exit 1', /notes\.tgz/],
    [
      'a value that a function prints',
      [`latest() { wget -q -O - ${URL}; echo; }`, 'tag=$(latest)'],
      'case $tag in v*) ;; *) exit 1 ;; esac',
      /notes\.tgz/,
    ],
    ['a status', [FETCH, 'status=$?'], '[ $status = 0 ] || exit 1', /notes\.tgz/],
    [
      'a flag of the branch not taken',
      ['ok=no', `if ${FETCH}; then ok=yes; fi`],
      '[ $ok = yes ] || exit 1',
      /notes\.tgz/,
    ],
    [
      'a flag of a loop that retries',
      [`for try in 1 2; do ${FETCH} && ok=1 && break; done`],
      '[ "$ok" ] || exit 1',
      /notes\.tgz/,
    ],
    [
      'a file of the branch not taken',
      [`if ${FETCH}; then touch /tmp/notes.ok; fi`],
      'cat /tmp/notes.ok || exit 1',
      /notes\.tgz/,
    ],
    [
      'the status of a function',
      [`fetch() { ${FETCH} && return 0; echo Offline; return 1; }`],
      'fetch || exit 1',
      /notes\.tgz/,
    ],
    ['a wrapper', ['run() { "$@" || ok=no; }', `run ${FETCH}`], '[ "$ok" != no ] || exit 1', /notes\.tgz/],
    [
      'a silent program that is missing',
      ['disks=$(smartctl --scan 2>/dev/null | wc -l)'],
      '[ "$disks" -gt 0 ] || exit 1',
      /smartctl/,
    ],
    [
      'a count of tries',
      ['n=0', `while [ $n -lt 2 ]; do ${FETCH} && break; n=$((n + 1)); done`],
      '[ $n -lt 2 ] || exit 1',
      /notes\.tgz/,
    ],
    ['a job', [`${FETCH} &`, 'job=$!'], 'wait $job || exit 1', /notes\.tgz/],
    [
      'a list of checksums',
      [FETCH, 'echo "0123  /tmp/notes.tgz" >/tmp/sums'],
      'md5sum -c -s /tmp/sums || exit 1',
      /notes\.tgz/,
    ],
    ['a pattern', [`curl -so /tmp/notes-1.tgz ${URL}`], 'tar xzf /tmp/notes-*.tgz -C /tmp || exit 1', /notes\.tgz/],
    [
      'a listing of its folder',
      ['mkdir /tmp/new', `wget -q -P /tmp/new ${URL}`],
      '[ "$(find /tmp/new -type f)" ] || exit 1',
      /notes\.tgz/,
    ],
    [
      'a file from mktemp',
      ['tmp=$(mktemp)', `wget -q -O - ${URL} >"$tmp"`],
      'grep -q v1 "$tmp" || exit 1',
      /notes\.tgz/,
    ],
    [
      'a file with the pid in its name',
      [`wget -q -O - ${URL} >/tmp/notes.$$`],
      '[ -s /tmp/notes.$$ ] || exit 1',
      /notes\.tgz/,
    ],
    [
      'a file that a function is given',
      ['fetch() { wget -q -O - "$1" >"$2"; }', 'tmp=$(mktemp)', `fetch ${URL} "$tmp"`],
      '[ -s "$tmp" ] || exit 1',
      /notes\.tgz/,
    ],
    [
      'a value that is read from a file',
      [`wget -q -O - ${URL} >/tmp/tag`, 'read tag </tmp/tag'],
      '[ "$tag" ] || exit 1',
      /notes\.tgz/,
    ],
    ['a list that is empty', [`for tag in $(wget -q -O - ${URL}); do last=$tag; done`], ': "${last:?}"', /notes\.tgz/],
    [
      'a here-document',
      [`tag=$(wget -q -O - ${URL})`, 'cat >/tmp/conf <<END', 'tag=$tag', 'END'],
      'grep -q "tag=v" /tmp/conf || exit 1',
      /notes\.tgz/,
    ],
    ['a subshell', [`(cd /tmp && wget -q ${URL})`], '[ -f /tmp/notes.tgz ] || exit 1', /notes\.tgz/],
    [
      'the code of an answer',
      [`code=$(curl -s -o /dev/null -w '%{http_code}' ${URL})`],
      'if [ "$code" != 200 ]; then echo "Got $code"; exit 1; fi',
      /notes\.tgz/,
    ],
    [
      'a named pipe',
      ['mkfifo /tmp/pipe', `wget -q -O - ${URL} >/tmp/pipe &`],
      'tar xzf - -C /tmp </tmp/pipe || exit 1',
      /notes\.tgz/,
    ],
    [
      'a pattern of devices',
      ['for one in /sys/class/net/*; do case $one in *eth?) found=$one ;; esac; done'],
      '[ "$found" ] || exit 1',
      /sys\/class/,
    ],
    [
      'the status that a job has saved',
      [`(${FETCH}; echo $? >/tmp/status) &`, 'until [ -s /tmp/status ]; do sleep 1; done'],
      '[ "$(cat /tmp/status)" = 0 ] || exit 1',
      /notes\.tgz/,
    ],
    [
      'what a loop reads from a here-document, and sets by eval',
      ['while read -r key value; do eval "new_$key=\\$value"; done <<END', `$(wget -q -O - ${URL})`, 'END'],
      ': "${new_tag:?}"',
      /notes\.tgz/,
    ],
    [
      'a blank that a sourced file fills',
      ['tag=', `wget -q -O - ${URL} >/tmp/release`, '. /tmp/release'],
      '[ "$tag" ] || exit 1',
      /notes\.tgz/,
    ],
    ['a table of the kernel', ['disks=$(grep -c sdz /proc/partitions)'], '[ "$disks" -gt 0 ] || exit 1', /partitions/],
    [
      'a label of an image',
      ['docker pull -q notes:1', `tag=$(docker image inspect -f '{{index .Config.Labels "version"}}' notes:1)`],
      'case $tag in 1.*) ;; *) exit 1 ;; esac',
      /docker inspect/,
    ],
    ['the arguments that "set" has split', [`set -- $(wget -q -O - ${URL})`], '[ $# = 3 ] || exit 1', /notes\.tgz/],
    [
      'a long loop whose output is sorted',
      [`for n in 1 2 3; do tag=$(wget -q -O - ${URL} | cut -c1); echo "x$tag"; done | sort >/tmp/tags`],
      'grep -q xv /tmp/tags || exit 1',
      /notes\.tgz/,
    ],
    [
      'the log of a block',
      [`{ ${FETCH}; } >/tmp/setup.log 2>&1`],
      '! grep -q wget: /tmp/setup.log || exit 1',
      /notes\.tgz/,
    ],
    [
      'a file of headers, read by its descriptor',
      [': >/tmp/head', `curl -s -D /tmp/head ${URL}`, 'exec 3</tmp/head', 'read -r _ code <&3'],
      '[ "$code" = 200 ] || exit 1',
      /notes\.tgz/,
    ],
    [
      'a setting that a branch not taken would change',
      ['printf "[a]\\nb = no\\n" >/tmp/a.ini', `${FETCH} && confutil -set /tmp/a.ini a b yes`],
      '[ "$(confutil -get /tmp/a.ini a b)" = yes ] || exit 1',
      /notes\.tgz/,
    ],
    [
      'a loop over devices in a function',
      [
        'scan() {',
        'found=',
        'for one in /sys/class/net/*; do case $one in *eth?) found=$one ;; esac; done',
        'echo; }',
        'scan',
      ],
      '[ "$found" ] || exit 1',
      /sys\/class/,
    ],
    [
      "a list of the NAS's apps",
      ['ls /usr/local/AppCentral >/tmp/apps'],
      'grep -q php /tmp/apps || exit 1',
      /AppCentral/,
    ],
    ["the NAS's address", ['ip=$AS_NAS_INET4_IP1'], 'case $ip in 10.*) ;; *) exit 1 ;; esac', /INET4/],
    ['a look for an account', [], 'id plex || exit 1', /plex/],
    ['its log', [`${FETCH} 2>/tmp/wget.log`], 'grep -q saved /tmp/wget.log || exit 1', /notes\.tgz/],
    ['an answer about the machine', ['cores=$(nproc)'], '[ "$cores" -gt 999 ] || exit 1', /nproc/],
    ['a case on the model', ['case $AS_NAS_MODEL in FS*) kind=flash ;; esac'], '[ "$kind" ] || exit 1', /AS_NAS_MODEL/],
    ["a variable of ADM's library", ['. /etc/script/lib/command.sh'], '[ "$AS_SYSCTL" ] || exit 1', /command\.sh/],
    ['a folder that it could not enter', ['cd /usr/builtin/webman'], 'cp index.html /tmp || exit 1', /webman/],
  ])('excuses what uses %s, and not the slip beside it', async ([name, lines, follows, reason]) => {
    const excused = await replayed(`excused/${name}`, installing(...lines, follows));
    expect(excused.findings.filter(({ rule }) => rule.startsWith('rehearsal/'))).toEqual([]);
    expect(excused.steps[0]).toMatchObject({ outcome: 'inconclusive', reason: expect.stringMatching(reason) });
    expect(excused.notices.map(({ rule }) => rule)).toContain('rehearsal/unsettled');

    const blamed = await replayed(`blamed/${name}`, installing(...lines, SLIP, follows));
    expect(blamed.findings.map(brief)).toContain(`error rehearsal/hook-fails ${POST}:${lines.length + 2}`);
  });

  test('excuses any file that a downloaded script may make, and not a failure that needs no file', async () => {
    const setUp = `wget -q -O - ${URL} | sh`;
    const { steps } = await replayed(
      'excused/what a downloaded script makes',
      installing(setUp, '"$APKG_PKG_DIR/bin/notesctl" init || exit 1'),
    );
    expect(steps[0]).toMatchObject({ outcome: 'inconclusive', reason: expect.stringContaining(URL) });
    const { findings } = await replayed(
      'blamed/what a downloaded script makes',
      installing(setUp, '[ "$(id -un)" = admin ] || exit 1'),
    );
    expect(findings.map(brief)).toContain(`error rehearsal/hook-fails ${POST}:3`);
  });

  test('excuses the failure that ends a script under -e, before its trap', async () => {
    const lines = ['set -e', 'tidy() { rm -f /tmp/notes.tgz; }', 'trap tidy EXIT'];
    expect((await replayed('excused/a trap', installing(...lines, FETCH))).steps[0].outcome).toBe('inconclusive');
    const { findings } = await replayed('blamed/a trap', installing(...lines, SLIP.replace(' || exit 1', '')));
    expect(findings.map(brief)).toEqual([`error rehearsal/hook-fails ${POST}:5`]);
  });

  test('tells a trap from the line before it, which runs the same program', async () => {
    const lines = ['set -e', "trap 'wget --help 2>/dev/null || true' EXIT"];
    expect((await replayed('excused/a like trap', installing(...lines, FETCH))).steps[0].outcome).toBe('inconclusive');
    const failing = installing(
      'set -e',
      'tidy() {',
      'rmdir /share',
      '}',
      'trap tidy EXIT',
      `${FETCH} || true`,
      'exit 0',
    );
    expect((await replayed('blamed/a failing trap', failing)).findings.map(brief)).toContain(
      `error rehearsal/hook-fails ${POST}:4`,
    );
  });

  test.for<[name: string, lines: string[], line: number, says: RegExp]>([
    [
      'a checksum of another file',
      [`${FETCH} || true`, 'cd "$APKG_TEMP_DIR"', 'echo a >a; md5sum a >sums; echo b >a', 'md5sum -c sums || exit 1'],
      5,
      /did NOT match/,
    ],
    [
      "a command's error, for a file of the NAS that it was given",
      ['size=$(wc -l </etc/passwd; grep -c . /etc/passwd)', 'mkdir "/share/Notes/$size/a" || exit 1'],
      3,
      /No such file/,
    ],
    [
      'a look for its own account',
      ['name=$(echo notes)', 'grep -q "^$name:" /etc/passwd || exit 1'],
      3,
      /exits with 1/,
    ],
    [
      'a missing file beside a download',
      ['cd "$APKG_TEMP_DIR"', `wget -q ${URL} || true`, 'cat "$(echo notes).conf" || exit 1'],
      4,
      /notes\.conf/,
    ],
    [
      'a missing folder, for a value that was to go into it',
      [`tag=$(wget -q -O - ${URL})`, 'cat >/share/Notes/$(echo conf)/tag <<END || exit 1', '$tag', 'END'],
      3,
      /nonexistent/,
    ],
    [
      'an unknown option, in a loop that retries',
      [`for try in 1 2; do curl --retries 3 ${URL} && ok=1; done`, '[ "$ok" ] || { echo Offline; exit 1; }'],
      2,
      /retries/,
    ],
  ])('does not excuse %s', async ([name, lines, line, says]) => {
    const { findings } = await replayed(`blamed/${name}`, installing(...lines));
    const found = findings.find((one) => brief(one) === `error rehearsal/hook-fails ${POST}:${line}`);
    expect(found?.problem).toMatch(says);
  });

  test.for<[string, string, string]>([
    ['a download that nothing tests', FETCH, 'inconclusive'],
    ['a download that may fail', `${FETCH} || true`, 'passed'],
    ['a download whose failure is logged', `${FETCH} || echo "No news"`, 'passed'],
    ['a look for a program', 'if which smartctl; then smartctl --scan; fi', 'passed'],
    ['an exit before the work', '[ -e /dev/dri ] || exit 0; mkdir -m 700 /share/Notes/gpu', 'inconclusive'],
  ])('leaves a step that ends well unsettled only for lost work: %s', async ([name, line, outcome]) => {
    expect((await replayed(`work/${name}`, installing(line, 'exit 0'))).steps[0].outcome).toBe(outcome);
  });
});

interface Parts {
  post?: string[];
  start?: string[];
  daemon?: string[];
  serve?: string[];
  uninstall?: string[];
}

function combined(...changes: Parts[]): Example {
  const rows = (part: keyof Parts) => changes.flatMap((change) => change[part] ?? []);
  return {
    config: { register: { 'share-folder': [{ name: 'Notes', description: 'Notes' }] } },
    files: {
      [POST]: sh(...rows('post'), 'exit 0'),
      'CONTROL/pre-uninstall.sh': sh(...rows('uninstall'), 'exit 0'),
      ...daemon(`cd ${HOME} || exit 1`, ...rows('daemon'), ...(rows('serve').length > 0 ? rows('serve') : [SERVE])),
      ...startStop(ONCE, ...rows('start'), LAUNCH),
    },
  };
}

/** All at once: if any of them hid a fault, the test would show it. */
const HABITS: Parts = {
  post: [
    '# One build serves each $AS_NAS_ARCH.',
    'id notes >/dev/null 2>&1 || useradd -r notes',
    `wget -q -O /share/Notes/news.txt ${URL} || true`,
    'echo "$AS_NAS_MODEL, $(nproc) cores, $(uname -r)" >/share/Notes/machine.txt',
    'if command -v smartctl >/dev/null; then smartctl --scan; fi',
  ],
  start: ['[ -e /dev/dri ] && echo "With a GPU"', 'ip addr >/dev/null 2>&1'],
  daemon: [
    'echo "check: Operation not permitted" >&2',
    `wget -q -O /dev/null ${URL} || echo "network is unreachable" >>/share/Notes/notes.log`,
  ],
  uninstall: ['smartctl --scan >/dev/null 2>&1 || true'],
};

describe.concurrent('harmless habits', { timeout: 180_000 }, () => {
  const seenIn = async (name: string, ...parts: Parts[]) => {
    const { findings, steps } = await replayed(`habits/${name}`, combined(...parts));
    return { steps, findings: findings.filter(({ rule }) => /^rehearsal|observed/.test(rule)) };
  };

  test('give no finding, and leave no step unsettled', async () => {
    const { findings, steps } = await seenIn('alone', HABITS);
    expect([findings, steps.filter(({ outcome }) => outcome !== 'passed')]).toEqual([[], []]);
  });

  test.for<[string, string, RegExp, Parts]>([
    ['a failing install', 'error rehearsal/hook-fails', /drafts/, { post: [SLIP] }],
    [
      'a daemon that refuses a flag',
      'error rehearsal/not-running',
      /no-browsers/,
      { serve: ['echo "unknown flag --no-browsers" >&2', 'exit 2'] },
    ],
    ['a daemon that dies', 'error rehearsal/not-running', /bad colour/, { serve: ['echo "bad colour" >&2', 'exit 2'] }],
    [
      'a daemon that dies beside a download in the background',
      'error rehearsal/not-running',
      /bad colour/,
      { serve: [`(wget -q -O /dev/null ${URL}) &`, 'sleep 1', 'echo "bad colour" >&2', 'exit 2'] },
    ],
    [
      'a flag that is refused, beside a value from the network',
      'error rehearsal/not-running',
      /unknown option/,
      {
        start: [`ip=$(curl -s ${URL})`, `${HOME}/bin/notesd --prot "$ip" &`, 'exit 0'],
        serve: ['echo "unknown option $1" >&2', 'exit 2'],
      },
    ],
    [
      'a daemon that dies beside a job that is missing',
      'error rehearsal/not-running',
      /none/,
      { serve: ['(sleep 1; ntpd -q) &', 'exec httpd -f -p 39876 -h "$(echo none)"'] },
    ],
    [
      'a dead daemon that start looks for in /proc',
      'error rehearsal/hook-fails',
      /bad colour/,
      {
        start: [`${HOME}/bin/notesd &`, 'sleep 1', 'grep -q :9BC4 /proc/net/tcp /proc/net/tcp6 || exit 1'],
        serve: ['echo "bad colour" >&2', 'exit 2'],
      },
    ],
    [
      'a daemon that dies before its download complains',
      'error rehearsal/not-running',
      /bad colour/,
      { serve: [`wget -q -O /dev/null ${URL} &`, 'echo "bad colour" >&2', 'exit 2'] },
    ],
    [
      'a daemon whose last line only sums up',
      'error rehearsal/not-running',
      /bad colour.*Loading failed/,
      { serve: ['echo "bad colour" >&2', 'echo "Loading failed" >&2', 'exit 2'] },
    ],
    [
      'a start that needs, at boot, what the install left in RAM',
      'warning rehearsal/not-running',
      /After a reboot/,
      { post: ['touch "/tmp/$(echo ready)"'], start: ['ntpd -q -p time.notes.invalid', '[ -e /tmp/ready ] || exit 0'] },
    ],
    [
      'a script that is slow to serve, which is no error',
      'warning rehearsal/not-running',
      /nothing answers/,
      { serve: ['while sleep 1; do :; done'] },
    ],
    [
      'a missing file of a source that is whole',
      'error rehearsal/hook-fails',
      /first\.sql/,
      { post: ['cat "$APKG_PKG_DIR/$(echo sql)/first.sql" || exit 1'] },
    ],
    [
      'a name that is split in two',
      'error rehearsal/hook-fails',
      /Me\.txt/,
      { post: ['cp $(echo "/etc/passwd Me.txt") /tmp || exit 1'] },
    ],
    [
      'a command that gets too few words',
      'error rehearsal/hook-fails',
      /Usage: mv/,
      { post: ['mv $(echo) /etc/passwd || exit 1'] },
    ],
    [
      'a file that is written anew after a download to it',
      'error rehearsal/hook-fails',
      /exits with 6/,
      { post: [`${FETCH} || true`, 'echo port=1 >/tmp/notes.tgz', 'grep -q Port /tmp/notes.tgz || exit 6'] },
    ],
    [
      'a size that is compared with its unit',
      'error rehearsal/hook-fails',
      /bad number/,
      { post: ['free=$(df -Ph /volume1 | tail -n 1 | tr -s " " | cut -d " " -f 4)', '[ "$free" -gt 1 ] || exit 1'] },
    ],
    [
      'a log whose folder only the install makes',
      'warning rehearsal/not-running',
      /can't create/,
      {
        post: ['mkdir -p "/var/log/$(echo notes)"'],
        start: [`${HOME}/bin/notesd >"/var/log/$(echo notes)/out" &`, 'echo $! >$PID', 'exit 0'],
      },
    ],
    [
      'a missing file, after a program that an edge has skipped',
      'error rehearsal/hook-fails',
      /root\.conf/,
      { post: [`if ${FETCH}; then smartctl all; fi`, 'cat "/share/Notes/$(id -un).conf" || exit 1'] },
    ],
    [
      'a file that may not be run',
      'error rehearsal/hook-fails',
      /Permission denied/,
      { post: ['[ -e /dev/dri ] && gpu=1', 'touch /tmp/setup', '/tmp/setup "$gpu" || exit 1'] },
    ],
    [
      'a server on loopback',
      'warning rehearsal/not-running',
      /loopback/,
      { serve: [SERVE.replace('39876', '127.0.0.1:39876')] },
    ],
    [
      'a stop that stops nothing',
      'warning rehearsal/still-running',
      /httpd/,
      { serve: [SERVE.replace('exec ', ''), 'echo Ended'] },
    ],
    [
      'lost data',
      'warning rehearsal/lost-data',
      /notes\.db/,
      { daemon: ['db=$(basename "$0" d).db', '[ -e "$db" ] || head -c 64 /dev/urandom >"$db"'] },
    ],
    [
      'deleted data',
      'warning rehearsal/removed-data',
      /user's files/,
      { uninstall: ['[ "$APKG_PKG_STATUS" = upgrade ] || find /share/Notes -type f | xargs rm'] },
    ],
    [
      'a cron job that stays',
      'warning rehearsal/leftover',
      /tidy/,
      { post: ['{ crontab -l | grep -v tidy; echo "0 3 * * * echo tidy"; } | crontab -'] },
    ],
  ])('do not hide %s', async ([name, finding, says, fault]) => {
    const { findings } = await seenIn(name, HABITS, fault);
    expect(findings.map(({ severity, rule }) => `${severity} ${rule}`)).toEqual([finding]);
    expect(findings[0].problem).toMatch(says);
  });

  test('leave a start unsettled where its daemon misses the file that was not downloaded', async () => {
    const serve = ['exec httpd -f -p 39876 -c "$(echo news).txt"'];
    const { findings, steps } = await seenIn('a daemon that needs the download', HABITS, { serve });
    expect([findings, steps[1].outcome]).toEqual([[], 'inconclusive']);
  });

  test('leave a start at boot unsettled where it needs the very file that was not downloaded', async () => {
    const { findings, steps } = await seenIn('a download at each start', {
      post: ['touch "/tmp/$(echo list)"'],
      start: [`curl -so /tmp/list ${URL}`, 'cat /tmp/list || exit 1'],
    });
    expect(findings).toEqual([]);
    expect(steps.find(({ journey, action }) => journey === 'reboot' && action === 'start')?.outcome).toBe(
      'inconclusive',
    );
  });
});

test.each([
  ['SyntaxError: Missing parentheses in call to print', []],
  ['notesd: /etc/notes.conf is missing', ['/etc/notes.conf']],
])('%s misses %j', (line, paths) => {
  expect(pathsMissedIn(line)).toEqual(paths);
});

test('the mixed entries of a pipeline in backticks are found, though their line is off', async () => {
  const mixed = { ...ran(2), isMixed: true };
  const trace = [
    ran(2, 'echo', 'Asking'),
    mixed,
    mixed,
    { ...ran(3), assignments: ['tag='] },
    ran(4, '[', '-n', '', ']'),
    { ...ran(4, 'exit', '1'), lastStatus: 1 },
  ];
  const events = [{ kind: 'network' as const, reason: 'It needs a network.', position: 4 }];
  const example = hooksAlone(
    { 'post-install.sh': ['echo Asking', `tag=\`wget -q -O - ${URL} | cut -c1-4\``, '[ -n "$tag" ] || exit 1'] },
    { 'install post-install.sh': { status: 1, trace, events } },
  );
  expect((await lint(example)).map(brief).filter((one) => one.includes('rehearsal/'))).toEqual([
    `notice rehearsal/unsettled ${POST}:3`,
  ]);
});

test('a mixed entry does not take the command of an entry that follows it', () => {
  const mixed = { ...ran(2), isMixed: true };
  const example = hooksAlone(
    { 'post-install.sh': ['(crontab -l; echo "0 3 * * * true") | crontab -'] },
    { 'install post-install.sh': { trace: [mixed, mixed, ran(2, 'echo', '0 3 * * * true')] } },
  );
  const step = judgedSteps(examplePackage(example)).find(({ hook }) => hook === 'post-install.sh');
  expect(step?.commands.map(({ command }) => command.cwd)).toEqual(['/', '/', '/']);
  expect(step?.commands.map(({ words }) => words.join(' '))).toEqual([
    'crontab -l',
    'crontab -',
    'echo 0 3 * * * true',
  ]);
});
