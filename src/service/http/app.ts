// The HTTP side of the service: its headers, its log, its errors and its routes.
import swagger from '@fastify/swagger';
import Fastify, {
  LogController,
  type FastifyError,
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
} from 'fastify';
import { version } from '../../../package.json';
import { codeOf } from '../../support/errors';
import { Refusal, refusalFor } from '../refusal';
import { addApi } from './api';
import { addPage } from './assets';
import type { Backend } from './uploads';

const RETRY_AFTER_SECONDS = 1;

/** Longer than a proxy's usual 60 seconds, so that the proxy is the one that closes an idle connection. */
const KEEP_ALIVE_MS = 72_000;

const HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-store',
};

/** An error's message may quote the package, so the log gets only its kind and where it arose. */
function withoutContent(error: Error): object {
  const frames = error.stack?.split(error.message).at(-1)?.split('\n');
  return { type: error.name, code: codeOf(error), stack: frames?.filter((line) => line.startsWith('    at ')) };
}

function sendError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const { statusCode = 500 } = error;
  const refusal = refusalFor(error) ?? (statusCode < 500 ? new Refusal(statusCode, error.message) : undefined);
  if (!refusal && !reply.raw.destroyed) request.log.error({ error: withoutContent(error) }, 'failed');
  if (refusal?.status === 503) void reply.header('retry-after', RETRY_AFTER_SECONDS);
  void reply
    .code(refusal?.status ?? 500)
    .send({ message: refusal?.message ?? 'The service failed on this request. This is a bug; please report it.' });
}

/** It names the route and not the URL, whose query may name a package. */
function logWhenDone(request: FastifyRequest, reply: FastifyReply): void {
  const started = performance.now();
  reply.raw.once('close', () => {
    const line = {
      method: request.method,
      route: request.routeOptions.url,
      ms: Math.round(performance.now() - started),
    };
    if (reply.raw.writableFinished) request.log.info({ ...line, status: reply.statusCode }, 'answered');
    else request.log.info(line, 'hung up');
  });
}

function refuseUnknownRoute(app: FastifyInstance, request: FastifyRequest, reply: FastifyReply): never {
  const [url = ''] = request.url.split('?');
  const method = ['GET', 'POST'].find((one) => app.hasRoute({ method: one, url }));
  if (!method) throw new Refusal(404, 'There is no such route. /openapi.json lists them.');
  void reply.header('allow', method === 'GET' ? 'GET, HEAD' : method);
  throw new Refusal(405, `This route takes ${method}, not ${request.method}.`);
}

export async function createApp(backend: Backend, home: URL): Promise<FastifyInstance> {
  const app = Fastify({
    logger: { stream: process.stderr },
    logController: new LogController({ disableRequestLogging: true }),
    forceCloseConnections: true,
    keepAliveTimeout: KEEP_ALIVE_MS,
    // This ends a client that goes on sending after it was refused.
    requestTimeout: Math.ceil(backend.limits.uploadSeconds + 60) * 1000,
    frameworkErrors: sendError,
  });
  // The routes that take a body read it themselves.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, done) => done(null));
  app.addHook('onRequest', (request, reply, done) => {
    logWhenDone(request, reply);
    void reply.headers(HEADERS);
    done();
  });
  app.setErrorHandler(sendError);
  app.setNotFoundHandler((request, reply) => refuseUnknownRoute(app, request, reply));

  const description = 'Lints and packs apps for ASUSTOR NAS devices. It keeps nothing and has no login.';
  await app.register(swagger, { openapi: { info: { title: 'asustor-apk', description, version } } });
  addApi(app, backend);
  addPage(app, new URL('page/', home));
  return app;
}
