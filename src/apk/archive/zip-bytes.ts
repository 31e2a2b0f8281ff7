// How yauzl reads a zip on disk. A zip may hold many thousands of small files, so short reads block instead of streaming.
import { closeSync, createReadStream, fstatSync, openSync, readSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { RandomAccessReader } from 'yauzl';

export class ZipBytes extends RandomAccessReader {
  readonly size: number;
  private readonly descriptor: number;

  constructor(private readonly path: string) {
    super();
    this.descriptor = openSync(path, 'r');
    this.size = fstatSync(this.descriptor).size;
  }

  fill(target: Buffer, position: number): Buffer {
    if (readSync(this.descriptor, target, 0, target.length, position) < target.length) {
      throw new Error('it ends too early');
    }
    return target;
  }

  release(): void {
    closeSync(this.descriptor);
  }

  override read(
    into: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null) => void,
  ): void {
    try {
      this.fill(into.subarray(offset, offset + length), position);
      setImmediate(done, null);
    } catch (error) {
      setImmediate(done, error instanceof Error ? error : new Error(String(error)));
    }
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return createReadStream(this.path, { start, end: end - 1 });
  }
}
