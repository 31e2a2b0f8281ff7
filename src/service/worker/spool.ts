import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import type { FileEntry, FileReader } from '../../package/entry';

export type Content = Pick<FileEntry, 'size' | 'open'>;

/** Holds the content of many files end to end in one, so that no name from an upload ever reaches the disk. */
export class Spool {
  private descriptor?: number;
  private length = 0;

  constructor(readonly path: string) {}

  /** Add one file at a time. */
  async add(pieces: AsyncIterable<Buffer>): Promise<Content> {
    const descriptor = (this.descriptor ??= openSync(this.path, 'wx+'));
    const start = this.length;
    for await (const piece of pieces) {
      writeFileSync(descriptor, piece);
      this.length += piece.length;
    }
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
