import fc from 'fast-check';
import { expect, it } from 'vitest';
import { markdownReport } from '../../src/report/markdown';
import { printable } from '../../src/support/wording';
import { rendered } from '../helpers/markdown';
import { AT_PORT, finding, sourceResult } from '../helpers/results';

const OUR_TAGS = ['h2', 'h3', 'ul', 'li', 'table', 'thead', 'tbody', 'tr', 'th', 'td', 'code', 'br'];
const PIECES = [
  '|',
  '\\',
  '`',
  '*',
  '_',
  '~',
  '<img src=x>',
  '</code>',
  '<!--',
  '[a](b)',
  '![',
  '&lt;',
  '&#64;',
  '@octocat',
  '#12',
];
const hostile = fc.string({
  unit: fc.constantFrom(
    ...PIECES,
    'https://example.org',
    'www.example.org',
    'a@example.org',
    '\n',
    '\r',
    ' ',
    'a',
    '$',
  ),
});

it('has a table of the packages, and one of findings, each with the gravest first', () => {
  const findings = [
    finding({ severity: 'warning', file: 'bin' }),
    finding({ ...AT_PORT, advice: 'Add:\nchmod 766 "$DIR"' }),
  ];
  const packed = { ...sourceResult([], 'apps/other'), apks: [{ path: 'out/other_1_any.apk', size: 2048, sha256: '' }] };
  const report = markdownReport([packed, { ...sourceResult(findings), apks: [] }], {
    downloadUrl: () => 'https://example.org/1',
  });
  const { tables, links, html } = rendered(report);
  expect(tables).toEqual([
    [
      ['apps/notes', '❌\u00a01 error and 1 warning', 'Not packed: it has 1 error'],
      ['apps/other', '✅\u00a0no findings', 'other_1_any.apk (2 KiB)'],
    ],
    [
      [expect.stringContaining('error'), 'config/syntax', 'CONTROL/config.json:27It is wrong.Add:chmod 766 "$DIR"'],
      [expect.stringContaining('warning'), 'config/syntax', 'binIt is wrong.Mend it.'],
    ],
  ]);
  expect(links).toEqual(['https://example.org/1']);
  expect(html).toContain('Add:<br><code>chmod');
});

it("keeps a package's text as text", () => {
  const property = fc.property(hostile, (middle) => {
    const text = `x ${middle} x`;
    const report = markdownReport([sourceResult([finding({ file: text, problem: text, advice: '' })], text)], {
      failures: [text],
    });
    const { tags, tables, textOutsideCode } = rendered(report);
    expect(OUR_TAGS).toEqual(expect.arrayContaining([...tags]));
    expect(textOutsideCode).not.toMatch(/@\w|#\d/);
    const [[[path]], [[, , placeAndProblem]]] = tables;
    expect([path, placeAndProblem.replaceAll('\u200b', '')]).toEqual([printable(text), printable(text).repeat(2)]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("is cut at GitHub's limit, mildest first, with a count of the rest", () => {
  const notices = Array(5000).fill(finding({ severity: 'notice', problem: 'é'.repeat(200) }));
  const report = markdownReport([sourceResult(notices), sourceResult([finding({ problem: 'The gravest.' })], 'last')]);
  expect(Buffer.byteLength(report)).toBeLessThanOrEqual(2 ** 20);
  expect(report).toContain('The gravest.');
  const shown = report.match(/`config\/syntax`/g)!.length;
  expect(shown).toBeGreaterThan(2000);
  expect(report).toContain(`${(5001 - shown).toLocaleString('en-US')} more findings`);
});

it('cuts the packages and the failures too', () => {
  const report = markdownReport(Array(500).fill(sourceResult([])), {
    mostBytes: 4000,
    failures: Array(500).fill('It failed.'),
  });
  expect(Buffer.byteLength(report)).toBeLessThanOrEqual(4000);
  expect(report).toMatch(/\d+ more failures[^]*\d+ more packages/);
});
