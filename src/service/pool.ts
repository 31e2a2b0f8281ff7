// Runs jobs on a bounded number of worker threads, first come first served.
import { Worker } from 'node:worker_threads';
import { codeOf } from '../support/errors';
import { EXIT_OUT_OF_MEMORY, READY, type Answer, type Job } from './job';
import { tooMuchMemory, tooMuchTime, type ServiceLimits } from './limits';

/** Small, so that a busy worker's garbage is collected early. */
const YOUNG_HEAP_MIB = 16;

export class Pool {
  private readonly idle = new Set<Worker>();
  private readonly waiting = new Set<() => void>();
  private busy = 0;

  constructor(
    private readonly script: URL,
    private readonly limits: ServiceLimits,
  ) {}

  /** Once this settles, no thread touches the job's folder any more. */
  async run(job: Job, signal: AbortSignal): Promise<Answer> {
    await this.turn(signal);
    let worker: Worker | undefined;
    try {
      signal.throwIfAborted();
      [worker = this.spawn()] = this.idle;
      const isReady = this.idle.delete(worker);
      const answer = await this.ask(worker, isReady, job, signal);
      this.idle.add(worker);
      return answer;
    } catch (error) {
      await worker?.terminate();
      throw error;
    } finally {
      this.passTurn();
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.idle].map((worker) => worker.terminate()));
  }

  private async turn(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (this.busy < this.limits.workers) {
      this.busy++;
      return;
    }
    await new Promise<void>((resolve, reject) => {
      this.waiting.add(resolve);
      signal.addEventListener('abort', () => {
        if (this.waiting.delete(resolve)) reject(new Error('The job was given up in the queue.'));
      });
    });
  }

  private passTurn(): void {
    const [next] = this.waiting;
    if (next) {
      this.waiting.delete(next);
      next();
    } else this.busy--;
  }

  private spawn(): Worker {
    const worker = new Worker(this.script, {
      workerData: this.limits,
      resourceLimits: {
        maxOldGenerationSizeMb: this.limits.memoryBytes / 2 ** 20,
        maxYoungGenerationSizeMb: YOUNG_HEAP_MIB,
      },
    });
    const forget = (): void => void this.idle.delete(worker);
    return worker.on('error', forget).on('exit', forget);
  }

  private ask(worker: Worker, isReady: boolean, job: Job, signal: AbortSignal): Promise<Answer> {
    const { limits } = this;
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      const settle = (outcome: Answer | Error): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', onAbort);
        worker.off('message', onMessage).off('error', onError).off('exit', onExit);
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const onAbort = (): void => settle(new Error('The job was given up.'));
      const onError = (error: Error): void =>
        settle(codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? tooMuchMemory(limits) : error);
      const onExit = (code: number): void =>
        settle(code === EXIT_OUT_OF_MEMORY ? tooMuchMemory(limits) : new Error(`A worker ended with code ${code}.`));
      // The time that a new worker takes to load is not the upload's.
      const begin = (): void => {
        timer = setTimeout(() => settle(tooMuchTime(limits)), limits.workSeconds * 1000);
        worker.postMessage(job);
      };
      const onMessage = (message: Answer | typeof READY): void => (message === READY ? begin() : settle(message));
      signal.addEventListener('abort', onAbort);
      worker.on('message', onMessage).on('error', onError).on('exit', onExit);
      if (isReady) begin();
    });
  }
}
