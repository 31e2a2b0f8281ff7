// One upload's way from the request, through a worker, to the answer.
import { mkdtemp, open, rm, rmdir } from 'node:fs/promises';
import type { IncomingHttpHeaders } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Admission } from '../admission';
import type { Answer, Task } from '../job';
import { tooLarge, type ServiceLimits } from '../limits';
import type { Pool } from '../pool';
import { Refusal } from '../refusal';
import { receive, STALL_MS } from './receive';

export interface Backend {
  readonly pool: Pool;
  readonly admission: Admission;
  readonly limits: ServiceLimits;
}

/** One reason for all, since making one for each upload costs a stack trace. */
const OVER = new Error('The exchange is over.');

export function formTypeOf({ 'content-type': type }: IncomingHttpHeaders): string | undefined {
  return /^multipart\/form-data\s*;.*boundary=/i.test(type ?? '') ? type : undefined;
}

/** The name is the package's text, so only a tame spelling of it stands in quotes. */
function attachment(fileName: string): string {
  const tame = fileName.replace(/[^\w.+-]/g, '_');
  const exact = Buffer.from(fileName).toString('hex').replace(/../g, '%$&');
  return `attachment; filename="${tame}"${tame === fileName ? '' : `; filename*=UTF-8''${exact}`}`;
}

async function payloadOf(answer: Answer, reply: FastifyReply): Promise<Buffer | Readable> {
  if (answer.kind === 'json') {
    void reply.code(answer.status).type('application/json; charset=utf-8');
    return Buffer.from(answer.bytes.buffer);
  }
  // An open file can still be read once its folder is gone.
  const file = await open(answer.path);
  void reply.type('application/octet-stream').headers({
    'content-length': answer.size,
    'content-disposition': attachment(answer.fileName),
    'repr-digest': `sha-256=:${Buffer.from(answer.sha256, 'hex').toString('base64')}:`,
  });
  return file.createReadStream();
}

async function work(
  { pool, limits }: Backend,
  task: Task,
  { raw }: FastifyRequest,
  reply: FastifyReply,
  givenUp: AbortSignal,
): Promise<Buffer | Readable> {
  const folder = await mkdtemp(join(tmpdir(), 'asustor-apk-upload-'));
  try {
    const body = join(folder, 'body');
    await receive(raw, body, limits, givenUp);
    return await payloadOf(await pool.run({ task, folder, body, formType: formTypeOf(raw.headers) }, givenUp), reply);
  } finally {
    // A worker that ends well removes what it read, which leaves most folders empty.
    await rmdir(folder).catch(() => rm(folder, { recursive: true, force: true, maxRetries: 3 }));
  }
}

export async function answerUpload(
  backend: Backend,
  task: Task,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<void> {
  if (Number(request.headers['content-length']) > backend.limits.uploadBytes) throw tooLarge(backend.limits);
  const wanted = new AbortController();
  const leave = backend.admission.enter((refusal) => wanted.abort(refusal));
  const { socket } = request.raw;
  const over = new Promise<void>((resolve) => {
    const end = (): void => {
      socket.off('close', end);
      wanted.abort(OVER);
      resolve();
    };
    // A response that waits behind another on its connection hears nothing of a hang-up, so the socket is watched too.
    socket.once('close', end);
    reply.raw.once('close', end);
    if (socket.destroyed) end();
  });
  try {
    const payload = await work(backend, task, request, reply, wanted.signal);
    if (!socket.destroyed) void reply.send(payload);
    if (!Buffer.isBuffer(payload)) void over.then(() => payload.destroy());
  } catch (error) {
    const reason: unknown = wanted.signal.reason;
    void reply.send(reason instanceof Refusal ? reason : error);
  }
  reply.raw.setTimeout(STALL_MS);
  await over;
  leave();
}
