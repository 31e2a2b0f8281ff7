// Other spellings of the faults than those in the rules' own examples. Each gives one finding.
import { describe, expect, test } from 'vitest';
import { sh } from '../../rules/data/sample-scripts';
import { containerApp, create, IMAGE, REMOVE_ALL } from '../../rules/rehearsal/containers/samples';
import { daemon, HOME, hooksAlone, LAUNCH, ONCE, SERVE, served, startStop } from '../../rules/rehearsal/samples';
import type { Example } from '../../src/lint/rule';
import { brief } from '../helpers/rule-tester';
import { replayed } from './replay';
import { lacksSandbox, stepsOf } from './support';

type Case = [name: string, finding: string, says: RegExp, example: Example];

const START = 'CONTROL/start-stop.sh';
const withStart = (example: Example, start: string, stop: string): Example => ({
  ...example,
  files: { ...example.files, [START]: sh('case "$1" in', `  start) ${start} ;;`, `  stop) ${stop} ;;`, 'esac') },
});

/** Reading cannot tell what this names. */
const UNREAD = '$(echo setons | tr -d s | rev)s';

async function expectOnly([name, finding, says, example]: Case) {
  const { findings: seen } = await replayed(`faulty/${name}`, example);
  expect(seen.map(brief)).toEqual([finding]);
  expect(`${seen[0].problem} ${seen[0].advice}`).toMatch(says);
}

const noSandbox = await lacksSandbox();

