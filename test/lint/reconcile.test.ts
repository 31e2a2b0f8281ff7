import { describe, expect, test } from 'vitest';
import { RULES } from '../../rules';
import { sh } from '../../rules/data/sample-scripts';
import { lintBuilds } from '../../src/lint/engine';
import { examplePackage } from '../../src/lint/example';
import type { Fault, Rule } from '../../src/lint/rule';
import { brief, lint } from '../helpers/rule-tester';
import { lacksSandbox, rehearsed } from '../rehearsal/support';

const HOOK = 'CONTROL/post-install.sh';
const TEXT = sh('echo one two', 'echo three');
const on = (word: string) => ({ file: HOOK, start: TEXT.indexOf(word), end: TEXT.indexOf(word) + word.length });

const rule = (id: string, severity: Rule['severity'], fault: Partial<Fault>, more: Partial<Rule> = {}): Rule => ({
  ...RULES[0],
  about: undefined,
  needs: id.startsWith('seen/') ? 'rehearsal' : 'files',
  id,
  severity,
  check: () => [{ at: on('one'), problem: `${id} is wrong.`, advice: `Mend ${id}.`, ...fault }],
  ...more,
});

function linted(rules: Rule[], ...ignored: string[]) {
  const settings = JSON.stringify({ ignore: ignored.map((id) => ({ rule: id })) });
  const files = { [HOOK]: TEXT, 'asustor-apk.json': settings };
  const ids = rules.map(({ id }) => id);
  return lintBuilds([examplePackage({ files, rehearsal: {} }, ids)], rules);
}

const shown = async (rules: Rule[], ...ignored: string[]) =>
  (await linted(rules, ...ignored)).findings.map((one) => `${one.severity} ${one.rule}`);

const port = (number: number, word = 'one') => ({ at: on(word), subject: { kind: 'port', port: number } }) as const;
const COMMAND = { at: on('two'), subject: { kind: 'command' } } as const;

describe('faults with one subject', () => {
  test('become the graver one', async () => {
    const rules = [rule('read/a', 'warning', port(8000)), rule('seen/b', 'error', port(8000, 'three'))];
    expect(await shown(rules)).toEqual(['error seen/b']);
  });

  test('at one level, become what was read, and the exact before the general', async () => {
    const general = rule('read/general', 'warning', port(8000), { isGeneral: true });
    const seen = rule('seen/b', 'warning', port(8000));
    expect(await shown([seen, general])).toEqual(['warning read/general']);
    expect(await shown([seen, general, rule('read/exact', 'warning', port(8000))])).toEqual(['warning read/exact']);
  });

  test('match by any spelling of a path', async () => {
    const at = (path: string) => ({ subject: { kind: 'path', path } }) as const;
    const rules = [rule('read/a', 'warning', at('/volume1/Notes')), rule('seen/b', 'warning', at('/share/Notes'))];
    expect(await shown(rules)).toEqual(['warning read/a']);
  });

  test('give what was seen of a command, with the cause that was read on its line', async () => {
    const { findings } = await linted([rule('read/a', 'warning', {}), rule('seen/b', 'error', COMMAND)]);
    expect(findings).toMatchObject([
      { rule: 'seen/b', severity: 'error', problem: 'seen/b is wrong. read/a is wrong.', advice: 'Mend read/a.' },
    ]);
  });

  test.each<[string, Partial<Fault>]>([
    ['the icon', { subject: { kind: 'icon' } }],
    ['a template', { subject: { kind: 'template' } }],
    ['a file', { subject: { kind: 'file' } }],
    ['a word', { subject: { kind: 'place' } }],
    ['a command', COMMAND],
  ])('about %s become one, as it is', async (_, fault) => {
    const { findings } = await linted([rule('seen/a', 'notice', fault), rule('seen/b', 'error', fault)]);
    expect(findings).toMatchObject([{ rule: 'seen/b', problem: 'seen/b is wrong.' }]);
  });

  test('stay apart where one rule gives both', async () => {
    const faults = ['one', 'three'].map((word) => ({ ...port(8000, word), problem: word, advice: '' }));
    expect(await shown([rule('read/a', 'error', {}, { check: () => faults })])).toHaveLength(2);
  });

  test('take no cause from what is suppressed', async () => {
    const { findings } = await linted([rule('read/a', 'warning', {}), rule('seen/b', 'error', COMMAND)], 'read/a');
    expect(findings).toMatchObject([{ problem: 'seen/b is wrong.' }]);
  });

  test('a file covers a command whose line is not known', async () => {
    const seen = rule('seen/b', 'error', { ...COMMAND, at: { file: HOOK } });
    expect(await shown([rule('read/a', 'error', {}, { about: 'file' }), seen])).toEqual(['error read/a']);
  });

  test("a word's fault explains the command on its line, unless it too was only seen", async () => {
    const command = rule('seen/b', 'warning', COMMAND);
    expect(await shown([rule('read/a', 'warning', {}, { about: 'place' }), command])).toEqual(['warning read/a']);
    expect(await shown([rule('seen/a', 'warning', {}), command])).toHaveLength(2);
  });

  test.each([
    ['a file covers its places', 'file', 'place'],
    ['a script that cannot run covers its commands', 'script', 'command'],
  ] as const)('%s', async (_, whole, part) => {
    const rules = [
      rule('read/a', 'error', { at: on('three') }, { about: whole }),
      rule('seen/b', 'error', {}, { about: part }),
    ];
    expect(await shown(rules)).toEqual(['error read/a']);
  });
});

