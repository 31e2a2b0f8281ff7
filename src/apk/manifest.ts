// Every entry that ships, with a digest in place of its content.
import { createHash } from 'node:crypto';
import { ADMIN, ADMINISTRATORS, ROOT, USERS, type Account } from '../adm/accounts';
import { CONTROL } from '../adm/layout';
import type { ArchiveFacts, EntryFacts } from '../package/archive-facts';
import { readInto, withReader, type Entry, type FileEntry } from '../package/entry';
import type { Package } from '../package/package';
import { childOf } from '../support/paths';
import { DATA_MEMBER } from './format';
import { shipmentOf } from './write/shipment';

export interface ManifestEntry {
  /** "unsafe" is an entry that would land outside the package or over its CONTROL. Only its name is known. */
  readonly kind: EntryFacts['kind'] | 'unsafe';
  readonly mode?: number;
  /** USER:GROUP. */
  readonly owner?: string;
  readonly target?: string;
  readonly size?: number;
  readonly digest?: string;
}

/** By the path from the package's root. An .apk need not list the folders that its files imply. */
export type Manifest = ReadonlyMap<string, ManifestEntry>;

const BLOCK = Buffer.allocUnsafeSlow(2 ** 18);

/** Packers differ in whether they write a name beside the number, which is no change. */
function accountText({ id, name }: Account, known: readonly Account[]): string {
  const match = known.find((one) => one.id === id && [one.name, ''].includes(name));
  return match?.name ?? (name ? `${name}(${id})` : String(id));
}

function digestOf(file: FileEntry): string {
  if (file.digest !== undefined) return file.digest;
  const hash = createHash('sha256');
  withReader(file, (reader) => {
    for (let position = 0; position < file.size; position += BLOCK.length)
      hash.update(readInto(BLOCK.subarray(0, file.size - position), reader, position));
  });
  return hash.digest('base64');
}

function listed(entry: Entry | undefined, mode: number, user: Account, gid: number): ManifestEntry {
  const owner = `${accountText(user, [ROOT, ADMIN])}:${accountText({ id: gid, name: '' }, [ROOT, ADMINISTRATORS, USERS])}`;
  if (entry?.kind === 'file') return { kind: 'file', mode, owner, size: entry.size, digest: digestOf(entry) };
  // Nothing reads the mode of a link.
  if (entry?.kind === 'link') return { kind: 'link', owner, target: entry.target };
  return { kind: entry?.kind ?? 'special', mode, owner };
}

function* entriesOfSource(pkg: Package): Generator<[string, ManifestEntry]> {
  const { control, payload } = shipmentOf(pkg);
  for (const entries of [control, payload]) {
    for (const { name, content, mode, owner, group } of entries.slice(1))
      yield [childOf(entries === control ? CONTROL : '', name), listed(content, mode, owner, group.id)];
  }
}

function* entriesOfApk({ tree }: Package, archive: ArchiveFacts): Generator<[string, ManifestEntry]> {
  for (const { path, mode, uid, gid, owner = '' } of archive.entries)
    if (path !== '' && path !== CONTROL) yield [path, listed(tree.get(path), mode, { id: uid, name: owner }, gid)];
  for (const { name } of archive.escapes) yield [name, { kind: 'unsafe' }];
  for (const path of archive.strays) yield [`${DATA_MEMBER}/${path}`, { kind: 'unsafe' }];
}

/** For a source, what packing would write. An .apk must come from `withApkOnDemand`, which has seen all its bytes. */
export const manifestOf = (pkg: Package): Manifest =>
  new Map(pkg.archive ? entriesOfApk(pkg, pkg.archive) : entriesOfSource(pkg));
