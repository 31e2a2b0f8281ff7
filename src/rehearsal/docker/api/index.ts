import { unlessItFails } from '../../../support/errors';
import { Edge, Refusal, refuse } from '../refusals';
import { CONTAINER_ROUTES } from './containers';
import { IMAGE_ROUTES } from './images';
import { NETWORK_ROUTES } from './networks';
import { INSIDE_ROUTES } from './inside';
import { type Call, Query, type Reply, type Routes } from './route';
import { SYSTEM_ROUTES } from './system';
import { VOLUME_ROUTES } from './volumes';

const ROUTES: Routes = {
  ...SYSTEM_ROUTES,
  ...CONTAINER_ROUTES,
  ...INSIDE_ROUTES,
  ...IMAGE_ROUTES,
  ...NETWORK_ROUTES,
  ...VOLUME_ROUTES,
};

// An image's name holds slashes, so {id} may too.
const PATTERNS = Object.entries(ROUTES).map(([route, handle]) => ({
  pattern: new RegExp(`^${route.replace('{id}', '(.+)')}$`, 's'),
  handle,
}));

/** What an old client sends for `docker start "$name"` where the variable is empty. */
const WITHOUT_ID = new Set(Object.keys(ROUTES).map((route) => route.replace('/{id}', '')));

export async function answer(method: string, url: string, call: Pick<Call, 'engine' | 'body'>): Promise<Reply> {
  const [path = ''] = url.split('?', 1);
  const decoded = unlessItFails(() => decodeURIComponent(path)) ?? refuse(400, 'invalid URL escape');
  const route = `${method} ${decoded.replace(/^\/v[\d.]+\//, '/')}`;
  for (const { pattern, handle } of PATTERNS) {
    const match = pattern.exec(route);
    if (match) return handle({ ...call, id: match[1] ?? '', query: new Query(url.slice(path.length)) });
  }
  if (WITHOUT_ID.has(route.replace(/\/(?=\/|$)/, ''))) throw new Refusal(404, 'page not found');
  throw new Edge(`The rehearsal's Docker runs no image, and does not answer ${route}`);
}
