// The answers that all of the REST API's routes share.
import type { Reply, Request } from './stand-in';

export const REPOSITORY = 'acme/apps';

export type Route = [RegExp, (request: Request, part: string) => Reply];

export const ok = (body: unknown, status = 200): Reply => ({ status, body });
export const refuse = (status: number, message: string): Reply => ({ status, body: { message } });
export const NOT_FOUND = refuse(404, 'Not Found');
export const ALREADY_EXISTS = ok({ message: 'Validation Failed', errors: [{ code: 'already_exists' }] }, 422);

export function paged({ url }: Request, items: unknown[]): Reply {
  const size = Math.min(Number(url.searchParams.get('per_page') ?? 30), 100);
  const page = Number(url.searchParams.get('page') ?? 1);
  const next = new URL(url);
  next.searchParams.set('page', String(page + 1));
  const headers: Record<string, string> = page * size < items.length ? { link: `<${next}>; rel="next"` } : {};
  return { ...ok(items.slice((page - 1) * size, page * size)), headers };
}
