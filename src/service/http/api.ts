import type { FastifyInstance, FastifySchema, RouteShorthandOptions } from 'fastify';
import { RULES } from '../../../rules';
import { rulesJson } from '../../report/rules/json';
import { HEALTH, LINT, OPENAPI, PACK, RULE_LIST, UPLOAD_BODY } from './schemas';
import { answerUpload, formTypeOf, type Backend } from './uploads';

interface StampQuery {
  readonly 'app-version'?: string;
  readonly architecture?: string;
}

interface LintQuery extends StampQuery {
  readonly details: boolean;
  readonly 'no-suppress': boolean;
}

interface PackQuery extends StampQuery {
  readonly path?: string;
  readonly 'dry-run': boolean;
}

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
  app.post<{ Querystring: LintQuery }>('/v1/lint', { ...TAKES_UPLOAD, schema: LINT }, (request, reply) => {
    const { details, 'no-suppress': showsSuppressed, 'app-version': version, architecture } = request.query;
    const task = { kind: 'lint', withDetails: details, showsSuppressed, version, architecture } as const;
    return answerUpload(backend, task, request, reply);
  });
  app.post<{ Querystring: PackQuery }>('/v1/pack', { ...TAKES_UPLOAD, schema: PACK }, (request, reply) => {
    const { path, 'dry-run': isDry, 'app-version': version, architecture } = request.query;
    const kind = isDry ? 'dry-run' : 'pack';
    return answerUpload(backend, { kind, packagePath: path, version, architecture }, request, reply);
  });
  app.get('/v1/rules', { schema: RULE_LIST }, () => rulesJson(RULES));
  app.get('/openapi.json', { schema: OPENAPI }, () => app.swagger());
  app.get('/healthz', { schema: HEALTH }, () => {
    backend.admission.refuseIfClosed();
    return { status: 'ok' };
  });
}
