// The JSON report. Programs are written against it: add fields, but never rename or remove one.
import type { BuiltApk } from '../apk/write/write-apk';
import { messageOf, type Finding } from '../lint/finding';
import { leftOutOfAll } from '../package/staging';
import type { Mend, PackageResult } from '../run/result';

export interface JsonFinding extends Omit<Finding, 'fix' | 'problem' | 'advice'> {
  readonly message: string;
  readonly fixable: boolean;
}

export interface JsonPackage extends Pick<PackageResult, 'contents' | 'rehearsal' | 'footprint'> {
  readonly path: string;
  readonly findings: readonly JsonFinding[];
  /** How many findings the baseline holds. */
  readonly known?: number;
  /** How many findings comments and "ignore" silenced. */
  readonly suppressed: number;
  readonly fixed?: readonly Mend[];
  readonly apks?: readonly BuiltApk[];
  /** The paths that packing left out. */
  readonly leftOut?: readonly string[];
}

export function jsonFinding(finding: Finding): JsonFinding {
  const { rule, severity, file, line, column, endLine, endColumn, excerpt, alsoOn, fix } = finding;
  const message = messageOf(finding);
  return {
    rule,
    severity,
    message,
    file,
    line,
    column,
    endLine,
    endColumn,
    fixable: fix !== undefined,
    excerpt,
    alsoOn,
  };
}

export function jsonPackage(result: PackageResult): JsonPackage {
  const { path, findings, known, suppressed = 0, fixed, apks, builds, contents, rehearsal, footprint } = result;
  const leftOut = (apks ?? contents) && leftOutOfAll(builds);
  return {
    path,
    findings: findings.map(jsonFinding),
    known: known?.length,
    suppressed,
    fixed,
    apks,
    leftOut,
    contents,
    rehearsal,
    footprint,
  };
}

export function jsonReport(results: readonly PackageResult[]): string {
  return `${JSON.stringify({ packages: results.map(jsonPackage) }, null, 2)}\n`;
}
