// A stand-in for the Docker Engine, which the real client and Compose talk to. Every image exists, and none is run.
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { cannot } from '../../support/errors';
import { Engine } from './engine/engine';
import { reboot } from './engine/life-cycle';
import { recordOf } from './engine/record';
import { dockerServer } from './server';
import type { DockerStandIn, NasDisk } from './types';

/** `hasOtherApps`: the package depends on more than Docker, so a container or network that is missing may be theirs. */
export async function startDocker(socketPath: string, disk: NasDisk, hasOtherApps = false): Promise<DockerStandIn> {
  const engine = new Engine(disk, hasOtherApps);
  const server = dockerServer(engine);
  // The server's own list leaves out the connections that were taken over.
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  try {
    await once(server.listen({ path: socketPath, readableAll: true, writableAll: true }), 'listening');
  } catch (error) {
    throw cannot("open the socket of the rehearsal's Docker", error);
  }
  server.on('error', (error) => engine.noteEdge(`the rehearsal's Docker failed: ${error.message}`));

  return {
    state: () => recordOf(engine),
    reboot: () => reboot(engine),
    takeEdges: () => engine.takeEdges(),
    async close(): Promise<void> {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}
