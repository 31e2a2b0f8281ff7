import type { Lines } from '../support/lines';
import { SEVERITIES, type Severity } from '../support/severity';
import type { Fault, Fix } from './rule';

export interface ExcerptLine {
  readonly line: number;
  /** A long line is cut to the part around the finding. */
  readonly text: string;
  /** The marked part, as offsets in `text`. */
  readonly mark?: { readonly start: number; readonly end: number };
}

export interface Finding {
  readonly rule: string;
  readonly severity: Severity;
  readonly problem: string;
  readonly advice: string;
  /** From the package's root, with forward slashes. "." is the package itself. */
  readonly file: string;
  /** These count from 1, and are absent where the finding is about a whole file. `endColumn` is one past the end. */
  readonly line?: number;
  readonly column?: number;
  readonly endLine?: number;
  readonly endColumn?: number;
  /** The finding's first line, after the one before it. */
  readonly excerpt?: readonly ExcerptLine[];
  /** The other lines that it speaks for. */
  readonly alsoOn?: readonly ExcerptLine[];
  readonly fix?: Fix;
  readonly journeys?: Fault['journeys'];
}

export const FAIL_LEVELS = [...SEVERITIES, 'never'] as const;
export type FailLevel = (typeof FAIL_LEVELS)[number];

const EXCERPT_WIDTH = 160;

function excerptOf(lines: Lines, line: number, start: number, end: number): ExcerptLine[] {
  const whole = lines.line(line);
  const skipped = whole.length > EXCERPT_WIDTH ? Math.max(0, start - EXCERPT_WIDTH / 4) : 0;
  const text = whole.slice(skipped, skipped + EXCERPT_WIDTH);
  const marked = { line, text, mark: { start: start - skipped, end: Math.min(end - skipped, text.length) } };
  return line > 1 ? [{ line: line - 1, text: lines.line(line - 1).slice(0, EXCERPT_WIDTH) }, marked] : [marked];
}

/** `lines` are those of the fault's file; without them the finding is about the whole file. */
export function toFinding(rule: string, severity: Severity, fault: Fault, lines?: Lines): Finding {
  const { at, problem, advice, fix, journeys } = fault;
  const whole = { rule, severity, problem, advice, file: at.file, fix, journeys };
  if (at.start === undefined || !lines) return whole;
  const start = lines.position(at.start);
  const end = lines.position(Math.max(at.end ?? at.start, at.start));
  const markEnd = end.line === start.line ? end.column - 1 : Infinity;
  const excerpt = excerptOf(lines, start.line, start.column - 1, markEnd);
  const alsoOn = fault.alsoAt?.flatMap(({ start: offset = 0 }) => {
    const { line, column } = lines.position(offset);
    return excerptOf(lines, line, column - 1, column)
      .slice(-1)
      .map(({ text }) => ({ line, text }));
  });
  return {
    ...(alsoOn?.length && { alsoOn }),
    line: start.line,
    column: start.column,
    endLine: end.line,
    endColumn: end.column,
    excerpt,
    ...whole,
  };
}

export function messageOf({ problem, advice }: Finding): string {
  return `${problem} ${advice}`;
}

export function fails(findings: readonly Finding[], level: FailLevel): boolean {
  return (
    level !== 'never' && findings.some(({ severity }) => SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(level))
  );
}

export function countBySeverity(findings: readonly Finding[]): Record<Severity, number> {
  const counts = { error: 0, warning: 0, notice: 0 };
  for (const { severity } of findings) counts[severity]++;
  return counts;
}

/** In the order of the files and their lines, with each finding once. */
export function inOrder(findings: readonly Finding[]): Finding[] {
  const distinct = new Map(
    findings.map((one) => [[one.rule, one.file, one.line, one.column, one.problem].join('\0'), one]),
  );
  return [...distinct.values()].sort(
    (a, b) =>
      Number(a.file > b.file) - Number(a.file < b.file) ||
      (a.line ?? 0) - (b.line ?? 0) ||
      (a.column ?? 0) - (b.column ?? 0),
  );
}
