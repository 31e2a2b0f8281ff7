// HTTP and HTTPS for the gateway: it answers from the downloads, from an allowed host, or not at all.
// Its clients are untrusted.
import { once } from 'node:events';
import { createServer, request as ask, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { connect as connectSecurely, TLSSocket } from 'node:tls';
import { reasonOf } from '../../support/errors';
import { clip } from '../../support/wording';
import type { Authority } from './authority';
import { downloadFor, mayHold, sendFile, type Download } from './downloads';
import { isHostName } from './hosts';
import { Unanswered, type NetworkRequest } from './request';
import { serverNameOf } from './server-name';
import type { Upstream } from './upstream';

/** One connection from the sandbox. */
interface Client {
  readonly socket: Socket;
  /** What it speaks through: the socket, or TLS on it. */
  stream: Duplex;
  readonly port: number;
  /** The best that is known of what it wants. */
  address: string;
  /** Its last request has been told of, or needs no more telling. */
  isTold: boolean;
}

export interface WebParts {
  readonly downloads: readonly Download[];
  readonly authority: Authority;
  readonly upstream: Upstream;
  /** Is called before the client is answered or dropped. */
  readonly tell: (request: NetworkRequest) => void;
}

const TLS_HANDSHAKE = 0x16;
const LONGEST_ADDRESS = 2000;

/** A client of another protocol may wait for the server to speak first. */
const SILENT_MILLISECONDS = 5000;

const UNTRUSTED = "Its client did not finish the TLS handshake. It may not trust the system's certificates.";

export class Web {
  private readonly clients = new WeakMap<Duplex, Client>();
  private readonly http = createServer({ requestTimeout: 0 });

  constructor(private readonly parts: WebParts) {
    const onStream = (stream: Duplex, work: (client: Client) => Promise<void> | void): void => {
      const client = this.clients.get(stream);
      if (client) this.attempt(client, async () => work(client));
    };
    const refuse = (_cause: unknown, stream: Duplex): void => onStream(stream, (client) => this.drop(client));
    this.http.on('request', (request, response) =>
      onStream(request.socket, (client) => this.answer(client, request, response)),
    );
    this.http.on('clientError', refuse).on('connect', refuse);
  }

  /** `name` is the one that was looked up last, which stands until the client names its host. */
  accept(socket: Socket, port: number, name: string): void {
    const client = { socket, stream: socket, port, address: `${name}:${port}`, isTold: false };
    const drop = (): void => this.drop(client);
    socket.on('error', drop).on('end', () => client.isTold || drop());
    socket.setTimeout(SILENT_MILLISECONDS, drop).once('data', (chunk: Buffer) => {
      socket.setTimeout(0).pause().unshift(chunk);
      if (chunk[0] === TLS_HANDSHAKE) this.attempt(client, () => this.greet(client));
      else this.speakHttp(client, socket.resume());
    });
  }

  private tell(client: Client, answer: NetworkRequest['answer'], reason?: string): void {
    client.isTold = true;
    this.parts.tell({ address: clip(client.address, LONGEST_ADDRESS), answer, ...(reason && { reason }) });
  }

  /** With a reset, which every client takes for a fault of the network, and none for an answer. */
  private drop(client: Client, reason?: string): void {
    if (!client.isTold || reason) this.tell(client, 'none', reason);
    const { socket, stream } = client;
    // Node cannot reset a connection that is being shut down, and would never close it.
    if ([socket, stream].every((one) => one.writable && one.readable)) socket.resetAndDestroy();
    else socket.destroy();
  }

  private attempt(client: Client, work: () => Promise<void>): void {
    work().catch((error: unknown) => {
      if (error instanceof Unanswered) this.drop(client, error.message);
      else this.drop(client, client.isTold ? undefined : `The gateway could not answer: ${clip(reasonOf(error))}`);
    });
  }

  private speakHttp(client: Client, stream: Duplex): void {
    client.stream = stream;
    this.clients.set(stream, client);
    this.http.emit('connection', stream);
  }

  /** An allowed host speaks TLS itself where it can, so that a client with certificates of its own trusts it too. */
  private async greet(client: Client): Promise<void> {
    const { socket, port } = client;
    const { authority, downloads, upstream } = this.parts;
    const asked = await serverNameOf(socket);
    if (socket.destroyed) return;
    const name = asked !== undefined && isHostName(asked) ? asked : client.address.replace(/:\d+$/, '');
    client.address = `${name}:${port}`;
    if (!isHostName(name)) throw new Unanswered('It names no host.');
    if (asked === name && upstream.allows(name) && !mayHold(name, downloads)) {
      const host = await upstream.open(name, port);
      this.tell(client, 'host');
      return this.splice(client, host);
    }
    const secureContext = await authority.contextFor(name);
    if (client.isTold) return;
    const secure = new TLSSocket(socket, { isServer: true, secureContext });
    const giveUp = (): void => this.drop(client, client.isTold ? undefined : UNTRUSTED);
    secure.on('error', giveUp).on('end', () => client.isTold || giveUp());
    this.speakHttp(client, secure);
  }

  private async splice({ socket }: Client, host: Duplex): Promise<void> {
    socket.on('close', () => host.destroy());
    if (socket.destroyed) return void host.destroy();
    socket.pipe(host).pipe(socket);
    await once(host, 'close');
  }

  private async answer(client: Client, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { downloads, upstream } = this.parts;
    const scheme = request.socket instanceof TLSSocket ? 'https:' : 'http:';
    const written = `${scheme}//${request.headers.host ?? client.address}${request.url ?? ''}`;
    client.isTold = false;
    if (!request.url?.startsWith('/') || !URL.canParse(written)) throw new Unanswered('It asks for no plain address.');
    const url = new URL(written);
    url.port = String(client.port);
    client.address = url.origin + request.url;
    const isGet = request.method === 'GET' || request.method === 'HEAD';
    const download = isGet ? downloadFor(client.address, downloads) : undefined;
    if (download) {
      this.tell(client, 'download');
      return sendFile(download.file, request, response);
    }
    if (upstream.allows(url.hostname)) return this.forward(client, url, request, response);
    this.drop(client, isGet ? undefined : `It is a ${request.method ?? ''}, and "downloads" answers only a GET.`);
  }

  private async forward(client: Client, url: URL, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const plain = await this.parts.upstream.open(url.hostname, client.port);
    response.on('close', () => plain.destroy());
    const isSecure = url.protocol === 'https:';
    const stream = isSecure ? connectSecurely({ socket: plain, servername: url.hostname }) : plain;
    const relayed = ask({
      createConnection: () => stream,
      method: request.method,
      path: request.url,
      headers: { ...request.headers, host: url.host, connection: 'close' },
    });
    const reply = new Promise<IncomingMessage>((resolve, reject) => {
      request.pipe(relayed.on('response', resolve).on('error', reject));
    });
    // The meter's refusal must not be taken for the host's.
    const cut = new Promise<never>((_resolve, reject) => plain.on('error', reject));
    const answer = await Promise.race([cut, reply]);
    this.tell(client, 'host');
    response.writeHead(answer.statusCode ?? 502, answer.rawHeaders);
    await Promise.race([cut, pipeline(answer, response)]);
  }
}
