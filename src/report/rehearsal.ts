// A rehearsal as a checklist, with one row a journey.
import { fails, type Finding } from '../lint/finding';
import type { ReportJourney, Step } from '../package/rehearsal-record';
import type { PackageResult, RehearsalResult } from '../run/result';
import { distinctBy, groupBy } from '../support/collections';
import { clip, count, list, printable, someOf } from '../support/wording';
import type { Paint } from './paint';

export interface ChecklistRow {
  readonly journey: ReportJourney;
  /** The worst of its steps'. "faulty": it has a warning, or an error about what its hooks did. */
  readonly outcome: Step['outcome'] | 'faulty';
  /** The steps that ran. */
  readonly steps: readonly Step[];
  /** What is to be said of the steps that did not pass. */
  readonly notes: readonly { readonly text: string; readonly output: readonly string[] }[];
}

const WORST_FIRST = ['failed', 'inconclusive', 'passed', 'skipped'] as const;
const MOST_OUTPUT_LINES = 10;
const MOST_LIBRARIES = 24;
const LONGEST_LINE = 200;

export const stepName = ({ hook, action }: Step): string => action ?? hook;

/** The name of a step among those of its journey. */
export const nameAmong = (step: Step, steps: readonly Step[]): string =>
  stepName(step) + (steps.find((one) => stepName(one) === stepName(step)) === step ? '' : ' again');

function lastOutput({ outcome, output = '' }: Step): string[] {
  const lines =
    outcome === 'failed' || outcome === 'inconclusive'
      ? output.split(/\r?\n/).filter((line) => line.trim() !== '')
      : [];
  return lines.slice(-MOST_OUTPUT_LINES).map((line) => printable(clip(line.replaceAll('\t', '    '), LONGEST_LINE)));
}

/** A reason is given once, since one edge or one failure mostly accounts for all the steps after it. */
export function checklistOf(all: readonly Step[], findings: readonly Finding[]): ChecklistRow[] {
  const faulty = new Set(findings.flatMap(({ severity, journeys = [] }) => (severity === 'notice' ? [] : journeys)));
  const worstOf = (journey: ReportJourney, steps: readonly Step[]): ChecklistRow['outcome'] => {
    const worst = WORST_FIRST.find((one) => steps.some(({ outcome }) => outcome === one)) ?? 'skipped';
    const isCutShort = steps.some(({ outcome, status }) => outcome === 'skipped' && status === undefined);
    // A cross is never shown beside an exit status of 0.
    if (worst === 'failed' && !fails(findings, 'error')) return 'faulty';
    return worst !== 'passed' ? worst : faulty.has(journey) ? 'faulty' : isCutShort ? 'skipped' : worst;
  };
  const hasNews = ({ outcome, reason }: Step): boolean =>
    outcome === 'failed' || (outcome !== 'passed' && reason !== undefined);
  const noted = new Set(
    distinctBy(all.filter(hasNews), (step) =>
      step.outcome === 'failed' ? `${stepName(step)} ${step.reason ?? ''}` : step.reason,
    ),
  );
  return [...groupBy(all, ({ journey }) => journey)].map(([journey, steps]) => ({
    journey,
    outcome: worstOf(journey, steps),
    steps: steps.filter(({ outcome }) => outcome !== 'skipped'),
    notes: steps
      .filter((step) => noted.has(step))
      .map((step) => ({
        text: printable(
          `${step.outcome === 'skipped' ? '' : `${nameAmong(step, steps)}: `}${step.reason ?? 'It failed.'}`,
        ),
        output: lastOutput(step),
      })),
  }));
}

/** Follows the package's path. */
export const circumstancesOf = ({ architecture, from, with: others }: RehearsalResult): string =>
  (architecture ? ` for ${clip(architecture)}` : '') +
  (others ? ` with ${clip(list(others, 'and'))}` : '') +
  (from ? `, upgrading from ${clip(from)}` : '');

/** The steps may have passed only thanks to these. */
export const lentText = ({ lentLibraries }: RehearsalResult): string[] =>
  lentLibraries
    ? [
        printable(
          `This machine lent the programs ${someOf(lentLibraries, MOST_LIBRARIES)}. A NAS may have other versions, or none.`,
        ),
      ]
    : [];

/** Stands beside the count of findings, which alone would read as "it works". */
export function unsettledText(results: readonly PackageResult[]): string[] {
  const isUnsettled = ({ outcome, status }: Step): boolean =>
    outcome === 'inconclusive' || (outcome === 'skipped' && status === undefined);
  const byPackage = results
    .map(({ rehearsal }) => rehearsal?.steps.filter(isUnsettled) ?? [])
    .filter((steps) => steps.length > 0);
  if (byPackage.length === 0) return [];
  const where = results.length > 1 ? ` of ${count(byPackage.length, 'package')}` : '';
  return [
    `The rehearsal did not settle ${count(byPackage.flat().length, 'step')}${where}, so it may have missed faults.`,
  ];
}

const MARKS = {
  passed: ['good', '✓'],
  failed: ['error', '✗'],
  faulty: ['warning', '!'],
  inconclusive: ['warning', '?'],
  skipped: ['faint', '-'],
} as const;

export function rehearsalText({ path, rehearsal, findings }: PackageResult, paint: Paint): string[] {
  if (!rehearsal) return [];
  const { steps, reason = 'It has no hooks.' } = rehearsal;
  if (steps.length === 0) return [printable(`Not rehearsed: ${path}. ${reason}`)];
  const rows = checklistOf(steps, findings).flatMap(({ journey, outcome, steps: ran, notes }) => {
    const [style, mark] = MARKS[outcome];
    const what = ran.map((step) => nameAmong(step, ran) + (step.outcome === 'passed' ? '' : ` (${step.outcome})`));
    return [
      `  ${paint(style, mark)} ${journey.padEnd(9)}  ${what.join(', ') || 'skipped'}`,
      ...notes.flatMap(({ text, output }) => [
        `      ${text}`,
        ...output.map((line) => `      ${paint('faint', '|')} ${line}`),
      ]),
    ];
  });
  const lent = lentText(rehearsal).map((line) => `  ${line}`);
  return [[printable(`Rehearsed ${path}${circumstancesOf(rehearsal)}:`), ...rows, ...lent].join('\n')];
}
