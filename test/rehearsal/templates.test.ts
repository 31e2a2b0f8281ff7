// What init makes, through the command.
import { readFileSync } from 'node:fs';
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
  });

  test('gives the checklist that the README shows', () => {
    expect(readFileSync('README.md', 'utf8')).toContain(`\`\`\`text\n${rehearsedTemplate('custom')}\`\`\``);
  });
});
