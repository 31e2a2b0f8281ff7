// The shell rules, judged by a real BusyBox. Every script that is run here is this file's own.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { postInstall } from '../../rules/data/sample-scripts';
import { CONSTRUCTS } from '../../src/adm/ash-constructs';
import { PROJECT } from '../helpers/cli';
import { scratch } from '../helpers/disk';
import { files, lint } from '../helpers/rule-tester';
import { lacks } from '../helpers/tools';

const ash = (...args: string[]) =>
  spawnSync('busybox', ['ash', ...args], { cwd: scratch(), encoding: 'utf8', input: '' });
const ashReads = (script: string) => ash('-n', '-c', script).status === 0;

async function rulesFor(script: string) {
  const findings = await lint(files({ 'CONTROL/post-install.sh': script }));
  return findings.filter(({ severity }) => severity === 'error').map(({ rule }) => rule);
}

const SOUND = [
  'case $1 in (a) echo "$(case b in b) echo c;; esac)" ;; esac',
  'greet() echo hello',
  'greet() ( echo hello )',
  'echo "${name:-it\'s}"',
  '[[ -n "$1" -a -n "$2" ]]',
  'cat <<END | cat <<-MORE\na\nEND\n\tb\n\tMORE',
  'echo `echo \\`echo a\\``',
  'for name do echo "$name"; done',
  'if true; then echo a; fi # fi',
  'echo done esac fi then',
  'echo a \\\n  b &&\n\n  echo c',
  'x=$(( (1 + 2) * 3 )) y=${#x} z=${x%%[0-9]*}',
  'time() { :; }',
  'while :; do break; done 2>&1 <&-',
  '! { echo a; } > /dev/null',
];

/** Each script with one word, or one sign, taken out. */
function brokenCopies(script: string) {
  return [...script.matchAll(/\b(if|then|fi|do|done|case|in|esac)\b|;;|[{}()"'|]/g)].map(
    ({ 0: token, index }) => script.slice(0, index) + script.slice(index + token.length),
  );
}

describe.skipIf(lacks('busybox'))('against busybox ash', () => {
  test.each(SOUND)('both read %j', async (line) => {
    expect(ashReads(line)).toBe(true);
    expect(await rulesFor(`#!/bin/sh\n${line}\nexit 0\n`)).toEqual([]);
  });

  test.each(['hello-daemon', 'hello-docker'])(
    'both refuse the same broken copies of the start-stop.sh of %s',
    async (app) => {
      const copies = brokenCopies(readFileSync(join(PROJECT, 'examples', app, 'CONTROL/start-stop.sh'), 'utf8'));
      const verdicts = [];
      for (const copy of copies) {
        const isRefused = (await rulesFor(copy)).some((rule) => ['scripts/syntax', 'scripts/bashism'].includes(rule));
        verdicts.push({ copy, isRefused, isRead: ashReads(copy) });
      }
      expect(verdicts.filter(({ isRead }) => !isRead).length).toBeGreaterThan(20);
      expect(verdicts.filter(({ isRefused, isRead }) => isRefused === isRead)).toEqual([]);
    },
  );

  // Later versions of BusyBox than ADM's learned these.
  const LEARNED = ['process substitution', 'the operator =~', 'a trap on ERR, DEBUG or RETURN'];
  const failing = CONSTRUCTS.filter(({ name, trouble }) => /unreadable|fails/.test(trouble) && !LEARNED.includes(name));

  test.each(failing)('$name is $trouble there', ({ sample, trouble }) => {
    expect(ashReads(sample)).toBe(trouble === 'fails');
    expect(ash('-c', sample).status).not.toBe(0);
  });

  test.each(CONSTRUCTS.filter(({ trouble }) => trouble === 'new'))('$name works there', ({ sample }) => {
    expect(ash('-c', sample)).toMatchObject({ status: 0, stderr: '' });
  });

  test.each([
    ['echo {a,b}', '{a,b}\n'],
    ['printf -v x %s a > /dev/null; echo "$x"', '\n'],
    ['echo "$EUID$BASH_SOURCE"', '\n'],
  ])('%s gives another result than in bash', (line, output) => {
    expect(ash('-c', line).stdout).toBe(output);
  });
});

test.each(CONSTRUCTS)('the sample of $name is found as that', async ({ sample, trouble, advice }) => {
  const findings = await lint({ ...postInstall(sample, 'exit 0'), config: { general: { firmware: '2.6' } } });
  expect(findings.filter(({ rule }) => /bashism|wrong-result|syntax/.test(rule))).toMatchObject([
    {
      rule: trouble === 'wrong' ? 'scripts/wrong-result' : 'scripts/bashism',
      severity: /wrong|new/.test(trouble) ? 'warning' : 'error',
      advice: expect.stringContaining(advice),
      line: 2,
    },
  ]);
});
