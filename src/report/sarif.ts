// SARIF 2.1.0, as GitHub's code scanning reads it.
import { createHash } from 'node:crypto';
import type { Log, Notification, ReportingDescriptor, Result } from 'sarif';
import { version } from '../../package.json';
import { RULES } from '../../rules';
import { inOrder } from '../lint/finding';
import type { Rule } from '../lint/rule';
import type { PackageResult } from '../run/result';
import { groupOf } from '../settings/selectors';
import { count } from '../support/wording';
import { gravestFirst, locate, locatedMessage, type Located } from './location';
import { uriPath } from './markdown-text';
import { unsettledText } from './rehearsal';
import { suppressedIn, suppressedText } from './text';

const MOST_RESULTS = 25_000;
const LEVELS = { error: 'error', warning: 'warning', notice: 'note' } as const;

function descriptor({ id, severity, summary, why, authority }: Rule): ReportingDescriptor {
  return {
    id,
    shortDescription: { text: summary },
    fullDescription: { text: why },
    help: { text: `${why}\n\nAuthority: ${authority}\n\nFor examples, run "asustor-apk rules ${id}".` },
    defaultConfiguration: { level: LEVELS[severity] },
    properties: { tags: [groupOf(id)] },
  };
}

/** What a finding is about, less what an edit elsewhere in the file would change: its line, its indent, any count. */
function identityText({ finding, path }: Located): string {
  const marked = finding.excerpt?.at(-1);
  const subject = marked
    ? [marked.text.trim(), marked.text.slice(marked.mark?.start, marked.mark?.end)]
    : [finding.problem.replace(/\d+/g, '')];
  return JSON.stringify([finding.rule, path, finding.file, ...subject]);
}

/** Returns a function that gives each finding a fingerprint, and numbers those that are alike. */
function fingerprinter(): (located: Located) => string {
  const seen = new Map<string, number>();
  return (located) => {
    const hash = createHash('sha256').update(identityText(located)).digest('hex').slice(0, 32);
    const ordinal = (seen.get(hash) ?? 0) + 1;
    seen.set(hash, ordinal);
    return `${hash}:${ordinal}`;
  };
}

/** SARIF reads [text](target) in a message as a link. */
const withoutLinks = (text: string): string => text.replaceAll('](', '] (');

/** The result as it was before a baseline was applied. */
export function withKnown(result: PackageResult): PackageResult {
  return result.known
    ? { ...result, findings: inOrder([...result.findings, ...result.known]), known: undefined }
    : result;
}

function resultOf(located: Located, fingerprint: string, baselineState: Result['baselineState']): Result {
  const { finding, path, region } = located;
  const physicalLocation = {
    artifactLocation: { uri: uriPath(path) },
    // Code scanning wants a line even where the finding is about a whole file.
    region: region
      ? { startLine: region.line, startColumn: region.column, endLine: region.endLine, endColumn: region.endColumn }
      : { startLine: 1 },
  };
  return {
    ruleId: finding.rule,
    level: LEVELS[finding.severity],
    message: { text: withoutLinks(locatedMessage(located)) },
    baselineState,
    locations: [{ physicalLocation }],
    // For other tools. Code scanning reads only primaryLocationLineHash, which upload-sarif adds itself.
    partialFingerprints: { 'asustorApkFinding/v1': fingerprint },
  };
}

/** `failures` say why a package could not be checked, so that its silence is not taken for a clean result. */
export function sarifReport(results: readonly PackageResult[], failures: readonly string[] = []): string {
  // Code scanning would close the alert of a known finding as fixed if it were left out.
  const findings = gravestFirst(locate(results.map(withKnown)));
  const known = results.some((result) => result.known) ? new Set(results.flatMap((result) => result.known)) : undefined;
  const stateOf = ({ finding }: Located): Result['baselineState'] =>
    known && (known.has(finding) ? 'unchanged' : 'new');
  const fingerprintOf = fingerprinter();
  const notifications = failures.map((text): Notification => ({
    level: 'error',
    message: { text: withoutLinks(text) },
  }));
  if (findings.length > MOST_RESULTS) {
    const text = `Left out ${count(findings.length - MOST_RESULTS, 'finding')} past code scanning's limit.`;
    notifications.push({ level: 'warning', message: { text } });
  }
  for (const text of unsettledText(results)) notifications.push({ level: 'warning', message: { text } });
  // As results they would become alerts, so they are only counted.
  for (const text of suppressedText(results)) notifications.push({ level: 'note', message: { text } });
  const log: Log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'asustor-apk', semanticVersion: version, rules: RULES.map(descriptor) } },
        invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: notifications }],
        properties: { suppressed: suppressedIn(results) },
        columnKind: 'utf16CodeUnits',
        results: findings
          .slice(0, MOST_RESULTS)
          .map((located) => resultOf(located, fingerprintOf(located), stateOf(located))),
      },
    ],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}
