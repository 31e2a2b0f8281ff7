// The report for people, with a code frame under each finding.
import { posix } from 'node:path';
import { countBySeverity, type ExcerptLine, type Finding } from '../lint/finding';
import type { PackageResult } from '../run/result';
import { SEVERITIES } from '../support/severity';
import { byteSize, count, list, printable } from '../support/wording';

const STYLES = { error: '1;31', warning: '1;33', notice: '1;36', strong: '1', faint: '2', good: '32' } as const;

type Paint = (style: keyof typeof STYLES, text: string) => string;

const plain: Paint = (_, text) => text;
const coloured: Paint = (style, text) => `\u001b[${STYLES[style]}m${text}\u001b[0m`;

const shown = (source: string): string => printable(source.replaceAll('\t', '    '));

function frame(excerpt: readonly ExcerptLine[], { severity }: Finding, paint: Paint): string[] {
  const width = String(excerpt.at(-1)?.line).length;
  const gutter = (label: string): string => paint('faint', `  ${label.padStart(width)} |`);
  return excerpt.flatMap(({ line, text, mark }) => {
    const row = `${gutter(String(line))} ${shown(text)}`.trimEnd();
    if (!mark) return [row];
    const indent = ' '.repeat(shown(text.slice(0, mark.start)).length);
    const carets = '^'.repeat(Math.max(1, shown(text.slice(mark.start, mark.end)).length));
    return [row, `${gutter('')} ${indent}${paint(severity, carets)}`];
  });
}

/** `folder` is put before the file's path, so that a terminal or an editor can open it. */
export function findingText(finding: Finding, folder = '.', paint: Paint = plain): string {
  const { severity, rule, file, line, column, excerpt, fix } = finding;
  const place = printable(posix.join(folder, file)) + (line === undefined ? '' : `:${line}:${column ?? 1}`);
  const [advice = '', ...toPaste] = finding.advice.split('\n').map(printable);
  return [
    `${paint(severity, severity)}  ${rule}  ${paint('strong', place)}${fix ? paint('faint', '  (fixable)') : ''}`,
    `  ${printable(finding.problem)}`,
    ...(excerpt ? ['', ...frame(excerpt, finding, paint)] : []),
    `  ${advice}`,
    ...toPaste.map((row) => `    ${row}`),
  ].join('\n');
}

/** "1 error and 2 warnings", or "no findings". */
export function countsText(findings: readonly Finding[]): string {
  const counts = countBySeverity(findings);
  const parts = SEVERITIES.filter((severity) => counts[severity] > 0).map((severity) =>
    count(counts[severity], severity),
  );
  return list(parts, 'and') || 'no findings';
}

export function mendLines({ path, fixed = [] }: PackageResult): string[] {
  return fixed.map(({ file, line, change }) =>
    printable(`Fixed ${posix.join(path, file)}${line ? `:${line}` : ''}: ${change}`),
  );
}

const MOST_LEFT_OUT_SHOWN = 20;

function packingText({ path, apks, builds }: PackageResult, paint: Paint): string[] {
  if (!apks || builds[0]?.origin !== 'source') return [];
  if (apks.length === 0) return [`${paint('error', 'Not packed')} ${printable(path)}`];
  const { leftOut } = builds[0];
  const names = leftOut.slice(0, MOST_LEFT_OUT_SHOWN).map(printable);
  if (leftOut.length > names.length) names.push(`${leftOut.length - names.length} more`);
  return [
    ...apks.map((apk) => `${paint('good', 'Packed')} ${printable(apk.path)} (${byteSize(apk.size)})`),
    ...(names.length > 0 ? [`  Left out: ${list(names, 'and')}`] : []),
  ];
}

export function textReport(results: readonly PackageResult[], { colour = false } = {}): string {
  const paint = colour ? coloured : plain;
  const findings = results.flatMap((result) => result.findings);
  const fixable = findings.filter(({ fix }) => fix).length;
  const closing = [
    ...results.flatMap(mendLines),
    `Checked ${count(results.length, 'package')}: ${countsText(findings)}.`,
    ...(fixable > 0 ? [`"asustor-apk lint --fix" mends ${count(fixable, 'finding')}.`] : []),
    ...results.flatMap((result) => packingText(result, paint)),
  ];
  const blocks = results.flatMap((result) =>
    result.findings.map((finding) => findingText(finding, result.path, paint)),
  );
  return `${[...blocks, closing.join('\n')].join('\n\n')}\n`;
}
