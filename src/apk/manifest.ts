// Every entry that ships, with a digest in place of its content. Content is streamed, so memory is bounded.
import { createHash } from 'node:crypto';
import { ADMIN, ADMINISTRATORS, ROOT, USERS, type Account } from '../adm/accounts';
import { CONTROL } from '../adm/layout';
import type { FileEntry } from '../package/entry';
import type { Package } from '../package/package';
import { LIMITS, PARSED_FILE_BYTES } from '../support/limits';
import { childOf } from '../support/paths';
import type { Chunks } from './archive/gunzip';
import type { ArchivedKind } from './archive/entry-placer';
import { openApk } from './read/open-apk';
import { withSniffed } from './read/sniff';
import { shipmentOf, type ShippedEntry } from './write/shipment';

export interface ManifestEntry {
  readonly kind: Exclude<ArchivedKind, 'hard link'>;
  readonly mode: number;
  /** USER:GROUP. */
  readonly owner: string;
  /** Set for a link. */
  readonly target?: string;
  /** These are set for a file, and `content` only for one that was asked for. */
  readonly size?: number;
  readonly digest?: string;
  readonly content?: Buffer;
}

/** By the path from the package's root. An .apk need not list the folders that its files imply. */
export type Manifest = ReadonlyMap<string, ManifestEntry>;

const BLOCK = Buffer.allocUnsafeSlow(2 ** 18);

/** Packers differ in whether they write a name beside the number, which is no change. */
function accountText({ id, name }: Account, known: readonly Account[]): string {
  const match = known.find((one) => one.id === id && [one.name, ''].includes(name));
  return match?.name ?? (name ? `${name}(${id})` : String(id));
}

const ownerText = (user: Account, group: Account): string =>
  `${accountText(user, [ROOT, ADMIN])}:${accountText(group, [ROOT, ADMINISTRATORS, USERS])}`;

/** Each block is valid only until the next is asked for. */
function* blocksOf(file: FileEntry): Generator<Buffer> {
  const reader = file.open();
  try {
    for (let position = 0; position < file.size; position += BLOCK.length)
      yield BLOCK.subarray(0, reader.read(BLOCK.subarray(0, file.size - position), position));
  } finally {
    reader.close();
  }
}

async function digested(chunks: Chunks, size: number, isWanted: boolean): Promise<Partial<ManifestEntry>> {
  const hash = createHash('sha256');
  const kept: Buffer[] | undefined = isWanted && size <= PARSED_FILE_BYTES ? [] : undefined;
  const take = (chunk: Buffer): void => {
    hash.update(chunk);
    kept?.push(Buffer.from(chunk));
  };
  // With no pause between a block's reading and its use, one block serves every file.
  if (Symbol.iterator in chunks) for (const chunk of chunks) take(chunk);
  else for await (const chunk of chunks) take(chunk);
  return { size, digest: hash.digest('base64'), content: kept && Buffer.concat(kept) };
}

/** What packing would write. The content of the `wanted` paths is kept. */
export async function manifestOfSource(pkg: Package, wanted: ReadonlySet<string>): Promise<Manifest> {
  const manifest = new Map<string, ManifestEntry>();
  const { control, payload } = shipmentOf(pkg);
  const parts: [string, readonly ShippedEntry[]][] = [
    [CONTROL, control],
    ['', payload],
  ];
  for (const [folder, entries] of parts) {
    for (const { name, content, mode, owner, group } of entries.slice(1)) {
      const path = childOf(folder, name);
      const target = content.kind === 'link' ? content.target : undefined;
      const file = content.kind === 'file' ? await digested(blocksOf(content), content.size, wanted.has(path)) : {};
      manifest.set(path, { kind: content.kind, mode, owner: ownerText(owner, group), target, ...file });
    }
  }
  return manifest;
}

/** An entry that would land outside the package is listed under the name that the archive gives it. */
export function manifestOfApk(location: string, wanted: ReadonlySet<string>): Promise<Manifest> {
  return withSniffed(location, LIMITS, async (apk) => {
    const manifest = new Map<string, ManifestEntry>();
    for await (const entry of (await openApk(apk, LIMITS)).entries()) {
      const { kind, mode, size, body } = entry;
      const path = entry.hazard ? entry.name : entry.isStray ? `${entry.member}/${entry.path}` : entry.path;
      if (path === '' || entry.path === CONTROL) continue;
      const owner = ownerText({ id: entry.uid, name: entry.owner }, { id: entry.gid, name: entry.group });
      const target = kind === 'link' || kind === 'hard link' ? entry.target : undefined;
      const file = kind === 'file' ? await digested(body.pieces(), size, wanted.has(path)) : {};
      const linked = kind === 'hard link' ? manifest.get(entry.target) : undefined;
      manifest.set(path, linked ?? { kind: kind === 'hard link' ? 'link' : kind, mode, owner, target, ...file });
    }
    return manifest;
  });
}
