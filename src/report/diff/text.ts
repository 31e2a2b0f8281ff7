// Two versions compared, for a terminal.
import type { FootprintItem } from '../../analysis/footprint/item';
import { changeOf, type ConfigChange, type PackageDiff, type ScriptChange } from '../../run/diff/package-diff';
import { printable } from '../../support/wording';
import { footprintLines } from '../footprint';
import type { Paint } from '../paint';
import { changeCounts, fileRows, type FileRow } from './file-rows';
import {
  isSame,
  lineCounts,
  numberedLines,
  SAME_FOOTPRINT,
  SAME_PACKAGE,
  sideNames,
  SIGNS,
  TITLES,
  valueText,
} from './parts';

function configLine({ key, old, new: now }: ConfigChange): string {
  const values = [old, now].filter((value) => value !== undefined).map(valueText);
  return printable(`${SIGNS[changeOf(old, now)]} ${key}: ${values.join(' → ')}`);
}

const fileLine = ({ change, path, detail }: FileRow): string =>
  printable(`${SIGNS[change]} ${path}${detail && ` (${detail})`}`);

function scriptLines(script: ScriptChange, paint: Paint): string[] {
  const head = printable(`${SIGNS[script.change]} ${script.path} (${lineCounts(script)})`);
  const painted = (line: string): string =>
    line.startsWith('+') ? paint('good', line) : line.startsWith('-') ? paint('error', line) : line;
  return [head, ...numberedLines(script).map((line) => `  ${painted(line)}`)];
}

export function diffText(diff: PackageDiff, paint: Paint): string {
  const { footprint, config, hooks, files } = diff;
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [[paint('strong', `${title}:`), ...lines.map((line) => `  ${line}`)].join('\n')] : [];
  const signed = (sign: string, items: readonly FootprintItem[]): string[] =>
    footprintLines(items, paint).map((line) => `${sign} ${line}`);
  const scripts = hooks.flatMap((script) => scriptLines(script, paint));
  const blocks = [
    printable(`From ${sideNames(diff).join(' to ')}`),
    ...(footprint.added.length > 0 ? [] : [isSame(diff) ? SAME_PACKAGE : SAME_FOOTPRINT]),
    ...section(TITLES.added, signed(SIGNS.added, footprint.added)),
    ...section(TITLES.removed, signed(SIGNS.removed, footprint.removed)),
    ...section(TITLES.config, config.map(configLine)),
    ...section(TITLES.hooks, scripts),
    ...section(`${TITLES.files}, ${changeCounts(files)}`, fileRows(files).map(fileLine)),
  ];
  return `${blocks.join('\n\n')}\n`;
}
