// What the stand-ins for GitHub's servers share: a server on loopback with routes, and faults that a test can plant.
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export interface Request {
  /** Such as "POST /repos/acme/apps/releases". */
  line: string;
  url: URL;
  headers: IncomingHttpHeaders;
  bytes: Buffer;
}

export interface Reply {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

/** `serve` does what the request asks, so a fault can strike before or after it takes effect. */
type Interception = (serve: () => Reply, request: Request) => Reply | 'drop' | Promise<Reply>;

export const bodyOf = (request: Request) => JSON.parse(request.bytes.toString());

export abstract class StandIn {
  url = '';
  readonly requests: Request[] = [];
  #interceptions: { pattern: RegExp; times: number; interception: Interception }[] = [];

  protected abstract serve(request: Request): Reply;

  /** Handles the next `times` requests that match in another way. */
  intercept(pattern: RegExp, interception: Interception, times = 1) {
    this.#interceptions.push({ pattern, times, interception });
  }

  /** Holds the next `times` requests that match until all have come, to force a race. */
  gather(pattern: RegExp, times: number) {
    const waiting: (() => void)[] = [];
    const hold = () =>
      new Promise<void>((resolve) => {
        if (waiting.push(resolve) === times) for (const release of waiting) release();
      });
    this.intercept(pattern, (serve) => hold().then(serve), times);
  }

  lines(pattern: RegExp) {
    return this.requests.map(({ line }) => line).filter((line) => pattern.test(line));
  }

  async start() {
    const server = createServer(async (incoming, response) => {
      const url = new URL(incoming.url!, this.url);
      const line = `${incoming.method} ${decodeURIComponent(url.pathname)}`;
      const request = { line, url, headers: incoming.headers, bytes: await buffer(incoming) };
      this.requests.push(request);
      const planted = this.#interceptions.find(({ pattern, times }) => times > 0 && pattern.test(line));
      if (planted) planted.times--;
      const reply = planted ? await planted.interception(() => this.serve(request), request) : this.serve(request);
      if (reply === 'drop') return incoming.socket.destroy();
      const isText = typeof reply.body === 'string';
      response.writeHead(reply.status, { 'content-type': isText ? 'text/html' : 'application/json', ...reply.headers });
      response.end(isText || Buffer.isBuffer(reply.body) ? reply.body : JSON.stringify(reply.body));
    });
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    this.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    onTestFinished(() => void server.close().closeAllConnections());
    return this;
  }
}

export const BAD_GATEWAY: Reply = { status: 502, body: '<html><h1>Bad gateway</h1></html>' };

/** The request takes effect, but its answer is lost. */
export const loseAnswer: Interception = (serve) => {
  serve();
  return 'drop';
};
