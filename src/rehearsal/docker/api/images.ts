import type { Engine } from '../engine/engine';
import type { Image } from '../engine/images';
import { familiarName, isDigest, repositoryOf, withTag } from '../engine/reference';
import { idOf, shortId } from '../engine/store';
import { Edge } from '../refusals';
import { asksFor, filtered, flagFilter, passesAll, patternFilter, type Filters } from './filters';
import { ok, progress, type Routes } from './route';

const CREATED = new Date('2024-01-01T00:00:00Z');
const SIZE = 100_000_000;

const byName = patternFilter<Image>(({ names }) => [...names].flatMap((name) => [name, repositoryOf(name)]));
const isDangling = ({ names }: Image): boolean => names.size === 0;

const FILTERS: Filters<Image> = {
  dangling: flagFilter(isDangling),
  reference: (glob) =>
    byName(`^${glob.replace(/[.+(){}|$]/g, '\\$&').replace(/[*?]/g, (wild) => (wild === '*' ? '[^/]*' : '[^/]'))}$`),
  // Compose asks for the images that it built. The labels of one that was pulled are not known.
  label: () => () => false,
};

function digestOf({ id }: Image): string {
  return `sha256:${idOf(id)}`;
}

function identityOf(image: Image): object {
  const names = [...image.names];
  return {
    Id: `sha256:${image.id}`,
    RepoTags: names.filter((name) => !isDigest(name)),
    RepoDigests: [
      ...new Set(names.map((name) => (isDigest(name) ? name : `${repositoryOf(name)}@${digestOf(image)}`))),
    ],
    Size: SIZE,
  };
}

function summaryOf(engine: Engine, image: Image): object {
  const Containers = engine.containers.all.filter((container) => container.image === image).length;
  return {
    ...identityOf(image),
    ParentId: '',
    Created: CREATED.getTime() / 1000,
    SharedSize: -1,
    Labels: {},
    Containers,
  };
}

function detailsOf(image: Image): object {
  return {
    ...identityOf(image),
    Created: CREATED.toISOString(),
    Os: 'linux',
    Architecture: 'amd64',
    Config: { Env: [], Labels: {} },
    // Compose 1 reads this whenever it makes a container anew.
    ContainerConfig: {},
    RootFS: { Type: 'layers', Layers: [] },
  };
}

export const IMAGE_ROUTES: Routes = {
  'GET /images/json': ({ engine, query }) =>
    ok(filtered(engine.images.all, query, FILTERS).map((image) => summaryOf(engine, image))),
  'POST /images/create': ({ engine, query }) => {
    if (query.has('fromSrc')) throw new Edge('It imports an image, which the rehearsal does not read');
    const name = familiarName(withTag(query.text('fromImage'), query.text('tag')));
    const outcome = engine.images.named(name) ? 'Image is up to date' : 'Downloaded newer image';
    const image = engine.images.pull(name);
    return progress(
      { status: `Pulling from ${repositoryOf(name)}` },
      { status: `Digest: ${digestOf(image)}` },
      { status: `Status: ${outcome} for ${name}` },
    );
  },
  'POST /images/prune': ({ engine, query }) => {
    // "dangling=false" widens a prune to every unused image, where it narrows a list.
    const takesAll = asksFor(query, 'dangling', 'false', '0');
    const matches = filtered(engine.images.all, query, { ...FILTERS, dangling: passesAll });
    const unused = matches.filter((image) => (takesAll || isDangling(image)) && !engine.images.isUsed(image));
    return ok({ ImagesDeleted: unused.flatMap((image) => engine.images.discard(image)), SpaceReclaimed: 0 });
  },
  'POST /images/load': ({ engine }) => {
    engine.noteEdge('It loads an image from a file, which the rehearsal does not read');
    return progress();
  },
  'GET /images/{id}/json': ({ engine, id }) => ok(detailsOf(engine.images.find(id))),
  'POST /images/{id}/tag': ({ engine, id, query }) => {
    engine.images.tag(engine.images.find(id), familiarName(withTag(query.text('repo'), query.text('tag'))));
    return { status: 201 };
  },
  'DELETE /images/{id}': ({ engine, id, query }) => ok(engine.images.remove(id, query.flag('force'))),
  'POST /build': ({ engine, query }) => {
    engine.noteEdge('It builds an image, and no image is run');
    const image = engine.images.build();
    for (const tag of query.getAll('t')) engine.images.tag(image, familiarName(tag));
    return progress({ aux: { ID: `sha256:${image.id}` } }, { stream: `Successfully built ${shortId(image.id)}\n` });
  },
  'POST /build/prune': () => ok({ CachesDeleted: [], SpaceReclaimed: 0 }),
};
