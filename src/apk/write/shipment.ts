// What goes into the two tar files of an .apk: each entry's name, content, owner and mode.
import { applyEdits, modify } from 'jsonc-parser';
import { ROOT, type Account } from '../../adm/accounts';
import { CONFIG, CONTROL } from '../../adm/layout';
import { configOf } from '../../analysis/config/document';
import { controlEntry, controlFolder, isControlScript } from '../../package/control';
import { memoryFile, readBytes, type Entry, type FileEntry } from '../../package/entry';
import { shippedMode } from '../../package/modes';
import type { Package } from '../../package/package';
import { member } from '../../support/json/node';
import { parseJson } from '../../support/json/parse';
import { PARSED_FILE_BYTES } from '../../support/limits';
import { isWithin } from '../../support/paths';
import { decode, encodePlain } from '../../support/text';

export interface ShippedEntry {
  /** From the root of its tar file; "" is that root. */
  readonly name: string;
  readonly content: Entry;
  readonly mode: number;
  readonly owner: Account;
  readonly group: Account;
}

export interface Shipment {
  readonly control: readonly ShippedEntry[];
  readonly payload: readonly ShippedEntry[];
}

const TOP: ShippedEntry = {
  name: '',
  content: { kind: 'folder', path: '', mode: 0o755 },
  mode: 0o755,
  owner: ROOT,
  group: ROOT,
};
const SHOWN_TEXT = /^([^/]*\.txt|licen[cs]e(\.md)?)$/i;

function withGeneral(text: string, key: string, value: string | undefined): string {
  const general = member(parseJson(text).root, 'general');
  if (value === undefined || general?.type !== 'object') return text;
  // Of two members with one key the later counts, and modify() would change the earlier.
  const old = member(general, key);
  if (old) return text.slice(0, old.start) + JSON.stringify(value) + text.slice(old.end);
  const section = text.slice(general.start, general.end);
  return (
    text.slice(0, general.start) + applyEdits(section, modify(section, [key], value, {})) + text.slice(general.end)
  );
}

function stampedConfig(pkg: Package, entry: Entry): Entry {
  const saved = configOf(pkg)?.source.saved;
  if (saved === undefined) return entry;
  const { version, architecture } = pkg.stamp;
  return memoryFile(
    entry.path,
    Buffer.from(withGeneral(withGeneral(saved, 'version', version), 'architecture', architecture)),
  );
}

function asPlainText(file: FileEntry, lineEnds: 'LF' | 'as saved'): FileEntry {
  if (file.size > PARSED_FILE_BYTES) return file;
  const { text, saved, encoding } = decode(readBytes(file));
  // A script may carry an archive after its last line.
  if (saved.includes('\0')) return file;
  return memoryFile(file.path, encodePlain(lineEnds === 'LF' ? text : saved, encoding), file.mode);
}

function controlContent(pkg: Package, entry: Entry, name: string): Entry {
  if (entry === controlEntry(pkg.tree, CONFIG)) return stampedConfig(pkg, entry);
  if (entry.kind !== 'file') return entry;
  if (isControlScript(pkg.tree, entry.path)) return asPlainText(entry, 'LF');
  return SHOWN_TEXT.test(name) ? asPlainText(entry, 'as saved') : entry;
}

function inControl(pkg: Package, entry: Entry, folder: string): ShippedEntry {
  const name = entry.path.slice(folder.length + 1);
  const content = controlContent(pkg, entry, name);
  return { name, content, mode: shippedMode(pkg, entry), owner: ROOT, group: ROOT };
}

function inPayload(pkg: Package, entry: Entry): ShippedEntry {
  const given = pkg.settings.attributesOf(entry.path);
  const { owner = ROOT, group = ROOT } = given;
  return { name: entry.path, content: entry, mode: shippedMode(pkg, entry, given), owner, group };
}

export function shipmentOf(pkg: Package): Shipment {
  const folder = controlFolder(pkg.tree) ?? CONTROL;
  const [control, payload] = [[TOP], [TOP]];
  for (const entry of pkg.tree.entries) {
    if (!isWithin(entry.path, folder)) payload.push(inPayload(pkg, entry));
    else if (entry.path !== folder) control.push(inControl(pkg, entry, folder));
  }
  return { control, payload };
}
