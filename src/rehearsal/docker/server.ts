// HTTP for the stand-in. Its client is an untrusted package.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { reasonOf } from '../../support/errors';
import { answer } from './api';
import type { Reply } from './api/route';
import { API_VERSION } from './api/system';
import { bodyReader } from './body';
import type { Engine } from './engine/engine';
import { Json } from './json';
import { DOCKER_LIMITS, Edge, limitItems, Refusal } from './refusals';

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

/** Gives the function that closes it, with every connection. */
export async function serve(engine: Engine, path: string): Promise<() => Promise<void>> {
  const readBody = bodyReader();
  const sockets = new Set<Socket>();

  async function replyTo(request: IncomingMessage, body: () => Promise<Json>): Promise<Written> {
    try {
      const call = { engine, body: await body() };
      const unread = [...sockets].reduce((sum, socket) => sum + socket.writableLength, 0);
      limitItems(unread, 'bytes of unread replies', DOCKER_LIMITS.unreadBytes);
      return written(await answer(request.method ?? '', request.url ?? '', call));
    } catch (error) {
      if (error instanceof Refusal) return written({ status: error.status, body: { message: error.message } });
      // A fault of ours must not pass for the package's.
      const message = error instanceof Edge ? error.message : `The rehearsal's Docker failed: ${reasonOf(error)}`;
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
    engine.noteEdge(`The rehearsal's Docker takes at most ${DOCKER_LIMITS.connections} connections`),
  );
  server.maxConnections = DOCKER_LIMITS.connections;
  // Else one write could ask for thousands of replies, and read none.
  server.maxRequestsPerSocket = 1;
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  // The sandbox's root may be another user of this machine.
  await once(server.listen({ path, readableAll: true, writableAll: true }), 'listening');
  server.on('error', (error) => engine.noteEdge(`The rehearsal's Docker failed: ${error.message}`));

  return async () => {
    const closed = new Promise((resolve) => server.close(resolve));
    for (const socket of sockets) socket.destroy();
    await closed;
  };
}

function written(reply: Reply): Written {
  return { ...reply, text: reply.text ?? (reply.body === undefined ? '' : `${JSON.stringify(reply.body)}\n`) };
}

function send({ status, headers, text, heldUntil }: Written, response: ServerResponse): void {
  response.writeHead(status, { ...HEADERS, ...headers });
  if (heldUntil === undefined) return void response.end(text);
  response.flushHeaders();
  const stopWaiting = heldUntil(() => response.end(text));
  response.on('close', stopWaiting);
}

/** `attach` and `exec` take the connection over for a program's input and output. */
function sendUpgraded({ status, text, heldUntil }: Written, socket: Duplex): void {
  if (status !== 200) {
    socket.end(`HTTP/1.1 ${status} Refused\r\nContent-Type: application/json\r\nConnection: close\r\n\r\n${text}`);
    return;
  }
  socket.write(UPGRADED);
  const stopWaiting = heldUntil?.(() => socket.end());
  if (stopWaiting) socket.on('close', stopWaiting);
  else socket.end();
}
