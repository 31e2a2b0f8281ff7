// What reaches into a container. No program runs there, so asking for one is an edge, and it ends well and in silence.
import { type Container, isRunning, refuseUnlessRunning } from '../engine/container';
import { runToEnd } from '../engine/life-cycle';
import { idOf } from '../engine/store';
import { Edge, EXEC_EDGE } from '../refusals';
import { onContainer } from './containers';
import { ok, type Reply, type Routes } from './route';

const EXEC_ID = idOf('exec');

/** Go's mode of a folder: `docker cp` can put anything into one. */
const FOLDER_STAT = btoa(JSON.stringify({ name: 'folder', mode: 2 ** 31 + 0o755 }));

function untilExit({ onExit }: Container): Reply['heldUntil'] {
  return (release) => {
    onExit.add(release);
    return () => onExit.delete(release);
  };
}

export const INSIDE_ROUTES: Routes = {
  'POST /containers/{id}/attach': onContainer((container, { engine }) => {
    if (isRunning(container)) {
      runToEnd(engine, container);
      return ok();
    }
    container.isAttached = true;
    return { status: 200, heldUntil: untilExit(container) };
  }),
  'POST /containers/{id}/wait': onContainer((container, { engine, query }) => {
    const ended = ok({ StatusCode: 0 });
    if (isRunning(container)) {
      runToEnd(engine, container);
      return ended;
    }
    // `docker run` asks this before it starts the container, even with -d.
    const waitsForNext = ['next-exit', 'removed'].includes(query.text('condition'));
    return waitsForNext ? { ...ended, heldUntil: untilExit(container) } : ended;
  }),
  'GET /containers/{id}/logs': onContainer((_, { engine }) => {
    engine.noteEdge("It reads a container's log, and no image is run");
    return ok();
  }),
  'HEAD /containers/{id}/archive': onContainer(() => ({
    status: 200,
    headers: { 'X-Docker-Container-Path-Stat': FOLDER_STAT },
  })),
  'PUT /containers/{id}/archive': onContainer(() => ok()),
  'GET /containers/{id}/archive': onContainer(() => {
    throw new Edge("It copies files out of a container, and the rehearsal has no image's files");
  }),
  'POST /containers/{id}/resize': onContainer(() => ok()),
  'POST /containers/{id}/exec': ({ engine, id }) => {
    refuseUnlessRunning(engine.findNeighbour(id));
    engine.noteEdge(EXEC_EDGE);
    return { status: 201, body: { Id: EXEC_ID } };
  },
  'POST /exec/{id}/start': () => ok(),
  'POST /exec/{id}/resize': () => ok(),
  'GET /exec/{id}/json': () => ok({ ID: EXEC_ID, Running: false, ExitCode: 0 }),
};
