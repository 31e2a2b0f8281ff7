import { expect, it } from 'vitest';
import { sarifReport } from '../../src/report/sarif';
import { apkResult, AT_PORT, finding, sourceResult } from '../helpers/results';
import { sarifFaults } from '../helpers/sarif';

const runOf = (findings) => JSON.parse(sarifReport([sourceResult(findings)])).runs[0];

it('is valid SARIF 2.1.0, with what code scanning needs', () => {
  const findings = [
    finding(AT_PORT),
    finding({ severity: 'notice', file: 'a b/ü#1%.txt' }),
    finding({ severity: 'warning', file: '.' }),
  ];
  const log = JSON.parse(sarifReport([sourceResult(findings), apkResult([finding(AT_PORT)])], ['b was not checked.']));
  expect(sarifFaults(log)).toEqual([]);

  const [{ tool, results }] = log.runs;
  const text = { text: expect.stringMatching(/\w/) };
  expect(tool.driver.rules.map(({ id }) => id)).toContain('config/syntax');
  for (const rule of tool.driver.rules)
    expect(rule).toMatchObject({ shortDescription: text, fullDescription: text, help: text });
  const places = results.map(({ level, locations: [{ physicalLocation }] }) => [
    level,
    physicalLocation.artifactLocation.uri,
    physicalLocation.region,
  ]);
  expect(places).toEqual([
    ['error', 'apps/notes/CONTROL/config.json', { startLine: 27, startColumn: 14, endLine: 27, endColumn: 18 }],
    ['error', 'out/notes.apk', { startLine: 1 }],
    ['warning', 'apps/notes/CONTROL/config.json', { startLine: 1 }],
    ['note', 'apps/notes/a%20b/%C3%BC%231%25.txt', { startLine: 1 }],
  ]);

  results[0].level = 'notice';
  expect(sarifFaults(log)).not.toEqual([]);
});

it('keeps a fingerprint when its line moves, and gives each finding its own', () => {
  const on = (line: number, text: string) => {
    const start = text.search(/\d/);
    return finding({ line, column: start + 1, excerpt: [{ line, text, mark: { start, end: start + 2 } }] });
  };
  const prints = (...findings) =>
    runOf(findings).results.map((result) => result.partialFingerprints['asustorApkFinding/v1']);
  const before = prints(on(3, '-p 80'), on(4, '-p 22'), on(5, '-p 22'));
  expect(new Set(before).size).toBe(3);
  expect(prints(on(1, '-p 21'), on(13, '  -p 80'), on(14, '-p 22'), on(15, '-p 22')).slice(1)).toEqual(before);
});

it('keeps the gravest 25,000 results, and counts the rest', () => {
  const { results, invocations } = runOf([...Array(25_002).fill(finding({ severity: 'notice' })), finding()]);
  expect([results.length, results[0].level]).toEqual([25_000, 'error']);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain('3 findings');
});
