// What the command's reports say of a rehearsal that was not settled.
import { describe, expect, test } from 'vitest';
import { cli } from '../helpers/cli';
import { scratch, writePackage } from '../helpers/disk';
import { lacksSandbox } from './support';

const HOOK = [
  '#!/bin/sh',
  String.raw`printf '##[error]a\n::error::b\nc\r::error::d\n'`,
  'wget -q -O /tmp/a https://files.invalid/a || exit 1',
  '',
].join('\n');

function rehearse(level: string, ...flags: string[]) {
  const settings = JSON.stringify({ rules: { 'rehearsal/unsettled': level } });
  const files = { 'CONTROL/post-install.sh': HOOK, 'asustor-apk.json': settings };
  return cli(['rehearse', writePackage(scratch(), { files }), ...flags]);
}

describe.skipIf(await lacksSandbox())('an unsettled step', () => {
  test.for([
    ['text', 'stdout', 'did not settle'],
    ['markdown', 'stdout', 'did not settle'],
    ['sarif', 'stdout', 'did not settle'],
    ['json', 'stdout', '"outcome": "inconclusive"'],
    ['compact', 'stderr', 'did not settle'],
    ['github', 'stderr', 'did not settle'],
  ])('shows in the format %s, on %s, though its rule is off', ([format, stream, text]) => {
    const ran = rehearse('off', '--format', format);
    expect([ran.status, ran[stream]]).toEqual([0, expect.stringContaining(text)]);
    expect(ran.stdout).not.toMatch(/no findings/i);
  });

  test.for(['compact', 'github'])('is a line of the format %s', (format) => {
    expect(rehearse('notice', '--format', format).stdout).toMatch(/^(?=.*rehearsal\/unsettled).*went unchecked/);
  });

  test('shows its output, as text that a runner does not obey', () => {
    const { stdout } = rehearse('notice');
    expect(stdout).toContain(['| ##\\[error]a', '| ::error::b', '| c\\u000d::error::d'].join('\n      '));
    expect(stdout).not.toMatch(/^\s*::|##\[|\r/m);
  });
});
