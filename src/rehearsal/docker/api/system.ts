import { DATA_ROOT } from '../engine/volumes';
import { Edge } from '../refusals';
import { ok, type Routes } from './route';

export const API_VERSION = '1.51';
const VERSION = '28.5.2';

/** The wrapper of Compose 1 asks for a plugin of this name to say that it met what only a later Compose knows. */
export const OLD_COMPOSE_SIGNAL = 'compose-1-cannot';

export const SYSTEM_ROUTES: Routes = {
  'GET /_ping': () => ({ status: 200, text: 'OK' }),
  'HEAD /_ping': () => ok(),
  'GET /version': () =>
    ok({ Version: VERSION, ApiVersion: API_VERSION, MinAPIVersion: '1.24', Os: 'linux', Arch: 'amd64' }),
  'GET /info': ({ engine }) =>
    ok({
      ServerVersion: VERSION,
      Containers: engine.containers.all.length,
      ContainersRunning: engine.running.length,
      ContainersStopped: engine.containers.all.length - engine.running.length,
      Images: engine.images.all.length,
      Driver: 'overlay2',
      DockerRootDir: DATA_ROOT,
      OSType: 'linux',
      Architecture: 'x86_64',
      NCPU: 4,
      MemTotal: 4 * 2 ** 30,
      IndexServerAddress: 'https://index.docker.io/v1/',
      Runtimes: { runc: { path: 'runc' } },
      DefaultRuntime: 'runc',
      Swarm: { LocalNodeState: 'inactive' },
    }),
  'GET /plugins/{id}/json': ({ id }) => {
    if (id !== OLD_COMPOSE_SIGNAL) return { status: 404, body: { message: `plugin "${id}" not found` } };
    throw new Edge("This machine's Compose 1 does not know all that it was given, and a NAS has a later one");
  },
};
