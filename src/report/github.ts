// Findings as the workflow commands that a GitHub runner turns into annotations.
import type { PackageResult } from '../run/result';
import type { Severity } from '../support/severity';
import { clip, printable } from '../support/wording';
import { locate, locatedMessage, type Located, type Region } from './location';
import { withoutCommandMarks } from './log-commands';

const LONGEST_MESSAGE = 4096;

type Properties = Readonly<Record<string, string | number | undefined>>;

/** Text that the runner only prints. For it, a CR ends a line too. */
export const inert = (text: string): string => withoutCommandMarks(text.split('\n').map(printable).join('\n'));

const escaped = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);

export function workflowCommand(level: Severity, message: string, properties: Properties = {}): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}=${escaped(String(value), /[%\r\n:,]/g)}`],
  );
  const head = pairs.length > 0 ? `${level} ${pairs.join(',')}` : level;
  return `::${head}::${escaped(clip(inert(message), LONGEST_MESSAGE), /[%\n]/g)}`;
}

/** GitHub takes columns only within one line, and counts the last one in. */
export function columnsOf(region: Region | undefined): { readonly first?: number; readonly last?: number } {
  if (!region || region.endLine !== region.line) return {};
  return { first: region.column, last: Math.max(region.column, region.endColumn - 1) };
}

export function annotationCommand(located: Located, message = locatedMessage(located)): string {
  const { finding, path, region } = located;
  const { first, last } = columnsOf(region);
  return workflowCommand(finding.severity, message, {
    title: finding.rule,
    file: path === '.' ? undefined : path,
    line: region?.line,
    endLine: region?.endLine,
    col: first,
    endColumn: last,
  });
}

export function githubReport(results: readonly PackageResult[]): string {
  return locate(results)
    .map((located) => {
      // The log shows a message without its file and line.
      const place = printable(located.path) + (located.region ? `:${located.region.line}` : '');
      return `${annotationCommand(located, `${place}: ${locatedMessage(located)}`)}\n`;
    })
    .join('');
}
