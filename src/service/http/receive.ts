import { open } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { PassThrough } from 'node:stream';
import { tooLarge, type ServiceLimits } from '../limits';
import { Refusal } from '../refusal';

/** A client that falls silent must not keep its place for as long as a slow one may. */
export const STALL_MS = 30_000;

/** Copies a request's body to a file, unread. */
export async function receive(
  request: IncomingMessage,
  path: string,
  limits: ServiceLimits,
  givenUp: AbortSignal,
): Promise<void> {
  const file = await open(path, 'wx');
  // Leaving a loop destroys its stream, and the request must live to carry a refusal.
  const body = new PassThrough({ signal: givenUp });
  const chunks: AsyncIterable<Buffer> = request.pipe(body);
  const giveUp = (message: string) => (): void => void body.destroy(new Refusal(408, message));
  const deadline = setTimeout(
    giveUp(`The upload did not arrive within this service's limit of ${limits.uploadSeconds} s.`),
    limits.uploadSeconds * 1000,
  );
  const stall = setTimeout(giveUp(`The upload stood still for ${STALL_MS / 1000} s.`), STALL_MS);
  try {
    let size = 0;
    for await (const chunk of chunks) {
      stall.refresh();
      if ((size += chunk.length) > limits.uploadBytes) throw tooLarge(limits);
      await file.appendFile(chunk);
    }
  } finally {
    clearTimeout(deadline);
    clearTimeout(stall);
    // Many clients read no answer until they have sent everything.
    request.unpipe(body).resume();
    await file.close();
  }
}