describe.concurrent('a rehearsal finds', { timeout: 180_000 }, () => {
  test.for<Case>([
    [
      'a failure in a sourced file',
      'error rehearsal/hook-fails CONTROL/checks.sh:2',
      /exits with 4.*-154/,
      hooksAlone({
        'checks.sh': ['check() { [ "$(id -un)" = admin ] || exit 4; }'],
        'post-install.sh': ['. "$APKG_PKG_DIR/CONTROL/checks.sh"', 'check'],
      }),
    ],
    [
      'a failure at the call of the function that only exits',
      'error rehearsal/hook-fails CONTROL/post-install.sh:3',
      /no admin/,
      hooksAlone({ 'post-install.sh': ['die() { echo "$1"; exit 1; }', '[ "$(id -un)" = admin ] || die "no admin"'] }),
    ],
    [
      'a failure at the call of the function that runs its arguments',
      'error rehearsal/hook-fails CONTROL/post-install.sh:4',
      /exits with 1/,
      hooksAlone({ 'post-install.sh': ['run() { "$@" || exit 1; }', 'run true', 'run test "$(id -un)" = admin'] }),
    ],
    [
      'a daemon that dies, though the app depends on one whose program is lent',
      `error rehearsal/not-running ${START}:6`,
      /Bad licence/,
      {
        ...served(['[ "$(id -un)" = admin ] || { echo "Bad licence" >&2; exit 1; }', SERVE]),
        config: { general: { depends: ['git'] } },
      },
    ],
    [
      'a daemon that dies, though start looks for it by name and calls its port',
      `error rehearsal/not-running ${START}:6`,
      /not running/,
      {
        files: {
          ...daemon('[ "$(id -un)" = admin ] || exit 1', SERVE),
          ...startStop('pidof notesd && exit 0', LAUNCH, 'wget -q -O /dev/null http://127.0.0.1:39876/ || true'),
        },
      },
    ],
    [
      'a folder made twice, though an earlier step met the network',
      'error rehearsal/hook-fails CONTROL/pre-install.sh:2',
      /upgrade.*File exists/,
      hooksAlone({
        'pre-install.sh': [`mkdir "/share/Public/${UNREAD}"`],
        'post-install.sh': ['wget -q -O /tmp/a http://192.0.2.1/a || true'],
      }),
    ],
    [
      'a daemon that dies, with the words that start discards',
      `error rehearsal/not-running ${START}:6`,
      /Bad licence/,
      served(['[ "$(id -un)" = admin ] || { echo "Bad licence" >&2; exit 1; }', SERVE]),
    ],
    [
      'a server on loopback alone',
      `warning rehearsal/not-running ${START}:6`,
      /only loopback.*0\.0\.0\.0/,
      served([SERVE.replace('39876', '127.0.0.1:39876')]),
    ],
    [
      'a home that is empty at boot',
      `warning rehearsal/not-running ${START}:6`,
      /After a reboot.*only if ADM sets no APKG_ variable at boot/,
      { files: { ...daemon(SERVE), ...startStop(ONCE, LAUNCH.replace(HOME, '$(env | sed -n s/^APKG_PKG_DIR=//p)')) } },
    ],
    [
      'data in RAM',
      `warning rehearsal/lost-data ${START}`,
      /A reboot loses \/root\/notes\.db/,
      served([`db=$HOME/${UNREAD}.db`, '[ -e "$db" ] || head -c 64 /dev/urandom >"$db"', SERVE]),
    ],
    [
      "an upgrade that writes over the app's change to its settings",
      'warning rehearsal/lost-data CONTROL/post-install.sh:2',
      /overwrites \/share\/Public\/notes\.conf/,
      served(
        [
          `conf=/share/Public/${UNREAD}.conf`,
          'grep -q id= "$conf" || echo "id=$(head -c 8 /dev/urandom | md5sum)" >>"$conf"',
          SERVE,
        ],
        undefined,
        { 'CONTROL/post-install.sh': sh(`echo a=1 | tee "/share/Public/${UNREAD}.conf"`) },
      ),
    ],
    [
      'a cron line that stays',
      'warning rehearsal/leftover CONTROL/post-install.sh:2',
      /cron line/,
      hooksAlone({ 'post-install.sh': ['{ crontab -l | grep -v tidy; echo "0 3 * * * echo tidy"; } | crontab -'] }),
    ],
    [
      'a name of a command whose letters have changed places',
      'error rehearsal/hook-fails CONTROL/post-install.sh:3',
      /mkdri: not found/,
      hooksAlone({ 'post-install.sh': ['make=$(echo irdkm | rev)', '$make /share/Notes/a || exit 1'] }),
    ],
    [
      'a slip in the name of a file that ships',
      'error rehearsal/hook-fails CONTROL/post-install.sh:2',
      /notes\.cnof/,
      {
        ...hooksAlone({}),
        files: {
          'etc/notes.conf': 'a=1',
          'CONTROL/post-install.sh': sh(`cp "${HOME}/etc/$(echo fonc.seton | rev)" /tmp || exit 1`),
        },
      },
    ],
    [
      'a failure that a hook sends to its log',
      'error rehearsal/hook-fails CONTROL/post-install.sh:3',
      /can't create directory/,
      hooksAlone({
        'post-install.sh': ['exec >/share/Notes/install.log 2>&1', 'mkdir "/share/Notes/$(id -un)/a" || exit 1'],
      }),
    ],
    [
      'a failure that a hook discards',
      'error rehearsal/hook-fails CONTROL/post-install.sh:2',
      /can't create directory/,
      hooksAlone({ 'post-install.sh': ['mkdir "/share/Notes/$(id -un)/a" 2>/dev/null || exit 1'] }),
    ],
    [
      'a failure that needs the -e of #!, as a warning',
      'warning rehearsal/hook-fails CONTROL/post-install.sh:2',
      /only if ADM obeys the #! line/,
      { ...hooksAlone({}), files: { 'CONTROL/post-install.sh': '#!/bin/sh -e\ntest "$(id -un)" = admin\nexit 0\n' } },
    ],
    [
      'a failure with and without the -e of #!, and with either name of the processor',
      'error rehearsal/hook-fails CONTROL/post-install.sh:3',
      /exits with 5/,
      {
        ...hooksAlone({}),
        files: { 'CONTROL/post-install.sh': '#!/bin/sh -e\necho "$AS_NAS_ARCH"\n[ "$(id -un)" = admin ] || exit 5\n' },
      },
    ],
    [
      'a daemon that dies three seconds after it listens',
      `error rehearsal/not-running ${START}:6`,
      /Out of ink/,
      served([`${SERVE.replace('exec ', '')} &`, 'sleep 3', 'kill $!', 'echo "Out of ink" >&2', 'exit 1']),
    ],
    [
      'a failure in the branch for a NAS with no such device, as a warning',
      'warning rehearsal/hook-fails CONTROL/post-install.sh:2',
      /can't create directory.*another branch/,
      hooksAlone({
        'post-install.sh': ['if [ -e /dev/dri ]; then echo GPU; else mkdir "/share/Notes/$(id -un)/a" || exit 1; fi'],
      }),
    ],
    [
      'a start whose test is the wrong way round',
      `error rehearsal/not-running ${START}`,
      /not running/,
      { files: { ...daemon(SERVE), ...startStop('[ "$(id -u)" != 0 ] || exit 0', LAUNCH) } },
    ],
    [
      'a start that waits for its settings and says so, as a warning',
      `warning rehearsal/not-running ${START}`,
      /not running/,
      {
        files: {
          ...daemon(SERVE),
          ...startStop('[ -s /var/run/notes.key ] || { echo "Set a key first"; exit 0; }', LAUNCH),
        },
      },
    ],
    ...(
      [
        ['ends in silence', 'warning', 'true'],
        ['complains', 'error', 'echo "cannot read its key" >&2'],
      ] as const
    ).map(([how, severity, line]): Case => [
      `a job with no port that ${how}`,
      `${severity} rehearsal/not-running ${START}:6`,
      /not running/,
      { ...hooksAlone({}), files: { ...daemon(line), ...startStop(ONCE, LAUNCH) } },
    ]),
    [
      'a daemon that a loop restarts for ever',
      `error rehearsal/not-running ${START}:6`,
      /nothing answers/,
      served(['while [ -d /tmp ]; do httpd -f -p 39876 -h /tmp/none; sleep 1; done']),
    ],
    [
      'data that an upgrade saves, and does not bring back',
      'warning rehearsal/lost-data CONTROL/pre-install.sh',
      /notes\.db/,
      served([`db=${HOME}/${UNREAD}.db`, '[ -e "$db" ] || head -c 64 /dev/urandom >"$db"', SERVE], undefined, {
        'CONTROL/pre-install.sh': sh(`find ${HOME} -name '*.db' -exec cp {} /share/Public \\;`, 'exit 0'),
      }),
    ],
  ])('%s', expectOnly);

  test('two failures that have nothing to do with each other, and not the one that follows', async () => {
    const lines = [
      `mkdir /share/Notes/${UNREAD}/a`,
      `touch /share/Notes/${UNREAD}/a/b`,
      `touch /share/Notes/b/${UNREAD}`,
      'exit 0',
    ];
    const { findings } = await replayed('faulty/two failures', hooksAlone({ 'post-install.sh': lines }));
    expect(findings.map(({ line }) => line)).toEqual([2, 4]);
  });

  test('no second start that passes, after a first one that failed', async () => {
    const { steps } = await replayed('faulty/a start that fails', served(['[ "$(id -un)" = admin ] || exit 1', SERVE]));
    expect(steps.slice(0, 2).map(({ outcome }) => outcome)).toEqual(['failed', 'skipped']);
  });

  test('a stop that returns long before its daemon has ended, as a notice', async () => {
    const example = served([`${SERVE.replace('exec ', '')} &`, `trap "sleep 4; kill $!; exit" TERM`, 'wait']);
    const { findings, notices } = await replayed('faulty/a slow stop', example);
    expect([findings, notices.map(brief)]).toEqual([[], [`notice rehearsal/still-running ${START}`]]);
  });

  test.for([
    ['kill -9 "$(cat /var/run/notes.pid)"', 'notice'],
    ['kill -0 "$(cat /var/run/notes.pid)"', 'warning'],
  ])('a daemon under su that outlives %s, as a %s', async ([stop, severity]) => {
    const start = `pidof httpd && exit 0; su admin -c "exec ${HOME}/bin/notesd" >/dev/null 2>&1 & echo $! >/var/run/notes.pid`;
    const { findings, notices } = await replayed(
      `faulty/su and a ${severity}`,
      withStart(served([SERVE]), start, stop),
    );
    expect([...findings, ...notices].filter(({ rule }) => rule === 'rehearsal/still-running')).toMatchObject([
      { severity },
    ]);
  });

  test('a pid file that a second start spoils, as a notice where stop works all the same', async () => {
    const example = withStart(served([SERVE]), LAUNCH.replace('$PID', '/var/run/notes.pid'), 'killall httpd');
    const { findings, notices } = await replayed('faulty/a spoilt pid file', example);
    expect([findings, notices.map(brief)]).toEqual([[], [`notice rehearsal/second-start ${START}`]]);
  });

  test.skipIf(noSandbox)('no fault in the version that an upgrade starts from', async () => {
    const earlier = hooksAlone({ 'post-install.sh': ['exit 3'] });
    const steps = await stepsOf(hooksAlone({ 'post-install.sh': ['true'] }), {}, earlier);
    expect(steps).toMatchObject([
      { journey: 'install', outcome: 'passed' },
      { journey: 'upgrade', outcome: 'passed' },
    ]);
  });

  test.for<Case>([
    [
      "a container's wrong name",
      `warning rehearsal/not-running ${START}:3`,
      /No such container/,
      withStart(
        containerApp([create(), 'docker start notes'], REMOVE_ALL, {}),
        'docker start app; true',
        'docker stop app; true',
      ),
    ],
    [
      'a stop that leaves its container',
      `warning rehearsal/still-running ${START}:4`,
      /container notes.*docker stop/,
      withStart(containerApp([create()], REMOVE_ALL, {}), 'docker start notes', 'docker ps'),
    ],
    [
      "an icon's port that is not published, where reading finds it too",
      'warning config/icon-port CONTROL/config.json:20',
      /39876/,
      {
        ...containerApp([`docker create --name notes -p 39877:80 ${IMAGE}`], REMOVE_ALL, {}),
        config: { ...containerApp([], [], {}).config, register: { port: [39876, 39877] } },
      },
    ],
  ])('%s', expectOnly);
});
