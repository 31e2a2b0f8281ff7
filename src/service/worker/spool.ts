import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { memoryFile, type FileEntry, type FileReader } from '../../package/entry';

export type Content = Pick<FileEntry, 'size' | 'open'>;

function contentOf(bytes: Buffer): Content {
  const file = memoryFile('', bytes);
  return { size: file.size, open: () => file.open() };
}

/** Holds the content of many files end to end in one, so that no name from an upload ever reaches the disk. */
export class Spool {
  private descriptor?: number;
  private length = 0;

  /** Files are kept in memory instead, for as long as they fit in `memoryBytes` together. */
  constructor(
    readonly path: string,
    private memoryBytes = 0,
  ) {}

  private write(piece: Buffer): void {
    writeFileSync((this.descriptor ??= openSync(this.path, 'wx+')), piece);
    this.length += piece.length;
  }

  /** Add one file at a time. */
  async add(pieces: AsyncIterable<Buffer>): Promise<Content> {
    const start = this.length;
    const held: Buffer[] = [];
    for await (const piece of pieces) {
      held.push(piece);
      this.memoryBytes -= piece.length;
      if (this.memoryBytes < 0) for (const one of held.splice(0)) this.write(one);
    }
    const { descriptor } = this;
    if (descriptor === undefined) return contentOf(Buffer.concat(held));
    const size = this.length - start;
    const reader: FileReader = {
      read: (target, position) =>
        position < size
          ? readSync(descriptor, target, 0, Math.min(target.length, size - position), start + position)
          : 0,
      close: () => undefined,
    };
    return { size, open: () => reader };
  }

  discard(): void {
    if (this.descriptor === undefined) return;
    closeSync(this.descriptor);
    unlinkSync(this.path);
  }
}
