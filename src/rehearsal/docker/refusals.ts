// What Docker would refuse, and what its stand-in cannot answer.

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

// What a package may ask of the stand-in. Past a limit the step is inconclusive, since Docker has no such limit.
const MiB = 2 ** 20;

export const DOCKER_LIMITS = {
  connections: 128,
  bodyBytes: MiB,
  /** All the JSON of one rehearsal, which bounds what is kept. */
  totalBytes: 4 * MiB,
  /** Replies that no client has read yet. */
  unreadBytes: 16 * MiB,
  /** Containers, images, networks and volumes, each; and the mounts and the networks of all containers. */
  items: 256,
  ports: 16_384,
  filters: 16,
  nameLength: 512,
} as const;

export function limitItems(amount: number, things: string, most: number = DOCKER_LIMITS.items): void {
  if (amount > most) throw new Edge(`The rehearsal's Docker takes at most ${most} ${things}`);
}

export function limitName(name: string): void {
  if (name.length <= DOCKER_LIMITS.nameLength) return;
  throw new Edge(`The rehearsal's Docker takes names of at most ${DOCKER_LIMITS.nameLength} characters`);
}
