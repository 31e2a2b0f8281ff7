// A worker thread: it answers one job at a time.
import { parentPort, workerData } from 'node:worker_threads';
import { LIMITS } from '../../support/limits';
import { jsonAnswer, READY, type Answer, type Job } from '../job';
import type { ServiceLimits } from '../limits';
import { refusalFor } from '../refusal';
import { watchBuffers } from './buffers';
import { perform } from './tasks';

const isLimits = (value: unknown): value is ServiceLimits => value instanceof Object && 'memoryBytes' in value;

const given: unknown = workerData;
if (!parentPort || !isLimits(given)) throw new Error('Only the service can run this file.');
const [port, { memoryBytes, unpackedBytes }] = [parentPort, given];

async function answer(job: Job): Promise<Answer> {
  const stopWatching = watchBuffers(memoryBytes);
  try {
    return await perform(job, { ...LIMITS, unpackedBytes });
  } catch (error) {
    const refusal = refusalFor(error);
    // Anything else ends the thread, and the pool starts a fresh one.
    if (!refusal) throw error;
    return jsonAnswer(refusal.status, { message: refusal.message.replaceAll(job.folder, 'upload') });
  } finally {
    stopWatching();
  }
}

port.on('message', (job: Job) => {
  void answer(job).then((result) => port.postMessage(result, result.kind === 'json' ? [result.bytes.buffer] : []));
});
port.postMessage(READY);
