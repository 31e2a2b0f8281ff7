// Deflates blocks side by side on zlib's thread pool, and joins them as one gzip member that any gunzip reads.
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { constants, crc32, deflateRaw } from 'node:zlib';
import { isWorkWaiting } from '../../support/turns';
import { isIncompressible } from './incompressible';
import type { Filler } from './tar-writer';

/** The output depends on where blocks end, so this never follows the machine. */
export const BLOCK_BYTES = 2 ** 20;
const WINDOW_BYTES = 2 ** 15;
const LEVEL = 5;
const MOST_BLOCKS_IN_FLIGHT = 18;

// No name and no time, and Unix as the system wherever it is written.
const GZIP_HEADER = Buffer.from('1f8b0800000000000003', 'hex');

const deflate = promisify(deflateRaw);

function deflateBlock(block: Buffer, dictionary: Buffer | undefined, isLast: boolean): Promise<Buffer> {
  return deflate(block, {
    level: isIncompressible(block) ? constants.Z_NO_COMPRESSION : LEVEL,
    dictionary,
    // A sync flush ends on a whole byte and leaves the stream open for the next block.
    finishFlush: isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
    // With room for all of its output, a block makes one trip to the pool.
    chunkSize: block.length + WINDOW_BYTES,
  });
}

function gzipTrailer(crc: number, size: number): Buffer {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(crc);
  trailer.writeUInt32LE(size % 2 ** 32, 4);
  return trailer;
}

/** Yields the gzip file in pieces, and tells `onPacked` how many bytes of the source each piece stands for. */
export async function* parallelGzip(source: Filler, onPacked: (bytes: number) => void): AsyncGenerator<Buffer> {
  const cores = availableParallelism();
  // The pool needs a block in reserve while the rules have their turn. More would crowd out their one thread.
  const mostInFlight = (): number => Math.min(isWorkWaiting() ? cores + 1 : 2 * cores + 2, MOST_BLOCKS_IN_FLIGHT);
  const inFlight: { block: Buffer; length: number; deflated: Promise<Buffer> }[] = [];
  const spare: Buffer[] = [];
  let dictionary: Buffer | undefined;
  let [crc, size, hasEnded] = [0, 0, false];
  try {
    yield GZIP_HEADER;
    for (;;) {
      while (!hasEnded && inFlight.length < mostInFlight()) {
        const block = spare.pop() ?? Buffer.allocUnsafeSlow(BLOCK_BYTES);
        const filled = block.subarray(0, source.fill(block));
        hasEnded = filled.length < BLOCK_BYTES;
        inFlight.push({ block, length: filled.length, deflated: deflateBlock(filled, dictionary, hasEnded) });
        dictionary = Buffer.from(filled.subarray(-WINDOW_BYTES));
        crc = crc32(filled, crc);
        size += filled.length;
      }
      const oldest = inFlight.shift();
      if (!oldest) break;
      yield await oldest.deflated;
      onPacked(oldest.length);
      spare.push(oldest.block);
    }
    yield gzipTrailer(crc, size);
  } finally {
    source.close();
    await Promise.allSettled(inFlight.map(({ deflated }) => deflated));
  }
}
