import { type Container, isRunning, refuseUnlessRunning, restartPolicyOf } from '../engine/container';
import { createContainer } from '../engine/create';
import type { Engine } from '../engine/engine';
import { halt, remove, start, stop } from '../engine/life-cycle';
import { Refusal, refuse } from '../refusals';
import { detailsOf, summaryOf } from './container-views';
import { filtered, type Filters, filtersOf, labelFilters, patternFilter } from './filters';
import { type Call, NO_CONTENT, ok, type Reply, type Routes } from './route';

const NOT_MODIFIED: Reply = { status: 304 };
const ENDING_SIGNAL = /^(|(SIG)?(KILL|TERM|INT|QUIT)|9|15|2|3)$/i;

/** A route for the container that its path names. */
export function onContainer(handle: (container: Container, call: Call) => Reply | Promise<Reply>): Routes[string] {
  return (call) => handle(call.engine.containers.find(call.id), call);
}

function filtersFor(engine: Engine): Filters<Container> {
  return {
    ...labelFilters(({ labels }) => labels),
    name: patternFilter(({ name }) => [name, `/${name}`]),
    id: (prefix) => (one) => one.id.startsWith(prefix),
    status: (status) => (one) => one.status === status,
    exited: (code) => (one) => one.status === 'exited' && code === '0',
    health: (health) => {
      engine.noteEdge("It asks for a container's health, and no image is run");
      return (one) => isRunning(one) && health === 'healthy';
    },
    ancestor: (reference) => {
      const image = engine.images.lookUp(reference);
      return (one) => one.image === image;
    },
    network: (reference) => {
      const name = engine.networks.lookUp(reference)?.name ?? reference;
      return (one) => one.networks.has(name);
    },
    volume: (name) => (one) => one.mounts.some(({ source, target }) => source === name || target === name),
    publish: (wanted) => (one) =>
      one.bindings.some(({ port = 0, protocol }) => [wanted, `${wanted}/tcp`].includes(`${port}/${protocol}`)),
  };
}

export const CONTAINER_ROUTES: Routes = {
  'GET /containers/json': ({ engine, query }) => {
    const limit = Number(query.text('limit'));
    const showsAll = query.flag('all') || limit > 0 || filtersOf(query).has('status');
    const matches = filtered(showsAll ? engine.containers.all : engine.running, query, filtersFor(engine));
    return ok(matches.slice(0, limit > 0 ? limit : undefined).map((one) => summaryOf(engine, one)));
  },
  'POST /containers/create': async ({ engine, query, body }) => {
    const { id } = await createContainer(engine, query.text('name'), body);
    return { status: 201, body: { Id: id, Warnings: [] } };
  },
  'POST /containers/prune': ({ engine, query }) => {
    const stopped = filtered(engine.containers.all, query, filtersFor(engine)).filter((one) => !isRunning(one));
    for (const container of stopped) remove(engine, container, false);
    return ok({ ContainersDeleted: stopped.map(({ id }) => id), SpaceReclaimed: 0 });
  },
  'GET /containers/{id}/json': onContainer((container, { engine }) => ok(detailsOf(engine, container))),
  'POST /containers/{id}/start': onContainer(async (container, { engine }) => {
    if (container.status === 'paused') throw new Refusal(409, 'cannot start a paused container, try unpause instead');
    if (isRunning(container)) return NOT_MODIFIED;
    await start(engine, container);
    return NO_CONTENT;
  }),
  'POST /containers/{id}/stop': onContainer((container, { engine }) => {
    if (!isRunning(container)) return NOT_MODIFIED;
    stop(engine, container);
    return NO_CONTENT;
  }),
  'POST /containers/{id}/restart': onContainer(async (container, { engine }) => {
    halt(container);
    await start(engine, container);
    return NO_CONTENT;
  }),
  'POST /containers/{id}/kill': ({ engine, id, query }) => {
    const doing = `cannot kill container: ${id}: `;
    const container = engine.containers.lookUp(id) ?? refuse(404, `${doing}No such container: ${id}`);
    refuseUnlessRunning(container, doing);
    if (ENDING_SIGNAL.test(query.text('signal'))) stop(engine, container);
    return NO_CONTENT;
  },
  'POST /containers/{id}/pause': onContainer((container) => {
    refuseUnlessRunning(container);
    if (container.status === 'paused') throw new Refusal(409, `Container ${container.id} is already paused`);
    container.status = 'paused';
    return NO_CONTENT;
  }),
  'POST /containers/{id}/unpause': onContainer((container) => {
    if (container.status !== 'paused') throw new Refusal(500, `Container ${container.id} is not paused`);
    container.status = 'running';
    return NO_CONTENT;
  }),
  'POST /containers/{id}/rename': onContainer((container, { engine, query }) => {
    container.name = engine.containers.freeName(query.text('name'));
    return NO_CONTENT;
  }),
  'POST /containers/{id}/update': onContainer((container, { body }) => {
    container.restart = restartPolicyOf(body) ?? container.restart;
    return ok({ Warnings: [] });
  }),
  'DELETE /containers/{id}': onContainer((container, { engine, id, query }) => {
    if (isRunning(container) && !query.flag('force')) {
      const problem = `container is ${container.status}: stop the container before removing or force remove`;
      throw new Refusal(409, `cannot remove container "${id}": ${problem}`);
    }
    remove(engine, container, query.flag('v'));
    return NO_CONTENT;
  }),
};
