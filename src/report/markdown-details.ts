// What a job's summary shows of a package beside its findings: its rehearsal, and what it would ship.
import type { Contents, PackageResult } from '../run/result';
import { count } from '../support/wording';
import { code, prose, tableHead, tableRow } from './markdown-text';
import { contentsTotal } from './packing';
import { checklistOf, circumstancesOf, lentText, nameAmong, type ChecklistRow } from './rehearsal';

const MARKS = { passed: '✅', failed: '❌', faulty: '⚠️', inconclusive: '❔', skipped: '➖' } as const;
const MOST_ROWS = 500;

function journeyRow({ journey, outcome, steps, notes }: ChecklistRow): string {
  const ran = steps.map(
    (step) => code(nameAmong(step, steps)) + (step.outcome === 'passed' ? '' : ` (${step.outcome})`),
  );
  const lines = [ran.join(', '), ...notes.flatMap(({ text, output }) => [prose(text), ...output.map(code)])];
  return tableRow([journey, `${MARKS[outcome]}&nbsp;${outcome}`, lines.filter(Boolean).join('<br>')]);
}

function rehearsalMarkdown({ path, rehearsal, findings }: PackageResult): string[] {
  if (!rehearsal) return [];
  const { steps, reason = 'It has no hooks.' } = rehearsal;
  const table = [tableHead(['Journey', 'Outcome', 'Steps']), ...checklistOf(steps, findings).map(journeyRow)].join(
    '\n',
  );
  return [
    `\n### Rehearsal of ${code(path)}${prose(circumstancesOf(rehearsal))}\n\n${steps.length > 0 ? table : `Not rehearsed. ${prose(reason)}`}\n`,
    ...lentText(rehearsal).map((line) => `\n${prose(line)}\n`),
  ];
}

function table(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  const rest = rows.length > MOST_ROWS ? [`\nAnd ${count(rows.length - MOST_ROWS, 'more row')} in the log.`] : [];
  return rows.length > 0
    ? `\n${[tableHead(titles), ...rows.slice(0, MOST_ROWS).map(tableRow), ...rest].join('\n')}\n`
    : '';
}

function contentsMarkdown(contents: Contents, { path }: PackageResult): string {
  const entries = contents.entries.map((entry) => [
    code(entry.path),
    entry.mode,
    `${entry.owner}:${entry.group}`,
    entry.kind === 'file' ? String(entry.size) : entry.kind,
  ]);
  const leftOut = contents.leftOut.map((left) => [code(left.path), prose(left.reason)]);
  return [
    `\n### ${code(contents.fileName ?? path)} would hold ${contentsTotal(contents)}\n`,
    table(['Entry', 'Mode', 'Owner', 'Bytes'], entries),
    table(['Left out', 'Why'], leftOut),
  ].join('');
}

/** Blocks that each stand alone, so that any can be left out at the summary's limit. */
export function detailsMarkdown(result: PackageResult): string[] {
  return [...rehearsalMarkdown(result), ...(result.contents ?? []).map((one) => contentsMarkdown(one, result))];
}
