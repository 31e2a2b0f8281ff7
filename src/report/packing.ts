// What was packed, or would be, and why not.
import { identityOf } from '../analysis/config/identity';
import { countBySeverity } from '../lint/finding';
import { leftOutOfAll } from '../package/staging';
import type { Contents, ListedEntry, PackageResult } from '../run/result';
import { SEVERITIES } from '../support/severity';
import { byteSize, count, list, printable } from '../support/wording';
import type { Paint } from './paint';

const MOST_LEFT_OUT_SHOWN = 20;

/** Completes "Not packed: …". */
export function whyNotPacked({ findings, builds }: PackageResult): string {
  const counts = countBySeverity(findings);
  const gravest = SEVERITIES.find((severity) => counts[severity] > 0);
  const hasIdentity = builds.every((build) => identityOf(build));
  if (gravest && (gravest === 'error' || hasIdentity)) {
    return `it has ${count(counts[gravest], gravest)}${gravest === 'error' ? '' : `, and fail-on refuses a ${gravest}`}`;
  }
  return hasIdentity ? 'packing failed' : 'it has no usable name, version or architecture';
}

export function packingLines(result: PackageResult, paint: Paint): string[] {
  const { path, apks, builds } = result;
  if (!apks || builds[0]?.origin !== 'source') return [];
  if (apks.length === 0) return [`${paint('error', 'Not packed')} ${printable(path)}: ${whyNotPacked(result)}.`];
  const leftOut = leftOutOfAll(builds);
  const names = leftOut.slice(0, MOST_LEFT_OUT_SHOWN).map(printable);
  if (leftOut.length > names.length) names.push(`${leftOut.length - names.length} more`);
  return [
    ...apks.map((apk) => `${paint('good', 'Packed')} ${printable(apk.path)} (${byteSize(apk.size)})`),
    ...(names.length > 0 ? [`  Left out: ${list(names, 'and')}`] : []),
  ];
}

/** "12 files, 3.4 KiB unpacked". */
export function contentsTotal({ entries }: Contents): string {
  const files = entries.filter(({ kind }) => kind === 'file');
  return `${count(files.length, 'file')}, ${byteSize(files.reduce((total, { size }) => total + size, 0))} unpacked`;
}

function entryLines(entries: readonly ListedEntry[]): string[] {
  const rows = entries.map(({ path, kind, mode, owner, group, size, target, source }) => ({
    mode,
    owners: `${owner}:${group}`,
    size: kind === 'file' ? String(size) : '-',
    name: printable(
      (kind === 'folder' ? `${path}/` : target === undefined ? path : `${path} -> ${target}`) +
        (source === undefined ? '' : ` (from ${source})`),
    ),
  }));
  const widthOf = (key: 'owners' | 'size'): number => rows.reduce((most, row) => Math.max(most, row[key].length), 0);
  const [ownersWidth, sizeWidth] = [widthOf('owners'), widthOf('size')];
  return rows.map(
    ({ mode, owners, size, name }) => `  ${mode}  ${owners.padEnd(ownersWidth)}  ${size.padStart(sizeWidth)}  ${name}`,
  );
}

/** One block for each build of a dry run. */
export function contentsText({ path, contents = [] }: PackageResult): string[] {
  return contents.map((one) =>
    [
      `${printable(one.fileName ?? path)} would hold ${contentsTotal(one)}:`,
      ...entryLines(one.entries),
      ...(one.leftOut.length > 0 ? ['Left out:'] : []),
      ...one.leftOut.map((left) => printable(`  ${left.path}: ${left.reason}`)),
    ].join('\n'),
  );
}
