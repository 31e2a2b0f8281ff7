// Starting, stopping and removing a container. No image runs: one that is started counts as running until it is stopped.
import { Refusal } from '../refusals';
import { awaitsEndOf, runsImagesServer } from './compose';
import { commandOf, type Container, hostConfigOf, isRunning } from './container';
import { NETWORKING, refuseUnjoinable } from './endpoints';
import type { Engine } from './engine';
import { makeSources } from './mounts';
import { firstTaken } from './ports';

export async function start(engine: Engine, container: Container): Promise<void> {
  await makeSources(container.mounts, engine.disk);
  // Another request may have come first while the folders were made.
  if (!engine.containers.has(container)) throw new Refusal(404, `No such container: ${container.id}`);
  if (isRunning(container)) return;
  refuseUnjoinable(engine, container);
  refuseTakenPorts(engine, container);
  container.status = 'running';
  container.isTakenToHaveEnded = false;
  container.startedAt = new Date();
  if (container.isAttached || isJob(engine, container)) runToEnd(engine, container);
}

function refuseTakenPorts(engine: Engine, { id, name, bindings }: Container): void {
  const held = engine.running.flatMap((other) => other.bindings);
  const taken = firstTaken(bindings, held);
  if (taken === undefined) return;
  throw new Refusal(
    500,
    `${NETWORKING}: driver failed programming external connectivity on endpoint ${name} (${id}): Bind for ${taken.address || '0.0.0.0'}:${taken.port ?? 0} failed: port is already allocated`,
  );
}

/** Whether it may well end by itself: Compose waits for that, or it has a command and no sign of being a server. */
function isJob(engine: Engine, container: Container): boolean {
  if (engine.containers.all.some((other) => awaitsEndOf(other, container))) return true;
  const isServer = container.restart !== 'no' || container.bindings.length > 0 || container.networks.has('host');
  return !isServer && commandOf(container).length > 0 && !runsImagesServer(container);
}

/** Ends it at once, with status 0 and no output. */
export function runToEnd(engine: Engine, container: Container): void {
  engine.noteEdge(`It needs the result of the image ${container.request.at('Image').text}, and no image is run`);
  container.isTakenToHaveEnded = true;
  stop(engine, container);
}

export function stop(engine: Engine, container: Container): void {
  halt(container);
  if (hostConfigOf(container).at('AutoRemove').isTrue) remove(engine, container, true);
}

/** Stops it as a restart does, which `--rm` survives. */
export function halt(container: Container): void {
  if (isRunning(container)) {
    container.status = 'exited';
    container.finishedAt = new Date();
  }
  container.isAttached = false;
  for (const notify of container.onExit) notify();
  container.onExit.clear();
}

export function remove(engine: Engine, container: Container, withVolumes: boolean): void {
  halt(container);
  engine.containers.delete(container);
  for (const { volume } of withVolumes ? container.mounts : []) {
    if (volume?.isAnonymous && !engine.volumes.isUsed(volume)) engine.volumes.remove(volume);
  }
}

export async function reboot(engine: Engine): Promise<void> {
  const returning = engine.containers.all.filter(
    (one) =>
      (one.restart === 'always' && one.status !== 'created') || (one.restart === 'unless-stopped' && isRunning(one)),
  );
  for (const container of engine.running) stop(engine, container);
  // As in Docker, one that cannot start stays stopped. What another needs is older, so the oldest go first.
  for (const container of returning.reverse()) await start(engine, container).catch(() => undefined);
}
