/** Reads a stream of chunks by the byte. Each method gives less than it is asked for only where the stream ends. */
export class ByteReader {
  /** How many bytes have been read or skipped. */
  position = 0;
  private readonly chunks: AsyncIterator<Buffer>;
  private rest: Buffer = Buffer.alloc(0);

  constructor(source: AsyncIterable<Buffer>) {
    this.chunks = source[Symbol.asyncIterator]();
  }

  /** Up to `most` of the bytes that are at hand, without copying them. Empty at the end. */
  async some(most: number): Promise<Buffer> {
    while (most > 0 && this.rest.length === 0) {
      const next = await this.chunks.next();
      if (next.done) break;
      this.rest = next.value;
    }
    const piece = this.rest.subarray(0, most);
    this.rest = this.rest.subarray(piece.length);
    this.position += piece.length;
    return piece;
  }

  /** A copy, so that keeping it does not keep a whole chunk. */
  async read(length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length);
    let filled = 0;
    while (filled < length) {
      const piece = await this.some(length - filled);
      if (piece.length === 0) break;
      filled += piece.copy(bytes, filled);
    }
    return filled < length ? bytes.subarray(0, filled) : bytes;
  }

  /** Returns whether the stream reaches that far. */
  async skipTo(position: number): Promise<boolean> {
    while (this.position < position) if ((await this.some(position - this.position)).length === 0) return false;
    return true;
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}
