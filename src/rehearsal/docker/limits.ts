// What a package may ask of the stand-in. Past a limit the step is inconclusive, since Docker has no such limit.
import { Edge } from './refusals';

const MiB = 2 ** 20;

export const DOCKER_LIMITS = {
  connections: 128,
  bodyBytes: MiB,
  /** All the JSON of one rehearsal, which bounds what is kept and so every reply. */
  totalBytes: 4 * MiB,
  /** Containers, images, networks and volumes, each; and the mounts, links or networks of one container. */
  items: 256,
  filters: 16,
  nameLength: 512,
} as const;

export function limitItems(amount: number, things: string): void {
  if (amount > DOCKER_LIMITS.items)
    throw new Edge(`the rehearsal's Docker keeps at most ${DOCKER_LIMITS.items} ${things}`);
}

export function limitName(name: string): void {
  if (name.length <= DOCKER_LIMITS.nameLength) return;
  throw new Edge(`the rehearsal's Docker takes names of at most ${DOCKER_LIMITS.nameLength} characters`);
}
