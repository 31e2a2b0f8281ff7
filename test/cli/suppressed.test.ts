import { expect, test } from 'vitest';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { SILENCING } from '../helpers/silencing';

const lint = (example, ...flags) => cli(['lint', writePackage(scratch(), example), ...flags]);
const COUNT = 'silence 2 findings';

test.each([
  ['text', 'stdout'],
  ['markdown', 'stdout'],
  ['sarif', 'stdout'],
  ['compact', 'stderr'],
  ['github', 'stderr'],
])('the format %s counts what a comment and an ignore silenced, on %s', (format, stream) => {
  const ran = lint(SILENCING, '--format', format, '--quiet');
  expect([ran.status, ran[stream]]).toEqual([0, expect.stringContaining(COUNT)]);
  expect(ran.stdout).not.toContain('CONTROL/post-install.sh');
});

test('a report with nothing silenced says nothing of it', () => {
  expect(lint({}).stdout).toBe('Checked 1 package: no findings.\n');
});

test('JSON counts them, and --no-suppress shows them, fails on them, and calls no suppression idle', () => {
  const packageOf = ({ stdout }) => JSON.parse(stdout).packages[0];
  expect(packageOf(lint(SILENCING, '--format', 'json'))).toMatchObject({ findings: [], suppressed: 2 });
  const shown = lint(SILENCING, '--format', 'json', '--no-suppress', '--fail-on', 'warning');
  expect([shown.status, packageOf(shown)]).toMatchObject([
    1,
    { findings: [{ rule: 'scripts/piped-download' }, { rule: 'payload/broken-link' }], suppressed: 0 },
  ]);
});
