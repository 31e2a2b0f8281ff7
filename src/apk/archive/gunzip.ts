import { pipeline } from 'node:stream';
import { createGunzip, gunzipSync } from 'node:zlib';
import { codeOf, reasonOf, unlessItFails } from '../../support/errors';
import { UnreadableError } from './unreadable';

export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

const CHUNK_BYTES = 2 ** 18;
const SMALL_BYTES = 2 ** 16;

async function* streamed(source: AsyncIterable<Buffer>, label: string): AsyncGenerator<Buffer> {
  const output: AsyncIterable<Buffer> = pipeline(source, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined);
  try {
    yield* output;
  } catch (error) {
    const [code, reason] = [codeOf(error), reasonOf(error)];
    if (!code?.startsWith('Z_')) throw error;
    if (code === 'Z_BUF_ERROR') throw new UnreadableError(`${label} is cut short: its gzip stream has no end.`);
    if (reason !== 'incorrect header check') throw new UnreadableError(`${label} is corrupt: gzip finds ${reason}.`);
    throw new UnreadableError(`${label} is not compressed with gzip.`, 'Make it with "tar czf".');
  }
}

/** Setting up a stream costs more than inflating a small file, so that is done in one call. */
export async function* gunzipped(source: Chunks, label: string): AsyncGenerator<Buffer> {
  const chunks = (async function* (): AsyncGenerator<Buffer> {
    yield* source;
  })();
  const start: Buffer[] = [];
  for (let size = 0; size <= SMALL_BYTES;) {
    const next: IteratorResult<Buffer, unknown> = await chunks.next();
    if (next.done) {
      // The stream deals with one that is damaged, or grows large.
      const whole = unlessItFails(() => gunzipSync(Buffer.concat(start), { maxOutputLength: 4 * CHUNK_BYTES }));
      if (!whole) break;
      yield whole;
      return;
    }
    start.push(next.value);
    size += next.value.length;
  }
  async function* again(): AsyncGenerator<Buffer> {
    yield* start;
    yield* chunks;
  }
  try {
    yield* streamed(again(), label);
  } finally {
    await chunks.return(undefined);
  }
}
