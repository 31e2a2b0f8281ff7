import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { jsonReport } from '../../src/report/json';
import { readBaseline, withBaseline } from '../../src/run/baseline';
import { scratch } from '../helpers/disk';
import { finding, sourceResult } from '../helpers/results';
import { general, lint } from '../helpers/rule-tester';

const on = (text: string, line = 2, more = {}) =>
  finding({ severity: 'warning', line, excerpt: [{ line, text }], ...more });

function stored(content: string | Buffer) {
  const file = join(scratch(), 'baseline.json');
  writeFileSync(file, content);
  return file;
}

/** The lines of the findings that are still shown, for each package. */
function shown(before, now) {
  const baseline = readBaseline(
    stored(jsonReport(before)),
    now.map(({ path }) => path),
  );
  return now.map((result) => withBaseline(result, baseline).findings.map(({ line }) => line));
}

test.each([
  ['moved, indented and reworded', [on('  curl a | sh', 9, { problem: 'Other words.' })], []],
  ['changed', [on('curl b | sh', 3)], [3]],
  ['written a second time', [on('curl a | sh'), on('curl a | sh', 7)], [7]],
  ['in another file', [on('curl a | sh', 4, { file: 'CONTROL/start-stop.sh' })], [4]],
  ['found by another rule', [on('curl a | sh', 5, { rule: 'ports/reserved' })], [5]],
  ['now an error', [on('curl a | sh', 6, { severity: 'error' })], [6]],
])('a known line that is %s', (_, findings, lines) => {
  expect(shown([sourceResult([on('curl a | sh')])], [sourceResult(findings)])).toEqual([lines]);
});

test.each([
  ['a new package has nothing known', ['apps/a/apk'], ['apps/a/apk', 'apps/b/apk'], [[], [2]]],
  [
    'a report from another folder pairs by the ends of the paths',
    ['base/a', 'base/b'],
    ['head/b', 'head/c'],
    [[], [2]],
  ],
  ['one package is the other one', ['.'], ['package'], [[]]],
])('%s', (_, before, now, lines) => {
  const results = (paths) => paths.map((path) => sourceResult([on('x')], path));
  expect(shown(results(before), results(now))).toEqual(lines);
});

describe('a finding for several keys of config.json', () => {
  const withKeys = async (...keys: string[]) => {
    const all = await lint(general(Object.fromEntries([...keys, 'x-last'].map((key) => [key, 1]))));
    return all.filter(({ rule }) => rule === 'config/unknown-key');
  };
  const isShown = (before, now) => shown([sourceResult(before)], [sourceResult(now)])[0].length > 0;

  test('is new where one key is', async () => {
    expect(isShown(await withKeys('zzz'), await withKeys('zzz', 'qqq'))).toBe(true);
    expect(isShown(await withKeys('zzz', 'jjj'), await withKeys('zzz', 'qqq'))).toBe(true);
  });

  test('is known where each key is, in any order or from a finding of its own', async () => {
    const both = await withKeys('zzz', 'qqq');
    expect(isShown(both, await withKeys('qqq', 'zzz'))).toBe(false);
    expect(isShown(both, await withKeys('qqq'))).toBe(false);
    expect(isShown([...(await withKeys('zzz')), ...(await withKeys('qqq'))], both)).toBe(false);
  });

  test('is new where one placeholder is', async () => {
    const first = { name: '{{name}}' };
    expect(isShown(await lint(general(first)), await lint(general({ ...first, developer: '{{who}}' })))).toBe(true);
  });
});

test('a line of which more is concealed than in the baseline is known, and another one is not', () => {
  const before = [sourceResult([on('key = ******** tail')])];
  expect(shown(before, [sourceResult([on('key = *************')])])).toEqual([[]]);
  expect(shown(before, [sourceResult([on('pin = *************')])])).toEqual([[2]]);
});

test("a rehearsal's finding on a whole file is known once it has a line, and one of lint is not", () => {
  const before = [sourceResult([on('', 2, { excerpt: undefined })])];
  expect(shown(before, [sourceResult([on('kill $pid', 7, { journeys: ['upgrade'] })])])).toEqual([[]]);
  expect(shown(before, [sourceResult([on('kill $pid', 7)])])).toEqual([[7]]);
});

test("a report that PowerShell's > saved, in UTF-16 with CRLF, is read", () => {
  const result = sourceResult([on('x')]);
  const file = stored(Buffer.from(`\ufeff${jsonReport([result]).replaceAll('\n', '\r\n')}`, 'utf16le'));
  expect(withBaseline(result, readBaseline(file))).toMatchObject({ findings: [], known: result.findings });
});

test.each([
  ['', /is empty/],
  ['Checked 1 package', /not JSON/],
  ['null', /not a report/],
  ['{"runs": []}', /not a report/],
  ['{"packages": [{"path": "."}]}', /not a report/],
])('%j is refused, with the way to make one', (content, says) => {
  expect(() => readBaseline(stored(content))).toThrow(new RegExp(`${says.source}.*--format json`));
});
