import { expect, test } from 'vitest';
import { markdownReport } from '../../src/report/markdown';
import { compactReport, textReport } from '../../src/report/text';
import { rendered } from '../helpers/markdown';
import { finding, sourceResult } from '../helpers/results';

const OFFLINE = 'wget needs the network.';
const steps = [
  { journey: 'install', hook: 'post-install.sh', outcome: 'passed', output: 'All is well.' },
  { journey: 'install', hook: 'start-stop.sh', action: 'start', outcome: 'passed' },
  { journey: 'install', hook: 'start-stop.sh', action: 'start', outcome: 'passed' },
  { journey: 'reboot', hook: 'start-stop.sh', action: 'stop', outcome: 'inconclusive', reason: OFFLINE },
  { journey: 'reboot', hook: 'start-stop.sh', action: 'start', outcome: 'inconclusive', reason: OFFLINE },
  {
    journey: 'upgrade',
    hook: 'pre-install.sh',
    outcome: 'failed',
    reason: 'It exited with 3.',
    output: '<b>a</b> | \u001b[2J\n',
  },
  { journey: 'uninstall', hook: 'pre-uninstall.sh', outcome: 'skipped' },
];
const results = [{ ...sourceResult([]), rehearsal: { steps } }];

test('the checklist has a row a journey, each reason once, and the output of what failed', () => {
  expect(textReport(results).split('\n')).toEqual([
    'Rehearsed apps/notes:',
    '  ✓ install    post-install.sh, start, start again',
    '  ? reboot     stop (inconclusive), start (inconclusive)',
    '      stop: wget needs the network.',
    '  ! upgrade    pre-install.sh (failed)',
    '      pre-install.sh: It exited with 3.',
    '      | <b>a</b> | \\u001b[2J',
    '  - uninstall  skipped',
    '',
    'Checked 1 package: unsettled steps.',
    'The rehearsal did not settle 3 steps, so it may have missed faults.',
    '',
  ]);
});

test('a failed step gets a cross only beside an error', () => {
  const failing = [{ ...sourceResult([finding({ severity: 'error' })]), rehearsal: { steps } }];
  expect(textReport(failing)).toContain('✗ upgrade');
});

test("in Markdown a hook's output stays text", () => {
  const [, journeys] = rendered(markdownReport(results)).tables;
  expect(journeys.map(([journey]) => journey)).toEqual(['install', 'reboot', 'upgrade', 'uninstall']);
  expect(journeys[2][2]).toContain('<b>a</b> | \\u001b[2J');
});

test('a package that was not rehearsed says why', () => {
  const rehearsal = { steps: [], reason: 'It has errors.' };
  expect(textReport([{ ...sourceResult([]), rehearsal }])).toContain('Not rehearsed: apps/notes. It has errors.');
});

test('the summary says what was not settled, and which build and version were rehearsed', () => {
  const rehearsal = { steps, architecture: 'x86-64', from: '1.1.0' };
  const both = [{ ...sourceResult([]), rehearsal }, sourceResult([])];
  expect(textReport(both)).toContain('Rehearsed apps/notes for x86-64, upgrading from 1.1.0:');
  expect(markdownReport(both)).toMatch(/did not settle 3 steps of 1 package[^]*for x86-64, upgrading from 1.1.0/);
});

test('only the package with unsettled steps loses its tick in Markdown', () => {
  const report = markdownReport([{ ...sourceResult([]), path: 'other' }, ...results]);
  expect(report).toMatch(/^## asustor-apk: unsettled steps in 2 packages/);
  expect(rendered(report).tables[0]).toEqual([
    ['apps/notes', '❔\u00a0unsettled steps'],
    ['other', '✅\u00a0no findings'],
  ]);
});

test.for([textReport, compactReport])('a runner obeys nothing in a report, and shell code stays: %o', (report) => {
  const problem = '::error::a ##[error]b\r::error::c ##[Add-Mask]d';
  const text = report([sourceResult([finding({ problem, advice: 'Write ${name##[0-9]}.' })])]);
  expect(text).not.toMatch(/^\s*::|##\[[a-z]|\r/im);
  expect(text).toContain('a ##\\[error]b');
  expect(text).toContain('${name##[0-9]}');
});
