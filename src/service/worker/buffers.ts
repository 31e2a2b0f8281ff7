// A worker's heap limit does not cover Buffers, so the worker watches them itself.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { EXIT_OUT_OF_MEMORY } from '../job';

const EVERY_MS = 20;

/** Two rounds, since V8 frees the buffers of one round in the background and waits for that in the next. */
function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc(); gc();');
}

/** Ends this thread once its live buffers are past the limit. Returns the function that stops watching. */
export function watchBuffers(limit: number): () => void {
  const isPast = (): boolean => getHeapStatistics().external_memory > limit;
  const timer = setInterval(() => {
    if (!isPast()) return;
    collectGarbage();
    if (isPast()) process.exit(EXIT_OUT_OF_MEMORY);
  }, EVERY_MS);
  return () => clearInterval(timer);
}
