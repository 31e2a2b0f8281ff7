import { codeOf, UserError } from '../support/errors';
import { LimitError } from '../support/limits';

/** A request that the service does not take. The client is shown its message. */
export class Refusal extends UserError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const OUT_OF_ROOM = new Set(['ENOSPC', 'EDQUOT', 'EMFILE', 'ENFILE']);

function isOutOfRoom(error: unknown): boolean {
  return error instanceof Error && (OUT_OF_ROOM.has(codeOf(error) ?? '') || isOutOfRoom(error.cause));
}

/** Undefined where the error is the service's own fault. */
export function refusalFor(error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (isOutOfRoom(error)) return new Refusal(503, 'The service has no room for the upload. Try again later.');
  if (error instanceof UserError) return new Refusal(error instanceof LimitError ? 413 : 400, error.message);
  return undefined;
}

/** Whether an error caught around a library's parser is its complaint, and not ours or the system's. */
export function isFromParser(error: unknown): boolean {
  return !(error instanceof UserError) && !(error instanceof Error && 'syscall' in error);
}
