// The JSON report. Programs are written against it: add fields, but never rename or remove one.
import type { BuiltApk } from '../apk/write/write-apk';
import { messageOf, type Finding } from '../lint/finding';
import type { Mend, PackageResult } from '../run/result';

export interface JsonFinding extends Omit<Finding, 'fix' | 'problem' | 'advice'> {
  readonly message: string;
  readonly fixable: boolean;
}

export interface JsonPackage {
  readonly path: string;
  readonly findings: readonly JsonFinding[];
  readonly fixed?: readonly Mend[];
  readonly apks?: readonly BuiltApk[];
  /** The paths that packing left out. */
  readonly leftOut?: readonly string[];
}

function jsonFinding(finding: Finding): JsonFinding {
  const { rule, severity, file, line, column, endLine, endColumn, excerpt, fix } = finding;
  const message = messageOf(finding);
  return { rule, severity, message, file, line, column, endLine, endColumn, fixable: fix !== undefined, excerpt };
}

export function jsonPackage({ path, findings, fixed, apks, builds }: PackageResult): JsonPackage {
  return { path, findings: findings.map(jsonFinding), fixed, apks, leftOut: apks && builds[0]?.leftOut };
}

export function jsonReport(results: readonly PackageResult[]): string {
  return `${JSON.stringify({ packages: results.map(jsonPackage) }, null, 2)}\n`;
}
