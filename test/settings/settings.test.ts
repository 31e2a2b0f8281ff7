import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { postInstall, withDocker } from '../../rules/data/sample-scripts';
import type { Example } from '../../src/lint/rule';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { both, files, lint, register } from '../helpers/rule-tester';

const TAKES_8000 = register({ port: [39876, 8000] });
const settings = (content: object) => files({ 'asustor-apk.json': JSON.stringify(content, null, 2) });
const found = async (...examples: Example[]) =>
  (await lint(both(...examples))).map(({ severity, rule }) => `${severity} ${rule}`);

describe('rules', () => {
  test.each([
    [{ ports: 'off' }, []],
    [{ 'ports/reserved': 'notice' }, ['notice ports/reserved']],
    [{ 'ports/reserved': 'warning', ports: 'off' }, ['warning ports/reserved']],
    [{ paths: 'off' }, ['error ports/reserved']],
  ])('%j', async (rules, expected) => {
    expect(await found(TAKES_8000, settings({ rules }))).toEqual(expected);
  });
});

describe('ignore', () => {
  test.each([
    [undefined, []],
    [['CONTROL/config.json'], []],
    [['CONTROL'], []],
    [['./CONTROL/*.json'], []],
    [['CONTROL/*.sh'], ['error ports/reserved', 'notice settings/suppression']],
    [
      ['**', '!CONTROL/config.json'],
      ['error ports/reserved', 'notice settings/suppression'],
    ],
  ])('with the files %j', async (globs, expected) => {
    const ignore = [{ rule: 'ports', files: globs, reason: 'Replaces the web interface' }];
    expect(await found(TAKES_8000, settings({ ignore }))).toEqual(expected);
  });
});

test('what is excluded is not judged', async () => {
  const broken = files({ 'docs/a': { link: 'nothing' } });
  expect(await found(broken)).toEqual(['warning payload/broken-link']);
  expect(await found(broken, settings({ exclude: ['docs/**'] }))).toEqual([]);
});

test('reserved-ports adds to the table, by protocol', async () => {
  const [finding] = await lint(settings({ 'reserved-ports': [{ port: 39876, service: 'our VPN' }] }));
  expect(finding).toMatchObject({ rule: 'ports/reserved', problem: expect.stringContaining('our VPN') });
  const tcp = register({ port: ['T39876'] });
  expect(await found(tcp, settings({ 'reserved-ports': [{ port: 39876, protocol: 'udp' }] }))).toEqual([]);
});

describe('a comment', () => {
  const comment = (rules: string) => `# asustor-apk-disable-next-line ${rules} -- it must`;

  test('covers the next command alone', async () => {
    const findings = await lint(postInstall(comment('scripts/piped-download'), '', 'curl a | sh', 'curl b | sh'));
    expect(findings.map(({ line }) => line)).toEqual([5]);
  });

  test('covers a command to its last line, for several rules', async () => {
    const lines = ['docker run -d \\', '  -p 80:80 \\', '  -v /:/host notes'];
    expect(await found(withDocker(postInstall(...lines)))).toHaveLength(2);
    expect(await found(withDocker(postInstall(comment('ports, paths/system-mount'), ...lines)))).toEqual([]);
  });

  test.each([
    ['ports', 'notice', /suppresses no finding/],
    ['port/reserved', 'warning', /ports\/reserved/],
    ['', 'warning', /names no rule/],
  ])('for %j, before a sound line, is reported', async (rules, severity, says) => {
    const [finding, ...others] = await lint(postInstall(comment(rules), 'echo a'));
    expect(others).toEqual([]);
    expect(finding).toMatchObject({ rule: 'settings/suppression', severity, line: 2 });
    expect(finding.problem + finding.advice).toMatch(says);
  });
});

describe('the command', () => {
  test.each([
    ['{\n"rule": {}}', /:2:1: "rule" is not a setting. Did you mean "rules"\?/],
    ['{"rules": {\n"ports/reserve": "off"}}', /:2:1: .*ports\/reserved/],
    ['{"rules": {"ports":\n"warn"}}', /:2:1: .*"warning"/],
    ['{"exclude":\n"docs"}', /:2:1: exclude must be/],
    ['{"files": [{"match": "a",\n"mode": "999"}]}', /:2:9: .*mode/],
    ['{"ignore": [\n{"reason": "a"}]}', /:2:1: .*"rule"/],
    ['{"exclude": [],\n"exclude": []}', /given twice/],
    ['{"exclude": [\n"a",]}', /:2:4: .*comma/],
    ['', /:1:1: /],
  ])('refuses the settings %j', (text, says) => {
    const cwd = writePackage(scratch(), files({ 'asustor-apk.json': text }));
    const { status, stdout, stderr } = cli(['lint'], { cwd });
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(/^asustor-apk: asustor-apk\.json:.*\n$/);
    expect(stderr).toMatch(says);
  });

  test("looks for settings up to the repository's root, and no further", () => {
    const cwd = scratch();
    writePackage(join(cwd, 'repository/apps/notes'), TAKES_8000);
    const off = Buffer.from('\ufeff{"rules": {"ports": "off"}}\r\n', 'utf16le');
    mkdirSync(join(cwd, 'repository/.git'));
    writeFileSync(join(cwd, 'asustor-apk.json'), off);
    expect(cli(['lint', 'repository'], { cwd }).status).toBe(1);
    expect(cli(['lint', 'repository', '--config', 'asustor-apk.json'], { cwd }).status).toBe(0);
    writeFileSync(join(cwd, 'repository/asustor-apk.json'), off);
    expect(cli(['lint', 'repository'], { cwd }).status).toBe(0);
  });

  test('does not call an ignore idle that another package needs', () => {
    const cwd = scratch();
    writePackage(join(cwd, 'a'), TAKES_8000);
    writePackage(join(cwd, 'b'));
    writeFileSync(
      join(cwd, 'asustor-apk.json'),
      '{"ignore": [{"rule": "ports", "files": ["a/**"], "reason": "It must"}]}',
    );
    expect(cli(['lint', '--fail-on', 'notice'], { cwd }).status).toBe(0);
  });
});
