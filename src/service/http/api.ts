import type { FastifyInstance, FastifySchema, RouteShorthandOptions } from 'fastify';
import { RULES } from '../../../rules';
import { rulesJson } from '../../report/rules/json';
import { HEALTH, LINT, OPENAPI, PACK, RULE_LIST, UPLOAD_BODY } from './schemas';
import { answerUpload, formTypeOf, type Backend } from './uploads';

const TAKES_UPLOAD = {
  // A raw body is told by its content, so a type that Fastify would refuse as malformed must not count.
  onRequest({ raw: { headers } }, _reply, done): void {
    if (formTypeOf(headers) === undefined) headers['content-type'] = 'application/octet-stream';
    done();
  },
  // The body's schema is for the document only: Fastify never holds the body, and so cannot validate it.
  config: {
    swaggerTransform: ({ schema, url }): { url: string; schema: FastifySchema } => ({
      url,
      schema: { ...schema, body: UPLOAD_BODY },
    }),
  },
} satisfies RouteShorthandOptions;

export function addApi(app: FastifyInstance, backend: Backend): void {
  app.post<{ Querystring: { details: boolean } }>('/v1/lint', { ...TAKES_UPLOAD, schema: LINT }, (request, reply) =>
    answerUpload(backend, { kind: 'lint', withDetails: request.query.details }, request, reply),
  );
  app.post<{ Querystring: { path?: string } }>('/v1/pack', { ...TAKES_UPLOAD, schema: PACK }, (request, reply) =>
    answerUpload(backend, { kind: 'pack', packagePath: request.query.path }, request, reply),
  );
  app.get('/v1/rules', { schema: RULE_LIST }, () => rulesJson(RULES));
  app.get('/openapi.json', { schema: OPENAPI }, () => app.swagger());
  app.get('/healthz', { schema: HEALTH }, () => {
    backend.admission.refuseIfClosed();
    return { status: 'ok' };
  });
}
