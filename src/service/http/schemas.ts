// The routes' schemas, from which /openapi.json is made.
import { FOOTPRINT_KINDS } from '../../analysis/footprint/item';
import { SEVERITIES } from '../../support/severity';

const text = { type: 'string' };
const integer = { type: 'integer' };
const binary = { type: 'string', format: 'binary' };
const listOf = (items: object): object => ({ type: 'array', items });

/** Fields may be added to every answer. */
function record(required: object, optional: object = {}): object {
  const properties = { ...required, ...optional };
  return { type: 'object', required: Object.keys(required), properties, additionalProperties: true };
}

const severity = { type: 'string', enum: SEVERITIES };

const finding = record(
  { rule: text, severity, message: text, file: text, fixable: { type: 'boolean' } },
  {
    line: integer,
    column: integer,
    endLine: integer,
    endColumn: integer,
    excerpt: listOf(record({ line: integer, text }, { mark: record({ start: integer, end: integer }) })),
    alsoOn: listOf(record({ line: integer, text })),
  },
);

const footprintItem = record(
  { kind: { type: 'string', enum: FOOTPRINT_KINDS }, what: text, file: text, seen: { type: 'boolean' } },
  { detail: text, line: integer },
);

const details = record(
  {
    origin: { type: 'string', enum: ['source', 'apk', 'config'] },
    packable: { type: 'boolean' },
    ports: listOf(text),
    hooks: listOf(text),
    depends: listOf(text),
    files: integer,
    bytes: integer,
  },
  {
    unread: {
      type: 'string',
      enum: ['archive', 'config'],
      description: 'What could not be read. The fields that come from there then say nothing.',
    },
    package: text,
    name: text,
    version: text,
    architecture: text,
    firmware: text,
    icon: { ...text, description: 'A data: URL of icon.png.' },
    footprint: { ...listOf(footprintItem), description: 'What it does to a NAS, the gravest first.' },
    silenced: { ...listOf(finding), description: 'For an .apk: the findings that its own comments silence.' },
    lost: {
      ...record({ runBits: listOf(text), links: listOf(text) }),
      description: "For a folder sent as a form: the programs left with no run bit, and the libraries' missing links.",
    },
  },
);

const entry = record(
  {
    path: text,
    kind: { type: 'string', enum: ['file', 'folder', 'link'] },
    mode: text,
    owner: text,
    group: text,
    size: integer,
  },
  { target: text, source: text },
);

const contents = listOf(
  record({ entries: listOf(entry), leftOut: listOf(record({ path: text, reason: text })) }, { fileName: text }),
);

const packages = listOf(
  record({ path: text, findings: listOf(finding), suppressed: integer }, { details, contents, leftOut: listOf(text) }),
);

const STAMPS = {
  'app-version': { ...text, description: 'The version to use in place of the one in config.json.' },
  architecture: { ...text, description: 'The same for the architecture. Commas divide several, except to pack.' },
};

const refusal = (description: string): object => ({ description, ...record({ message: text }) });

const UPLOAD_REFUSALS = {
  400: refusal('The upload is empty, corrupt or unsafe, or its settings or the query are bad.'),
  408: refusal('The body did not arrive in time.'),
  413: refusal('The upload is past a limit on size, entries, time or memory.'),
  415: refusal('The body is not of a kind that the route takes.'),
  503: { ...refusal('The service is busy or stopping.'), headers: { 'Retry-After': integer } },
};

export const UPLOAD_BODY = {
  content: {
    'application/octet-stream': { schema: binary },
    'multipart/form-data': {
      schema: record({ file: { ...binary, description: "One file, or a folder's files with their paths as names." } }),
    },
  },
};

export const LINT = {
  operationId: 'lint',
  summary: 'Lint an .apk, a .zip or .tar.gz of a source, or a bare config.json',
  querystring: {
    type: 'object',
    properties: {
      details: { type: 'boolean', default: false, description: 'Also describe each package.' },
      'no-suppress': {
        type: 'boolean',
        default: false,
        description: 'Show the findings that comments and "ignore" silence.',
      },
      ...STAMPS,
    },
  },
  response: { 200: { description: 'The report, findings or not.', ...record({ packages }) }, ...UPLOAD_REFUSALS },
};

export const PACK = {
  operationId: 'pack',
  summary: 'Lint and pack a .zip or .tar.gz of a source',
  querystring: {
    type: 'object',
    properties: {
      path: { ...text, description: 'Which package, where there are several: its path in the report.' },
      'dry-run': { type: 'boolean', default: false, description: 'List what would ship, and pack nothing.' },
      ...STAMPS,
    },
  },
  response: {
    200: {
      description: 'The .apk, or the report of a dry run.',
      headers: { 'Content-Disposition': text, 'Repr-Digest': text },
      content: { 'application/octet-stream': { schema: binary }, 'application/json': { schema: record({ packages }) } },
    },
    422: { description: 'The package has errors.', ...record({ message: text, packages }) },
    ...UPLOAD_REFUSALS,
  },
};

const rule = record({
  id: text,
  severity,
  summary: text,
  why: text,
  authority: text,
  installerErrors: listOf(integer),
});

export const RULE_LIST = {
  operationId: 'rules',
  summary: 'List the rules',
  response: { 200: { description: 'Every rule.', ...record({ rules: listOf(rule) }) } },
};

export const HEALTH = {
  operationId: 'health',
  summary: 'Tell whether the service is up',
  response: { 200: { description: 'It is up.', ...record({ status: text }) }, 503: refusal('It is stopping.') },
};

export const OPENAPI = {
  operationId: 'openapi',
  summary: 'This document',
  response: { 200: { description: 'An OpenAPI 3 document.', ...record({ openapi: text }) } },
};
