// Where a finding is in the repository, which is how GitHub names a place.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { configOf } from '../analysis/config/document';
import { messageOf, type Finding } from '../lint/finding';
import type { PackageResult } from '../run/result';
import { between, leadsOut } from '../support/disk-paths';
import { isWithin } from '../support/paths';
import { SEVERITIES } from '../support/severity';
import { printable } from '../support/wording';

export interface Region {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  /** One past the end. */
  readonly endColumn: number;
}

export interface Located {
  readonly finding: Finding;
  readonly result: PackageResult;
  /** A file or folder of the repository, with forward slashes. */
  readonly path: string;
  readonly region?: Region;
  /** Where `path` is an .apk: the finding's file and line in it. */
  readonly inside?: string;
}

/** The workspace, or the folder in it that the repository was checked out to. Away from a runner, where the user stands. */
export function repositoryRoot(path: string): string {
  const given = process.env.GITHUB_WORKSPACE;
  // A relative path starts from a folder whose links are resolved, as /var is on macOS.
  const spellings = given && existsSync(given) ? [given, realpathSync(given)] : [];
  const workspace = spellings.find((folder) => !leadsOut(between(folder, path)));
  if (workspace === undefined) return '.';
  const parts = between(workspace, path).split('/');
  const folders = [workspace, ...parts.map((_, index) => join(workspace, ...parts.slice(0, index + 1)))];
  const checkouts = folders.filter((folder) => existsSync(join(folder, '.git')));
  // One checkout may lie in another. A submodule, whose .git is a file, is part of the one around it.
  return checkouts.findLast((folder) => statSync(join(folder, '.git')).isDirectory()) ?? checkouts[0] ?? workspace;
}

export function placeInPackage({ file, line }: Pick<Finding, 'file' | 'line'>): string {
  return line === undefined ? file : `${file}:${line}`;
}

function regionOf({ line, column = 1, endLine, endColumn }: Finding): Region | undefined {
  return line === undefined ? undefined : { line, column, endLine: endLine ?? line, endColumn: endColumn ?? column };
}

function locateIn(result: PackageResult): Located[] {
  const base = between(repositoryRoot(result.path), resolve(result.path)) || '.';
  const [build] = result.builds;
  const isArchive = build?.origin === 'apk';
  return result.findings.map((finding) => {
    const { file } = finding;
    if (isArchive && !isWithin(file, '..')) {
      return { finding, result, path: base, inside: file === '.' ? undefined : placeInPackage(finding) };
    }
    // GitHub shows a finding only on a file, so config.json stands for the package as a whole.
    const shownOn = (file === '.' && build && configOf(build)?.path) || file;
    return { finding, result, path: posix.join(base, shownOn), region: regionOf(finding) };
  });
}

export function locate(results: readonly PackageResult[]): Located[] {
  return results.flatMap(locateIn);
}

export function gravestFirst(findings: readonly Located[]): Located[] {
  return SEVERITIES.flatMap((severity) => findings.filter(({ finding }) => finding.severity === severity));
}

/** The message to show at `path`. Its only control characters are the breaks before the lines to paste. */
export function locatedMessage({ finding, inside }: Located): string {
  const problem = printable(inside === undefined ? finding.problem : `${inside}: ${finding.problem}`);
  return messageOf({ ...finding, problem, advice: finding.advice.split('\n').map(printable).join('\n') });
}
