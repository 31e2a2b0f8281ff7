// The report for people, with a code frame under each finding.
import { posix } from 'node:path';
import { countBySeverity, messageOf, type ExcerptLine, type Finding } from '../lint/finding';
import type { PackageResult } from '../run/result';
import { groupBy } from '../support/collections';
import { SEVERITIES } from '../support/severity';
import { count, list, printable } from '../support/wording';
import { footprintText } from './footprint';
import { withoutCommands } from './log-commands';
import { contentsText, packingLines } from './packing';
import { coloured, plain, type Paint } from './paint';
import { rehearsalText, unsettledText } from './rehearsal';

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
function placeText({ file, line, column }: Finding, folder: string): string {
  return printable(posix.join(folder, file)) + (line === undefined ? '' : `:${line}:${column ?? 1}`);
}

export function findingText(finding: Finding, folder = '.', paint: Paint = plain): string {
  const { severity, rule, excerpt, fix } = finding;
  const place = placeText(finding, folder);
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

/** The counts of what was found. A rehearsal that left steps unchecked never reads as "no findings". */
export function outcomeText(results: readonly PackageResult[]): string {
  const findings = results.flatMap((result) => result.findings);
  return findings.length === 0 && unsettledText(results).length > 0 ? 'unsettled steps' : countsText(findings);
}

export function mendLines({ path, fixed = [] }: PackageResult): string[] {
  return fixed.map(({ file, line, change }) =>
    printable(`Fixed ${posix.join(path, file)}${line ? `:${line}` : ''}: ${change}`),
  );
}

export function knownText(results: readonly PackageResult[]): string[] {
  const known = results.flatMap((result) => result.known ?? []);
  return known.length > 0 ? [`Not shown: the baseline holds ${countsText(known)}.`] : [];
}

export const suppressedIn = (results: readonly PackageResult[]): number =>
  results.reduce((sum, { suppressed = 0 }) => sum + suppressed, 0);

export function suppressedText(results: readonly PackageResult[]): string[] {
  const total = suppressedIn(results);
  if (total === 0) return [];
  const them = total === 1 ? 'it' : 'them';
  return [`Not shown: comments or "ignore" silence ${count(total, 'finding')}. "--no-suppress" shows ${them}.`];
}

/** A report with more findings than this no longer fits a screen or two. */
const MOST_WITHOUT_COUNTS = 10;

function countsByRule(findings: readonly Finding[], paint: Paint): string[] {
  if (findings.length <= MOST_WITHOUT_COUNTS) return [];
  const rank = ({ severity }: Finding): number => SEVERITIES.indexOf(severity);
  const groups = [...groupBy(findings, ({ severity, rule }) => `${severity} ${rule}`).values()];
  const rows = groups
    .sort((a, b) => rank(a[0]) - rank(b[0]) || b.length - a.length)
    .map(
      ({ 0: { severity, rule }, length }) =>
        `${String(length).padStart(5)}  ${paint(severity, severity.padEnd(7))}  ${rule}`,
    );
  return [['By rule:', ...rows].join('\n')];
}

export interface TextOptions {
  readonly colour?: boolean;
  /** Shows errors alone. The closing line still counts all. */
  readonly quiet?: boolean;
}

export function errorsAlone(result: PackageResult): PackageResult {
  return { ...result, findings: result.findings.filter(({ severity }) => severity === 'error') };
}

export function textReport(results: readonly PackageResult[], { colour, quiet }: TextOptions = {}): string {
  const paint = colour ? coloured : plain;
  const shownResults = quiet ? results.map(errorsAlone) : results;
  const shownFindings = shownResults.flatMap((result) => result.findings);
  const fixable = shownFindings.filter(({ fix }) => fix).length;
  const closing = [
    ...results.flatMap(mendLines),
    `Checked ${count(results.length, 'package')}: ${outcomeText(results)}.`,
    ...unsettledText(results),
    ...knownText(results),
    ...suppressedText(results),
    ...(fixable > 0 ? [`"asustor-apk lint --fix" mends ${count(fixable, 'finding')}.`] : []),
    ...results.flatMap((result) => packingLines(result, paint)),
  ];
  const blocks = [
    ...shownResults.flatMap(({ findings, path }) => findings.map((finding) => findingText(finding, path, paint))),
    ...results.flatMap((result) => [
      ...rehearsalText(result, paint),
      ...(result.footprint && !quiet ? [footprintText(result.path, result.footprint, paint)] : []),
      ...contentsText(result),
    ]),
    ...countsByRule(shownFindings, paint),
  ];
  return withoutCommands(`${[...blocks, closing.join('\n')].join('\n\n')}\n`);
}

/** One line a finding, in the form of a compiler's, which editors and grep read. */
export function compactReport(results: readonly PackageResult[]): string {
  const lines = results.flatMap(({ findings, path }) =>
    findings.map((finding) => {
      const message = printable(messageOf(finding).replaceAll('\n', '  '));
      return `${placeText(finding, path)}: ${finding.severity}: ${message} [${finding.rule}]\n`;
    }),
  );
  return withoutCommands(lines.join(''));
}
