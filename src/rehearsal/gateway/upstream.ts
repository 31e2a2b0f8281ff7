// The only connections that leave this machine for a package: to allowed hosts, within the limits.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { codeOf, reasonOf } from '../../support/errors';
import { byteSize, count } from '../../support/wording';
import type { Resolver } from './addresses';
import { isAllowed } from './hosts';
import { Unanswered, type GatewayLimits } from './request';

export const WEB_PORTS = { 'http:': 80, 'https:': 443 } as const;

const CONNECT_MILLISECONDS = 15_000;

export class Upstream {
  private readonly sockets = new Set<Socket>();
  private connections = 0;
  private bytes = 0;
  private isClosed = false;

  constructor(
    private readonly hosts: readonly string[],
    private readonly resolve: Resolver,
    private readonly limits: GatewayLimits,
  ) {}

  allows(name: string): boolean {
    return isAllowed(name, this.hosts);
  }

  private get byteLimit(): Unanswered | undefined {
    const { hostBytes } = this.limits;
    return this.bytes > hostBytes
      ? new Unanswered(`It is past the limit of ${byteSize(hostBytes)} to and from allowed hosts.`)
      : undefined;
  }

  /** The socket, as a stream that counts what passes either way. */
  private metered(socket: Socket): Duplex {
    const passes = ({ length }: Buffer): boolean => {
      this.bytes += length;
      if (this.byteLimit) stream.destroy(this.byteLimit);
      return !stream.destroyed;
    };
    const stream = new Duplex({
      read: (): void => void socket.resume(),
      // A host may close once it has answered, and that answer must still arrive.
      write: (chunk: Buffer, _encoding, done): void =>
        passes(chunk) && socket.writable ? void socket.write(chunk, () => done()) : done(),
      final: (done): void => {
        socket.end();
        done();
      },
    });
    socket.on('data', (chunk: Buffer) => (passes(chunk) && stream.push(chunk)) || socket.pause());
    socket.on('end', () => stream.push(null)).on('error', (error) => stream.destroy(error));
    return stream.on('error', () => undefined).on('close', () => socket.destroy());
  }

  private refuseIfBarred(name: string, port: number): void {
    const { hostConnections } = this.limits;
    if (!this.allows(name) || !Object.values<number>(WEB_PORTS).includes(port))
      throw new Unanswered('Only allowed hosts are reached, and those on ports 80 and 443.');
    if (++this.connections > hostConnections)
      throw new Unanswered(`It is past the limit of ${count(hostConnections, 'connection')} to allowed hosts.`);
    if (this.byteLimit) throw this.byteLimit;
  }

  /** A plain connection, which knows nothing of this machine's proxies. Past the limit it fails with an Unanswered. */
  async open(name: string, port: number): Promise<Duplex> {
    this.refuseIfBarred(name, port);
    const target = await this.resolve(name, port);
    if (this.isClosed) throw new Unanswered('The rehearsal has ended.');
    const socket = connect({ host: target.host, port: target.port, timeout: CONNECT_MILLISECONDS });
    this.sockets.add(socket.on('close', () => this.sockets.delete(socket)));
    socket.on('timeout', () => socket.destroy(new Error('no answer in time')));
    await once(socket, 'connect').catch((error: unknown) => {
      throw new Unanswered(`This machine cannot reach ${name} (${codeOf(error) ?? reasonOf(error)}).`);
    });
    return this.metered(socket.setTimeout(0));
  }

  close(): void {
    this.isClosed = true;
    for (const socket of this.sockets) socket.destroy(new Error('the rehearsal has ended'));
  }
}
