// Turns what an archive or a form lists into the entries that unpacking it would give.
import { createReadStream } from 'node:fs';
import { EntryPlacer, type Placement } from '../../apk/archive/entry-placer';
import { contentIfSmall } from '../../apk/archive/small-file';
import { tarGzEntries } from '../../apk/archive/tar-reader';
import type { Entry } from '../../package/entry';
import { Tree } from '../../package/tree';
import { UserError } from '../../support/errors';
import type { Limits } from '../../support/limits';
import { quote } from '../../support/wording';
import type { FormFile } from './form';
import type { Content, Spool } from './spool';

export const DEFAULT_MODES = { file: 0o644, folder: 0o755 } as const;

export class SourceFiles {
  private readonly entries = new Map<string, Entry>();

  /** `content` is asked for only where the entry is a safe file. */
  async add(placed: Placement, mode: number, content: () => Content | Promise<Content>): Promise<void> {
    const { name, path, kind, target, hazard } = placed;
    if (hazard !== undefined || kind === 'special') {
      const fault = hazard ?? 'is a device or a named pipe';
      throw new UserError(`${quote(name)} ${fault}, so the upload is not safe to unpack. Remove that entry.`);
    }
    const linked = kind === 'hard link' ? this.entries.get(target) : undefined;
    if (linked) this.entries.set(path, { ...linked, path });
    else if (kind === 'file') this.entries.set(path, { kind, path, mode, ...(await content()) });
    else if (kind === 'link') this.entries.set(path, { kind, path, mode, target });
    else this.entries.set(path, { kind: 'folder', path, mode });
  }

  tree(): Tree {
    return new Tree(this.entries.values());
  }
}

export async function tarSource(path: string, spool: Spool, limits: Limits): Promise<Tree> {
  const files = new SourceFiles();
  const bytes = contentIfSmall(path);
  const source = bytes ? [bytes] : createReadStream(path);
  try {
    for await (const entry of tarGzEntries(source, { label: 'The upload', placer: new EntryPlacer(limits) })) {
      await files.add(entry, entry.mode, () => spool.add(entry.body.pieces()));
    }
  } finally {
    if (!Array.isArray(source)) source.destroy();
  }
  return files.tree();
}

export async function formSource(parts: readonly FormFile[], limits: Limits): Promise<Tree> {
  const [files, placer] = [new SourceFiles(), new EntryPlacer(limits)];
  for (const { name, ...content } of parts) {
    const placed = placer.place({ name, kind: 'file', size: content.size, target: '' });
    await files.add(placed, DEFAULT_MODES.file, () => content);
  }
  return files.tree();
}
