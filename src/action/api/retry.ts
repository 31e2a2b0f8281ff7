import type { Log } from '../log';

const ATTEMPTS = 4;

const backoffAfter = (attempt: number): number => 2 ** (attempt - 1);
const pause = (seconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, seconds * 1000));

export interface RetryPolicy {
  readonly log: Log;
  /** The seconds to wait before another attempt, or undefined where none would help. `backoff` is 1, 2, 4. */
  readonly waitFor: (error: unknown, backoff: number) => number | undefined;
  readonly describe: (error: unknown) => string;
}

/** A request whose answer was lost may still have taken effect, so `work` is told when it must look before it acts. */
export async function withRetries<T>(policy: RetryPolicy, work: (isRetry: boolean) => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work(attempt > 1);
    } catch (error) {
      const seconds = attempt < ATTEMPTS ? policy.waitFor(error, backoffAfter(attempt)) : undefined;
      if (seconds === undefined) throw error;
      policy.log.info(`Trying again in ${seconds} s: ${policy.describe(error)}.`);
      await pause(seconds);
    }
  }
}

/** Looks again for what a server may be slow to show. Undefined where it never does. */
export async function pollFor<T>(look: () => Promise<T | undefined>): Promise<T | undefined> {
  for (let attempt = 1; ; attempt++) {
    const found = await look();
    if (found !== undefined || attempt === ATTEMPTS) return found;
    await pause(backoffAfter(attempt));
  }
}
