// What the page's card shows of a package.
import { configNode } from '../../analysis/config/document';
import { footprintOf } from '../../analysis/footprint';
import { inspectionOf, type Inspection } from '../../apk/inspection';
import { controlEntry } from '../../package/control';
import { readBytes } from '../../package/entry';
import type { Package } from '../../package/package';
import type { Details } from '../report';
import { lossesOf } from './losses';

const LARGEST_ICON_BYTES = 512 * 2 ** 10;
const PNG_START = Buffer.from('\x89PNG', 'latin1');

function iconOf({ tree }: Package): string | undefined {
  const entry = controlEntry(tree, 'icon.png');
  const file = entry && tree.file(entry.path);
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

export async function detailsOf(pkg: Package, packable: boolean): Promise<Details> {
  const { metadata, ports, hooks, counts, sizes } = inspectionOf(pkg);
  const { name, version, architecture, firmware, depends } = metadata;
  const unread = unreadOf(pkg);
  return {
    origin: pkg.origin,
    packable,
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
    lost: lossesOf(pkg),
  };
}
