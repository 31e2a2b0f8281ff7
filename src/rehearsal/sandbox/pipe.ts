// A named pipe out of the sandbox. Only the end of what comes through is kept.
import { closeSync, constants, openSync, readSync } from 'node:fs';
import { codeOf } from '../../support/errors';

/** All that a pipe holds. Reading no more at a time slows a writer that would never stop. */
const block = Buffer.alloc(2 ** 16);

export class Pipe {
  private readonly descriptor: number;
  private kept = Buffer.alloc(0);

  constructor(
    path: string,
    private readonly mostBytes: number,
  ) {
    // Open for writing too, it has no end, and whoever opens the other side never waits.
    this.descriptor = openSync(path, constants.O_RDWR | constants.O_NONBLOCK);
  }

  drain(): void {
    try {
      const size = readSync(this.descriptor, block);
      this.kept = Buffer.concat([this.kept, block.subarray(0, size)]).subarray(-this.mostBytes);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
    }
  }

  /** What has come since the last call. */
  take(): string {
    this.drain();
    const text = this.kept.toString();
    this.kept = Buffer.alloc(0);
    return text;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
