// A stand-in for the Docker Engine, which the real client and Compose talk to. Every image exists, and none is run.
import { cannot } from '../../support/errors';
import { Engine } from './engine/engine';
import { reboot } from './engine/life-cycle';
import { recordOf } from './engine/record';
import { serve } from './server';
import type { DockerStandIn, NasDisk } from './types';

/** `hasOtherApps`: the package depends on more than Docker, so a container or network that is missing may be theirs. */
export async function startDocker(socketPath: string, disk: NasDisk, hasOtherApps = false): Promise<DockerStandIn> {
  const engine = new Engine(disk, hasOtherApps);
  const close = await serve(engine, socketPath).catch((error: unknown) => {
    throw cannot("open the socket of the rehearsal's Docker", error);
  });
  return {
    state: () => recordOf(engine),
    reboot: () => reboot(engine),
    takeEdges: () => engine.takeEdges(),
    onEdge: (listener) => void (engine.onEdge = listener),
    close,
  };
}
