/** What Docker itself would refuse, with its status and in its words. */
export class Refusal extends Error {
  constructor(
    readonly status: 400 | 403 | 404 | 409 | 500,
    message: string,
  ) {
    super(message);
  }
}

export function refuse(status: Refusal['status'], message: string): never {
  throw new Refusal(status, message);
}

/** What only a real Docker could answer. Its message is the reason why the step is inconclusive. */
export class Edge extends Error {}

export const EXEC_EDGE = '"docker exec" needs a running image, and no image is run';
