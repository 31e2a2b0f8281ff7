// What init makes, through the command.
import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { APP_TYPES } from '../../src/scaffold/app-types';
import { cli } from '../helpers/cli';
import { scratch } from '../helpers/disk';
import { lacks } from '../helpers/tools';
import { lacksSandbox } from './support';

function rehearsedTemplate(type: string, ...flags: string[]) {
  const cwd = scratch();
  cli(['init', 'notes', '--type', type], { cwd });
  return cli(['rehearse', 'notes', ...flags], { cwd }).stdout;
}

describe.skipIf(await lacksSandbox())("init's package", () => {
  test.for(APP_TYPES)('of type %s passes every step', (type, { skip }) => {
    skip(type === 'docker' && lacks('docker'));
    const [{ findings, rehearsal }] = JSON.parse(rehearsedTemplate(type, '--format', 'json')).packages;
    expect(findings).toEqual([]);
    expect(new Set(rehearsal.steps.map(({ outcome }) => outcome))).toEqual(new Set(['passed']));
    expect(rehearsal.steps.filter(({ output }) => output?.includes('/proc/'))).toEqual([]);
  });

  test('fails once its install exits with 1', () => {
    const cwd = scratch();
    cli(['init', 'notes', '--type', 'webserver'], { cwd });
    appendFileSync(join(cwd, 'notes/CONTROL/post-install.sh'), 'exit 1\n');
    const { status, stdout } = cli(['rehearse', 'notes', '--format', 'compact'], { cwd });
    expect([status, stdout]).toEqual([1, expect.stringMatching(/post-install\.sh:.*: error: .*hook-fails/)]);
  });

  test('has a check that finds an upgrade which drops the data', () => {
    const cwd = scratch();
    cli(['init', 'notes', '--type', 'webserver'], { cwd });
    rmSync(join(cwd, 'notes/CONTROL/pre-install.sh'));
    const { status, stdout } = cli(['rehearse', 'notes', '--format', 'compact'], { cwd });
    expect([status, stdout]).toEqual([1, expect.stringMatching(/test\/check.sh:8.*after the upgrade.*check-fails/)]);
  });

  test('gives the checklist that the README shows', () => {
    const [checklist] = rehearsedTemplate('custom').split('\n\n');
    expect(readFileSync('README.md', 'utf8')).toContain(`\`\`\`text\n${checklist}\n\`\`\``);
  });
});
