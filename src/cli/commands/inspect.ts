import { configOf } from '../../analysis/config/document';
import { footprintOf } from '../../analysis/footprint';
import { inspectionOf, METADATA_KEYS, type Inspection } from '../../apk/inspection';
import { footprintText } from '../../report/footprint';
import { coloured, plain } from '../../report/paint';
import { openPackage } from '../../run/open';
import { byteSize, clip, count, printable } from '../../support/wording';
import { say, wantsColour } from '../output';

export interface InspectFlags {
  readonly format: 'text' | 'json';
}

function inspectionText(path: string, inspection: Inspection): string {
  const { metadata, formatVersion, ports, hooks, sizes, counts, largestFiles } = inspection;
  const rows: [label: string, lines: readonly (string | undefined)[]][] = [
    [sizes.apk === undefined ? 'Folder' : 'File', [path]],
    ['Format', [formatVersion]],
    ...METADATA_KEYS.map((key): [string, (string | undefined)[]] => [
      key.charAt(0).toUpperCase() + key.slice(1),
      [metadata[key]],
    ]),
    ['Depends', metadata.depends],
    ['Conflicts', metadata.conflicts],
    ['Ports', ports.map(({ port, protocol, key }) => `${port}${protocol ? `/${protocol}` : ''} (${key})`)],
    ['Hooks', hooks],
    ['Packed', sizes.apk === undefined ? [] : [byteSize(sizes.apk)]],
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

export async function inspect(given: string, { format }: InspectFlags): Promise<void> {
  const { path, pkg } = await openPackage(given);
  const [inspection, footprint] = [inspectionOf(pkg), await footprintOf(pkg)];
  if (!configOf(pkg)?.root)
    say(`asustor-apk: ${path} has no config.json that can be read. "asustor-apk lint" says why.`);
  process.stdout.write(
    format === 'json'
      ? `${JSON.stringify({ path, ...inspection, footprint }, null, 2)}\n`
      : `${inspectionText(path, inspection)}\n${footprintText('it', footprint, wantsColour() ? coloured : plain)}\n`,
  );
}
