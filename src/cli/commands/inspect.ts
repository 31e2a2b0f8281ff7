import { configOf } from '../../analysis/config/document';
import { inspectionOf, METADATA_KEYS, type Inspection } from '../../apk/inspection';
import { readApk } from '../../apk/read/read-apk';
import { NO_SETTINGS } from '../../settings/settings';
import { UserError } from '../../support/errors';
import { byteSize, clip, count, printable } from '../../support/wording';
import { say } from '../output';

export interface InspectFlags {
  readonly format: 'text' | 'json';
}

function inspectionText(path: string, inspection: Inspection): string {
  const { metadata, formatVersion, ports, hooks, sizes, counts, largestFiles } = inspection;
  const rows: [label: string, lines: readonly (string | undefined)[]][] = [
    ['File', [path]],
    ['Format', [formatVersion]],
    ...METADATA_KEYS.map((key): [string, (string | undefined)[]] => [
      key.charAt(0).toUpperCase() + key.slice(1),
      [metadata[key]],
    ]),
    ['Depends', metadata.depends],
    ['Conflicts', metadata.conflicts],
    ['Ports', ports.map(({ port, protocol, key }) => `${port}${protocol ? `/${protocol}` : ''} (${key})`)],
    ['Hooks', hooks],
    ['Packed', [byteSize(sizes.apk ?? 0)]],
    [
      'Unpacked',
      [`${byteSize(sizes.unpacked)}: CONTROL ${byteSize(sizes.control)}, payload ${byteSize(sizes.payload)}`],
    ],
    ['Holds', [`${count(counts.files, 'file')}, ${count(counts.folders, 'folder')}, ${count(counts.links, 'link')}`]],
    ['Largest files', largestFiles.map((file) => `${byteSize(file.size).padEnd(11)}${file.path}`)],
  ];
  return rows
    .flatMap(([label, lines]) =>
      lines
        .flatMap((line) => line || [])
        .map((line, index) => `${(index === 0 ? label : '').padEnd(15)}${printable(clip(line, 400))}\n`),
    )
    .join('');
}

export async function inspect(path: string, { format }: InspectFlags): Promise<void> {
  const pkg = await readApk(path, { settings: NO_SETTINGS });
  const failure = pkg.archive?.failure;
  if (failure) throw new UserError(`${path}: ${failure.problem} ${failure.advice}`);
  const inspection = inspectionOf(pkg);
  if (!configOf(pkg)?.root)
    say(`asustor-apk: ${path} has no config.json that can be read. "asustor-apk lint" says why.`);
  process.stdout.write(
    format === 'json' ? `${JSON.stringify({ path, ...inspection }, null, 2)}\n` : inspectionText(path, inspection),
  );
}
