// The guard on what stays the same. The folder of a release holds what that release itself gave: never edit it.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { RULE_IDS } from '../../rules/ids';
import { createProgram } from '../../src/cli/program';
import { job } from '../action/support/runner';
import { cli, PROJECT } from '../helpers/cli';
import { scratch } from '../helpers/disk';
import { serviceForTest } from '../service/support';
import { APK, jsonIn, layOut } from './calls';
import { actionLines, commandLines, fieldsOf, routeLines } from './surface';

const RELEASE = join(import.meta.dirname, '1.0.0');
const surface = JSON.parse(readFileSync(join(RELEASE, 'surface.json'), 'utf8'));

const lost = (released: string[], now: readonly string[]) => released.filter((line) => !now.includes(line));
const run = (command: string, cwd = layOut(RELEASE, scratch())) => cli(command.split(' '), { cwd });
const packageOf = (command: string) => JSON.parse(run(`${command} --format json`).stdout).packages[0];

describe('what was written for 1.0.0 keeps working', () => {
  test('commands and flags', () => expect(lost(surface.flags, commandLines(createProgram()))).toEqual([]));

  test('rule ids', () => expect(lost(surface.rules, RULE_IDS)).toEqual([]));

  test.each(Object.entries(surface.commands))('the exit status and JSON fields of %s', (command, released) => {
    const { status, stdout } = run(command);
    expect(lost(released, [`exit ${status}`, ...fieldsOf(jsonIn(stdout))])).toEqual([]);
  });

  test("the action's inputs, defaults and outputs", () =>
    expect(lost(surface.action, actionLines(PROJECT))).toEqual([]));

  test('the action sets every output', async () => {
    const { status, outputs } = await (await job()).run({ 'apkg-dir': 'package' });
    const set = Object.keys(outputs).flatMap((name) => (outputs[name] === '' ? [] : `output ${name}`));
    expect(status).toBe(0);
    expect(
      lost(
        surface.action.filter((line) => line.startsWith('output')),
        set,
      ),
    ).toEqual([]);
  });

  test('routes, and the fields of their answers', async () => {
    const { url } = await serviceForTest();
    const source = execFileSync('tar', ['cz', 'source'], { cwd: RELEASE });
    expect(lost(surface.routes, routeLines(await (await fetch(`${url}/openapi.json`)).json()))).toEqual([]);
    for (const [request, released] of Object.entries(surface.requests)) {
      const [method, path] = request.split(' ');
      const answer = await fetch(url + path, { method, body: method === 'POST' ? source : undefined });
      const now = [`${answer.status} ${answer.headers.get('content-type')}`, ...fieldsOf(jsonIn(await answer.text()))];
      expect(lost(released, now), request).toEqual([]);
    }
  });
});

describe('what was stored with 1.0.0 opens whole', () => {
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
    const cwd = layOut(RELEASE, scratch());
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
    expect(known).toBe(2);
    expect(findings.filter(({ line, file }) => line && file.endsWith('.sh'))).toEqual([]);
  });
});
