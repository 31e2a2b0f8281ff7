// What the page's card shows of a package.
import { configNode } from '../../analysis/config/document';
import { footprintOf } from '../../analysis/footprint';
import { inspectionOf, type Inspection } from '../../apk/inspection';
import type { Finding } from '../../lint/finding';
import { controlFile } from '../../package/control';
import { readBytes } from '../../package/entry';
import type { Package } from '../../package/package';
import { jsonFinding, jsonPackage } from '../../report/json';
import { checkPackage } from '../../run/check';
import { planApks } from '../../run/plan';
import type { PackageResult } from '../../run/result';
import type { Details, ReportedPackage } from '../report';
import { lossesOf } from './losses';

const LARGEST_ICON_BYTES = 512 * 2 ** 10;
const PNG_START = Buffer.from('\x89PNG', 'latin1');

function iconOf({ tree }: Package): string | undefined {
  const file = controlFile(tree, 'icon.png');
  if (!file || file.size > LARGEST_ICON_BYTES || !readBytes(file, 0, 4).equals(PNG_START)) return undefined;
  return `data:image/png;base64,${readBytes(file).toString('base64')}`;
}

/** The desktop icon names a registered port again, without its protocol. */
function portNames(ports: Inspection['ports']): string[] {
  const withProtocol = new Set(ports.filter(({ protocol }) => protocol).map(({ port }) => port));
  const shown = ports.filter(({ port, protocol }) => protocol ?? !withProtocol.has(port));
  return [...new Set(shown.map(({ port, protocol }) => (protocol ? `${port}/${protocol}` : String(port))))];
}

function unreadOf(pkg: Package): Details['unread'] {
  if (pkg.archive?.failure) return 'archive';
  return configNode(pkg) ? undefined : 'config';
}

async function silencedIn({ path, findings, suppressed }: PackageResult, pkg: Package): Promise<Details['silenced']> {
  if (pkg.origin !== 'apk' || !suppressed) return undefined;
  const keyOf = ({ rule, file, line, column }: Finding): string => [rule, file, line, column].join('\0');
  const shown = new Set(findings.map(keyOf));
  const all = (await checkPackage(path, pkg, { showsSuppressed: true })).findings;
  return all.filter((finding) => !shown.has(keyOf(finding))).map(jsonFinding);
}

async function detailsOf(result: PackageResult, pkg: Package): Promise<Details> {
  const { metadata, ports, hooks, counts, sizes } = inspectionOf(pkg);
  const { name, version, architecture, firmware, depends } = metadata;
  const unread = unreadOf(pkg);
  return {
    origin: pkg.origin,
    packable: planApks([result], 'error').length > 0,
    unread,
    package: metadata.package,
    name,
    version,
    architecture,
    firmware,
    icon: iconOf(pkg),
    ports: portNames(ports),
    hooks,
    depends,
    files: counts.files,
    bytes: sizes.unpacked,
    footprint: unread ? undefined : await footprintOf(pkg),
    silenced: await silencedIn(result, pkg),
    lost: lossesOf(pkg),
  };
}

export async function described(result: PackageResult): Promise<ReportedPackage> {
  const [build] = result.builds;
  return { ...jsonPackage(result), details: build && (await detailsOf(result, build)) };
}
