// What asks for a program in a container. None runs, so each is an edge, and answers as if it had ended well in silence.
import { type Container, isRunning, refuseUnlessRunning } from '../engine/container';
import { runToEnd } from '../engine/life-cycle';
import { idOf } from '../engine/store';
import { onContainer } from './containers';
import { ok, type Reply, type Routes } from './route';

const EXEC_ID = idOf('exec');

function untilExit({ onExit }: Container): Reply['heldUntil'] {
  return (release) => {
    onExit.add(release);
    return () => onExit.delete(release);
  };
}

export const PROGRAM_ROUTES: Routes = {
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
    engine.noteEdge("it reads a container's log, and no image is run");
    return ok();
  }),
  'POST /containers/{id}/resize': onContainer(() => ok()),
  'POST /containers/{id}/exec': ({ engine, id }) => {
    refuseUnlessRunning(engine.findNeighbour(id));
    engine.noteEdge('"docker exec" needs a running image, and no image is run');
    return { status: 201, body: { Id: EXEC_ID } };
  },
  'POST /exec/{id}/start': () => ok(),
  'POST /exec/{id}/resize': () => ok(),
  'GET /exec/{id}/json': () => ok({ ID: EXEC_ID, Running: false, ExitCode: 0 }),
};
