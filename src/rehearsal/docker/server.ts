// HTTP for the stand-in. Its client is an untrusted package.
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { reasonOf } from '../../support/errors';
import { byteSize } from '../../support/wording';
import { answer } from './api';
import type { Reply } from './api/route';
import { API_VERSION } from './api/system';
import type { Engine } from './engine/engine';
import { Json, parseJson } from './json';
import { DOCKER_LIMITS } from './limits';
import { Edge, Refusal } from './refusals';

const HEADERS = {
  'Api-Version': API_VERSION,
  Ostype: 'linux',
  'Builder-Version': '1',
  'Content-Type': 'application/json',
};

const UPGRADED =
  'HTTP/1.1 101 UPGRADED\r\nContent-Type: application/vnd.docker.raw-stream\r\nConnection: Upgrade\r\nUpgrade: tcp\r\n\r\n';

/** A reply whose body has been made text. */
type Written = Reply & { readonly text: string };

export function dockerServer(engine: Engine): Server {
  const readBody = bodyReader();

  async function replyTo(request: IncomingMessage, body: () => Promise<Json>): Promise<Written> {
    try {
      return written(await answer(request.method ?? '', request.url ?? '', { engine, body: await body() }));
    } catch (error) {
      if (error instanceof Refusal) return written({ status: error.status, body: { message: error.message } });
      // A fault of ours must not pass for the package's.
      const message = error instanceof Edge ? error.message : `the rehearsal's Docker failed: ${reasonOf(error)}`;
      engine.noteEdge(message);
      return written({ status: 501, body: { message } });
    }
  }

  const server = createServer((request, response) => {
    void replyTo(request, () => readBody(request)).then((reply) => send(reply, response));
  });
  server.on('upgrade', (request: IncomingMessage, socket: Duplex) => {
    socket.on('error', () => socket.destroy()).resume();
    void replyTo(request, () => Promise.resolve(new Json({}))).then((reply) => sendUpgraded(reply, socket));
  });
  server.on('drop', () =>
    engine.noteEdge(`the rehearsal's Docker takes at most ${DOCKER_LIMITS.connections} connections`),
  );
  server.maxConnections = DOCKER_LIMITS.connections;
  // Else one write could ask for thousands of replies, and read none.
  server.maxRequestsPerSocket = 1;
  return server;
}

/** Reads JSON within the limits. Any other body, such as a build's files, is let go by. */
function bodyReader(): (request: IncomingMessage) => Promise<Json> {
  let total = 0;
  return async (request) => {
    const isJson = request.headers['content-type']?.startsWith('application/json') === true;
    const chunks: Buffer[] = [];
    let size = 0;
    const fits = (): boolean => size <= DOCKER_LIMITS.bodyBytes && total <= DOCKER_LIMITS.totalBytes;
    request.on('data', (chunk: Buffer) => {
      if (!isJson) return;
      size += chunk.length;
      if (fits()) total += chunk.length;
      if (fits()) chunks.push(chunk);
    });
    await new Promise((resolve) => request.on('end', resolve));
    if (size === 0 || fits()) return parseJson(Buffer.concat(chunks).toString());
    const { bodyBytes, totalBytes } = DOCKER_LIMITS;
    throw new Edge(`the rehearsal's Docker takes ${byteSize(bodyBytes)} a request, and ${byteSize(totalBytes)} in all`);
  };
}

function written(reply: Reply): Written {
  return { ...reply, text: reply.text ?? (reply.body === undefined ? '' : `${JSON.stringify(reply.body)}\n`) };
}

function send({ status, text, heldUntil }: Written, response: ServerResponse): void {
  response.writeHead(status, HEADERS);
  if (heldUntil === undefined) {
    response.end(text);
    return;
  }
  response.flushHeaders();
  response.on(
    'close',
    heldUntil(() => response.end(text)),
  );
}

/** `attach` and `exec` take the connection over for a program's input and output. */
function sendUpgraded({ status, text, heldUntil }: Written, socket: Duplex): void {
  if (status !== 200) {
    socket.end(`HTTP/1.1 ${status} Refused\r\nContent-Type: application/json\r\nConnection: close\r\n\r\n${text}`);
    return;
  }
  socket.write(UPGRADED);
  if (heldUntil)
    socket.on(
      'close',
      heldUntil(() => socket.end()),
    );
  else socket.end();
}