test.each<[string, Partial<Fault>, Partial<Fault>]>([
  ['two paths', { subject: { kind: 'path', path: '/a' } }, { subject: { kind: 'path', path: '/b' } }],
  ['two files', { subject: { kind: 'file' } }, { at: { file: 'bin/notesd' }, subject: { kind: 'file' } }],
  ['a script, and a command of another', { at: { file: 'bin/notesd' }, subject: { kind: 'script' } }, COMMAND],
  ['a port, and the command on its line', port(8000), COMMAND],
  ['two ports', port(8000), port(8001)],
  ['two words of a line', { subject: { kind: 'place' } }, { at: on('two'), subject: { kind: 'place' } }],
  ['an error elsewhere, and a command', { at: on('three'), severity: 'error' }, COMMAND],
  ['a mode, and the command on its line', { subject: { kind: 'mode', path: '/share/Notes' } }, COMMAND],
  ['a notice, and the command on its line', { severity: 'notice' }, COMMAND],
  ['one place, with no subject', {}, {}],
])('faults stay apart: %s', async (_, read, seen) => {
  expect(await shown([rule('read/a', 'warning', read), rule('seen/b', 'warning', seen)])).toHaveLength(2);
});

describe('a suppressed fault', () => {
  test('hides its equal, and is counted once', async () => {
    const rules = [rule('read/a', 'error', port(8000)), rule('seen/b', 'error', port(8000))];
    expect(await linted(rules, 'read/a')).toMatchObject({ findings: [], suppressed: 1 });
    expect(await linted(rules, 'read/a', 'seen/b')).toMatchObject({ findings: [], suppressed: 1 });
    expect(await linted(rules)).toMatchObject({ suppressed: 0 });
  });

  test('hides no graver one', async () => {
    const rules = [rule('read/a', 'warning', port(8000)), rule('seen/b', 'error', port(8000))];
    expect(await shown(rules, 'read/a')).toEqual(['error seen/b']);
  });

  test('of the rehearsal hides nothing that reading finds', async () => {
    const rules = [rule('read/a', 'warning', port(8000)), rule('seen/b', 'error', port(8000))];
    expect(await shown(rules, 'seen/b')).toEqual(['warning read/a']);
  });

  test('hides no command that fails elsewhere, in its script or not', async () => {
    const rules = [
      rule('read/a', 'error', { at: on('three') }, { about: 'script' }),
      rule('seen/b', 'warning', COMMAND),
    ];
    expect(await shown(rules, 'read/a')).toEqual(['warning seen/b']);
  });

  test('hides a warning of the command on its line, and no error', async () => {
    const read = rule('read/a', 'error', {});
    expect(await shown([read, rule('seen/b', 'warning', COMMAND)], 'read/a')).toEqual([]);
    expect(await shown([read, rule('seen/b', 'error', COMMAND)], 'read/a')).toEqual(['error seen/b']);
  });
});

test('a run after the rehearsal takes over what was read', async () => {
  let runs = 0;
  const read = rule('read/a', 'warning', {}, { check: () => [{ at: on('one'), problem: `${++runs}`, advice: '' }] });
  const pkg = examplePackage({ files: { [HOOK]: TEXT } });
  const first = await lintBuilds([pkg], [read]);
  const rehearsed = examplePackage({ files: { [HOOK]: TEXT }, rehearsal: {} });
  const second = await lintBuilds([rehearsed], [read, rule('seen/b', 'error', port(8000))], undefined, first.read);
  expect(second.findings.map((one) => one.rule)).toEqual(['read/a', 'seen/b']);
  expect(runs).toBe(1);
});

describe.skipIf(await lacksSandbox()).concurrent('in a real rehearsal', { timeout: 120_000 }, () => {
  test('a port that reading warns of, and that the app is seen to take, is one error', async () => {
    const example = {
      config: { 'adm-desktop': null, register: { port: null } },
      files: {
        'bin/notesd': sh('exec httpd -f -p "$(expr "$2" + 0)" -h /tmp'),
        'CONTROL/start-stop.sh': sh(
          'case "$1" in',
          '  start) pidof httpd || /usr/local/AppCentral/notes/bin/notesd --port 8000 >/dev/null 2>&1 & ;;',
          '  stop) killall httpd ;;',
          'esac',
        ),
      },
    };
    expect((await lint(example)).map(brief)).toEqual(['warning ports/reserved CONTROL/start-stop.sh:3']);
    const { findings } = await rehearsed(example);
    expect(findings.map(brief)).toEqual(['error ports/observed-reserved CONTROL/start-stop.sh:3']);
  });

  test('a suppressed error in another hook does not hide an install that fails', async () => {
    const files = {
      'CONTROL/pre-snapshot-restore.sh': sh('# asustor-apk-disable-next-line scripts/bashism', 'declare -a kept'),
      [HOOK]: sh('[ "$(expr 1 + 1)" = 3 ] || exit 7'),
    };
    expect((await rehearsed({ files })).findings.map(brief)).toEqual([`error rehearsal/hook-fails ${HOOK}:2`]);
  });
});
