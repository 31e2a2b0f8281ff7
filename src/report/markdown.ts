// The report as GitHub's Markdown: a table of the packages, then a table of each one's findings.
import { basename } from 'node:path';
import type { FootprintItem } from '../analysis/footprint/item';
import type { BuiltApk } from '../apk/write/write-apk';
import type { PackageResult } from '../run/result';
import { SEVERITIES } from '../support/severity';
import { byteSize, clip, count } from '../support/wording';
import { footprintMarkdown } from './footprint-markdown';
import { gravestFirst, locate, placeInPackage, type Located } from './location';
import { detailsMarkdown } from './markdown-details';
import { code, link, prose, tableHead, tableRow } from './markdown-text';
import { whyNotPacked } from './packing';
import { unsettledText } from './rehearsal';
import { knownText, outcomeText, suppressedText } from './text';

export interface ReleaseLink {
  readonly tag: string;
  readonly url: string;
  readonly isDraft: boolean;
}

export interface MarkdownOptions {
  /** By default, what a job's summary may hold. */
  readonly mostBytes?: number;
  /** What went wrong beside the findings, such as a package that could not be read. */
  readonly failures?: readonly string[];
  readonly release?: ReleaseLink;
  readonly downloadUrl?: (apk: BuiltApk) => string | undefined;
  readonly sourceUrl?: (located: Located) => string | undefined;
  readonly itemUrl?: (result: PackageResult, item: FootprintItem) => string | undefined;
  readonly ruleUrl?: (ruleId: string) => string | undefined;
}

export const SUMMARY_BYTES = 2 ** 20;
/** Kept free for titles, and for the lines that count what was cut. */
const RESERVED_BYTES = 300;
const LONGEST_TEXT = 2000;
const MARKS = { error: '❌', warning: '⚠️', notice: 'ℹ️', unsettled: '❔', clean: '✅' } as const;

/** As many of the lines as fit, then a count of the rest. */
function fitted(lines: readonly string[], mostBytes: number, noun: string): string {
  let left = mostBytes;
  const kept = lines.filter((line) => (left -= Buffer.byteLength(line) + 1) >= 0);
  const rest = lines.length - kept.length;
  return [...kept, ...(rest > 0 ? ['', `And ${count(rest, `more ${noun}`)}.`] : [])].join('\n');
}

function gradeOf(result: PackageResult): keyof typeof MARKS {
  const gravest = SEVERITIES.find((level) => result.findings.some(({ severity }) => severity === level));
  return gravest ?? (unsettledText([result]).length > 0 ? 'unsettled' : 'clean');
}

function packageRow(result: PackageResult, { downloadUrl }: MarkdownOptions): string {
  const { path, suppressed, apks, builds } = result;
  const files = apks?.map((apk) => `${link(code(basename(apk.path)), downloadUrl?.(apk))} (${byteSize(apk.size)})`);
  const unbuilt = builds[0]?.origin === 'source' ? `Not packed: ${whyNotPacked(result)}` : '';
  return tableRow([
    code(path),
    `${MARKS[gradeOf(result)]}&nbsp;${outcomeText([result])}${suppressed ? ` (${suppressed} silenced)` : ''}`,
    ...(files ? [files.join('<br>') || unbuilt] : []),
  ]);
}

function releaseLine({ tag, url, isDraft }: ReleaseLink): string {
  return `The files are attached to the ${isDraft ? 'draft ' : ''}release ${link(code(tag), url)}.`;
}

/** The counts, the failures and the files. The packages with the gravest findings come first. */
export function markdownOverview(results: readonly PackageResult[], options: MarkdownOptions = {}): string {
  const { mostBytes = SUMMARY_BYTES, failures = [], release } = options;
  const closing = [
    ...unsettledText(results),
    ...knownText(results),
    ...suppressedText(results),
    ...(release ? [releaseLine(release)] : []),
  ];
  const room = mostBytes - RESERVED_BYTES - Buffer.byteLength(closing.join());
  const alerts = failures.map((failure) => `- ${MARKS.error} ${prose(clip(failure, LONGEST_TEXT))}`);
  const titles = ['Package', 'Findings', ...(results.some(({ apks }) => apks) ? ['Files'] : [])];
  const ranked = [...SEVERITIES, 'unsettled', 'clean'].flatMap((grade) =>
    results.filter((result) => gradeOf(result) === grade),
  );
  const rows = ranked.map((result) => packageRow(result, options));
  const blocks = [
    `## asustor-apk: ${results.length > 0 ? `${outcomeText(results)} in ${count(results.length, 'package')}` : 'nothing was checked'}`,
    ...(alerts.length > 0 ? [fitted(alerts, room / 4, 'failure')] : []),
    ...(rows.length > 0 ? [`${tableHead(titles)}\n${fitted(rows, (room * 3) / 4, 'package')}`] : []),
    ...closing,
  ];
  return `${blocks.join('\n\n')}\n`;
}

function findingRow(located: Located, { sourceUrl, ruleUrl }: MarkdownOptions): string {
  const { finding } = located;
  const [advice = '', ...toPaste] = clip(finding.advice, LONGEST_TEXT).split('\n');
  const message = [prose(clip(finding.problem, LONGEST_TEXT)), prose(advice), ...toPaste.filter(Boolean).map(code)];
  return tableRow([
    `${MARKS[finding.severity]}&nbsp;${finding.severity}`,
    link(code(finding.rule), ruleUrl?.(finding.rule)),
    [link(code(placeInPackage(finding)), sourceUrl?.(located)), ...message].join('<br>'),
  ]);
}

/** Past the limit, the mildest findings are cut. */
export function markdownReport(results: readonly PackageResult[], options: MarkdownOptions = {}): string {
  const { mostBytes = SUMMARY_BYTES } = options;
  const overview = markdownOverview(results, { ...options, mostBytes: mostBytes / 2 });
  const findings = gravestFirst(locate(results));
  const tables = new Map<PackageResult, string>();
  let left = mostBytes - Buffer.byteLength(overview) - RESERVED_BYTES;
  let rest = findings.length;
  for (const located of findings) {
    const { result } = located;
    const head = tables.has(result) ? '' : `\n### ${code(result.path)}\n\n${tableHead(['Level', 'Rule', 'Finding'])}\n`;
    const addition = `${head}${findingRow(located, options)}\n`;
    left -= Buffer.byteLength(addition);
    if (left < 0) break;
    tables.set(result, (tables.get(result) ?? '') + addition);
    rest--;
  }
  const footprint = (result: PackageResult): string[] =>
    result.footprint
      ? [footprintMarkdown(result.path, result.footprint, (item) => options.itemUrl?.(result, item))]
      : [];
  const details = results
    .flatMap((result) => [...footprint(result), ...detailsMarkdown(result)])
    .filter((block) => (left -= Buffer.byteLength(block)) >= 0);
  const isCut = rest > 0 || left < 0;
  const cut = `\nCut at GitHub's size limit${rest > 0 ? `: ${count(rest, 'more finding')}` : ''}. The text report lists them all.\n`;
  return [overview, ...tables.values(), ...details, isCut ? cut : ''].join('');
}
