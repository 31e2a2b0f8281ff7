import type { Log } from './log';

const ATTEMPTS = 4;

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
      const seconds = attempt < ATTEMPTS ? policy.waitFor(error, 2 ** (attempt - 1)) : undefined;
      if (seconds === undefined) throw error;
      policy.log.info(`Trying again in ${seconds} s: ${policy.describe(error)}.`);
      await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
    }
  }
}
