import type { Engine } from '../engine/engine';
import { mountPointOf, type Volume } from '../engine/volumes';
import { asksFor, filtered, flagFilter, labelFilters, passesAll, patternFilter, type Filters } from './filters';
import { NO_CONTENT, ok, type Routes } from './route';

function filtersFor(engine: Engine): Filters<Volume> {
  return {
    ...labelFilters(({ labels }) => labels),
    name: patternFilter(({ name }) => [name]),
    driver: (driver) => (volume) => volume.driver === driver,
    dangling: flagFilter((volume) => !engine.volumes.isUsed(volume)),
  };
}

function viewOf(volume: Volume): object {
  const { name, driver, labels, options } = volume;
  return {
    Name: name,
    Driver: driver,
    Mountpoint: mountPointOf(volume),
    Labels: labels,
    Scope: 'local',
    Options: options,
  };
}

export const VOLUME_ROUTES: Routes = {
  'GET /volumes': ({ engine, query }) =>
    ok({ Volumes: filtered(engine.volumes.all, query, filtersFor(engine)).map(viewOf), Warnings: [] }),
  'POST /volumes/create': ({ engine, body }) => ({
    status: 201,
    body: viewOf(engine.volumes.create(body.at('Name').text, body)),
  }),
  'POST /volumes/prune': ({ engine, query }) => {
    const takesNamed = asksFor(query, 'all', 'true', '1');
    const matches = filtered(engine.volumes.all, query, { ...filtersFor(engine), all: passesAll });
    const unused = matches.filter((volume) => (takesNamed || volume.isAnonymous) && !engine.volumes.isUsed(volume));
    for (const volume of unused) engine.volumes.remove(volume);
    return ok({ VolumesDeleted: unused.map(({ name }) => name), SpaceReclaimed: 0 });
  },
  'GET /volumes/{id}': ({ engine, id }) => ok(viewOf(engine.volumes.find(id))),
  'DELETE /volumes/{id}': ({ engine, id, query }) => {
    if (engine.volumes.named(id) || !query.flag('force')) engine.volumes.remove(engine.volumes.find(id));
    return NO_CONTENT;
  },
};
