import { examplePackage } from '../../src/lint/example';
import type { Finding } from '../../src/lint/finding';
import type { PackageResult } from '../../src/run/result';

export const AT_PORT = { line: 27, column: 14, endLine: 27, endColumn: 18 };

export function finding(changes: Partial<Finding> = {}): Finding {
  return {
    rule: 'config/syntax',
    severity: 'error',
    problem: 'It is wrong.',
    advice: 'Mend it.',
    file: 'CONTROL/config.json',
    ...changes,
  };
}

export function sourceResult(findings: Finding[], path = 'apps/notes'): PackageResult {
  return { path, findings, builds: [examplePackage({})] };
}

export function apkResult(findings: Finding[]): PackageResult {
  return { path: 'out/notes.apk', findings, builds: [examplePackage({ archive: {} })] };
}
