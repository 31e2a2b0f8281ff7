// The guard on what stays the same. The folder of a release holds what that release itself gave: never edit it.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { RULE_IDS } from '../../rules/ids';
import { createProgram } from '../../src/cli/program';
import { job } from '../action/support/runner';
import { cli, PROJECT } from '../helpers/cli';
import { scratch } from '../helpers/disk';
import { lacksSandbox } from '../rehearsal/support';
import { serviceForTest } from '../service/support';
import { APK, DRY_RUN, jsonIn, layOut } from './calls';
import { actionLines, commandLines, fieldsOf, routeLines } from './surface';

const RELEASES = ['1.0.0', '1.1.0'];

const lost = (released: string[], now: readonly string[]) => released.filter((line) => !now.includes(line));

function opened(version: string) {
  const release = join(import.meta.dirname, version);
  const stored = (name: string) => JSON.parse(readFileSync(join(release, name), 'utf8'));
  const run = (command: string, cwd = layOut(release, scratch())) => cli(command.split(' '), { cwd });
  const packageOf = (command: string) => JSON.parse(run(`${command} --format json`).stdout).packages[0];
  return { release, stored, run, packageOf };
}

const noSandbox = await lacksSandbox();

describe.each(RELEASES)('what was written for %s keeps working', (version) => {
  const { release, stored, run } = opened(version);
  const surface = stored('surface.json');

  test('commands and flags', () => expect(lost(surface.flags, commandLines(createProgram()))).toEqual([]));

  test('rule ids', () => expect(lost(surface.rules, RULE_IDS)).toEqual([]));

  test.for(Object.entries(surface.commands))(
    'the exit status and JSON fields of %s',
    ([command, released], { skip }) => {
      skip(noSandbox && command.startsWith('rehearse'));
      const { status, stdout } = run(command);
      expect(lost(released, [`exit ${status}`, ...fieldsOf(jsonIn(stdout))])).toEqual([]);
    },
  );

  test("the action's inputs, defaults and outputs", () =>
    expect(lost(surface.action, actionLines(PROJECT))).toEqual([]));

  // The addresses are set only for a release, which test/action/ covers.
  test('the action sets every other output', async () => {
    const { status, outputs } = await (await job()).run({ 'apkg-dir': 'package' });
    const set = Object.keys(outputs).flatMap((name) => (outputs[name] === '' ? [] : `output ${name}`));
    expect(status).toBe(0);
    expect(
      lost(
        surface.action.filter((line) => line.startsWith('output') && !line.endsWith('-url')),
        set,
      ),
    ).toEqual([]);
  });

  test('routes, and the fields of their answers', async () => {
    const { url } = await serviceForTest();
    const source = execFileSync('tar', ['cz', 'source'], { cwd: release });
    expect(lost(surface.routes, routeLines(await (await fetch(`${url}/openapi.json`)).json()))).toEqual([]);
    for (const [request, released] of Object.entries(surface.requests)) {
      const [method, path] = request.split(' ');
      const answer = await fetch(url + path, { method, body: method === 'POST' ? source : undefined });
      const now = [`${answer.status} ${answer.headers.get('content-type')}`, ...fieldsOf(jsonIn(await answer.text()))];
      expect(lost(released, now), request).toEqual([]);
    }
  });
});

describe.each(RELEASES)('what was stored with %s opens whole', (version) => {
  const { release, stored, run, packageOf } = opened(version);

  test('every key of its settings has the same effect on findings', () => {
    const { findings } = packageOf('lint source --config settings.json');
    const found = findings.map(({ severity, rule }) => `${severity} ${rule}`);
    expect(found).toEqual(expect.arrayContaining(['error ports/reserved', 'notice scripts/piped-download']));
    expect(found.filter((one) => / (paths\/outside-home|settings\/)/.test(one))).toEqual([]);
  });

  test('and on what is packed', () => {
    const [{ entries }] = packageOf('pack source --config settings.json --fail-on never --dry-run').contents;
    expect(entries.map(({ path }) => path).filter((path) => path.startsWith('docs/'))).toEqual(['docs/manual.txt']);
    expect(entries.find(({ path }) => path === 'data/welcome.txt')).toMatchObject({
      mode: '766',
      owner: 'admin',
      group: 'administrators',
    });
  });

  test('its .apk unpacks to the files that went in', () => {
    const cwd = layOut(release, scratch());
    const filesIn = (folder: string) =>
      readdirSync(folder, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile() && entry.name !== 'plans.txt')
        .map(({ parentPath, name }) => [
          join(parentPath, name).slice(folder.length),
          readFileSync(join(parentPath, name), 'hex'),
        ])
        .sort();
    expect(run(`extract ${APK}`, cwd).status).toBe(0);
    expect(filesIn(join(cwd, 'Notes_1.2.0_any'))).toEqual(filesIn(join(cwd, 'source')));
  });

  test('its report serves as a baseline', () => {
    const { findings, known } = packageOf('lint source --baseline report.json');
    expect(known).toBe(stored('report.json').packages[0].findings.length);
    expect(findings.filter(({ line, file }) => line && file.endsWith('.sh'))).toEqual([]);
  });
});

describe('what came with 1.1.0', () => {
  const { release, stored, run, packageOf } = opened('1.1.0');

  test('its settings pack the same entries for each architecture', () => {
    const { contents } = packageOf(DRY_RUN);
    expect(contents.map(({ entries }) => entries)).toMatchObject(stored('contents.json'));
  });

  test('its comments and settings silence what they did', () => {
    const rules = packageOf('lint source --config settings.json').findings.map(({ rule }) => rule);
    expect(rules.filter((rule) => /^permissions|system-change/.test(rule))).toEqual([]);
  });

  test('its baseline holds whatever the messages say', () => {
    const cwd = layOut(release, scratch());
    const report = stored('report.json');
    for (const finding of report.packages[0].findings) finding.message = 'Other words.';
    writeFileSync(join(cwd, 'report.json'), JSON.stringify(report));
    expect(run('lint source --baseline report.json --fail-on warning', cwd).status).toBe(0);
    expect(run('lint source --fail-on warning', cwd).status).toBe(1);
  });
});
