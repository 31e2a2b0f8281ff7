// Spots data that is compressed already. Deflate takes as long to fail on it as to succeed on a program.
import { constants, deflateRawSync } from 'node:zlib';

const [SAMPLES, SAMPLE_BYTES] = [127, 128];
const TRIAL_BYTES = 3 * 2 ** 14;
/** Random bytes score 1.016 on this many samples; one part of text in twenty lifts that past this. */
const MOST_UNEVENNESS = 1.04;

/** Compares how often two sampled bytes are equal with how often two random bytes are. */
function usesBytesEvenly(block: Buffer): boolean {
  const counts = new Uint32Array(256);
  // An odd stride does not fall in step with tar's records.
  const stride = Math.floor((block.length - SAMPLE_BYTES) / SAMPLES) | 1;
  for (let sample = 0; sample < SAMPLES; sample++) {
    for (const byte of block.subarray(sample * stride, sample * stride + SAMPLE_BYTES)) {
      counts[byte] = (counts[byte] ?? 0) + 1;
    }
  }
  const pairs = counts.reduce((sum, count) => sum + count * count, 0);
  return 256 * pairs < MOST_UNEVENNESS * (SAMPLES * SAMPLE_BYTES) ** 2;
}

/** Even bytes may still repeat, which only a trial that is longer than deflate's window shows. */
export function isIncompressible(block: Buffer): boolean {
  if (block.length < 2 * TRIAL_BYTES || !usesBytesEvenly(block)) return false;
  const trial = block.subarray(block.length >> 1).subarray(0, TRIAL_BYTES);
  return deflateRawSync(trial, { level: constants.Z_BEST_SPEED }).length > 0.99 * TRIAL_BYTES;
}
