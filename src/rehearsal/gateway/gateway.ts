// The one place that the sandbox's network leads to.
import { mkdirSync } from 'node:fs';
import type { Socket } from 'node:net';
import { rootCertificates } from 'node:tls';
import { SAMPLE_NAS } from '../../adm/identity';
import { cannot } from '../../support/errors';
import { count } from '../../support/wording';
import type { Fixtures, Sandbox } from '../sandbox/sandbox';
import { Uplink, type Sockets } from '../sandbox/uplink';
import { Authority, serverKey } from './authority';
import { portsOf, type Download } from './downloads';
import { resolvePublic, type Resolver } from './addresses';
import { DNS_PORT, serveNames } from './names';
import { GATEWAY_LIMITS, type GatewayLimits, type NetworkRequest } from './request';
import { Upstream, WEB_PORTS } from './upstream';
import { Web } from './web';

/** How a rehearsal may reach beyond its sandbox. Only the user says this, and never a package or its settings. */
export interface Reach {
  /** Names, or *.example.org. */
  readonly hosts?: readonly string[];
  readonly resolve?: Resolver;
  readonly limits?: GatewayLimits;
}

export interface GatewayOptions extends Reach {
  readonly downloads: readonly Download[];
  /** Addresses that the package may ask for. Their ports are opened too, so that such a request is recorded. */
  readonly expected: readonly string[];
  readonly onRequest: (request: NetworkRequest) => void;
  readonly onLookup: (name: string) => void;
}

const MOST_PORTS = 32;

/** Where Debian's programs, and builds that come with no system, look for certificates. */
const CERTIFICATES = '/etc/ssl/certs/ca-certificates.crt';
const LINKS_TO_CERTIFICATES = ['/etc/ssl/cert.pem', '/usr/lib/ssl/cert.pem'];

export class Gateway {
  private readonly authority: Authority;
  private readonly upstream: Upstream;
  private readonly clients = new Set<Socket>();
  private readonly opening: Promise<void>;
  private uplink?: Uplink;
  private sockets?: Sockets;
  private lastName: string = SAMPLE_NAS.gateway;

  /** Returns at once, so that the gateway opens while the NAS is built. */
  constructor(
    private readonly sandbox: Sandbox,
    private readonly options: GatewayOptions,
  ) {
    const { hosts = [], resolve = resolvePublic, limits = GATEWAY_LIMITS } = options;
    const folder = `${sandbox.disk.path.replace('/self/', `/${process.pid}/`)}/gateway`;
    mkdirSync(folder, { mode: 0o700 });
    this.authority = new Authority(folder, limits.certificates);
    this.upstream = new Upstream(hosts, resolve, limits);
    this.opening = this.open();
    this.opening.catch(() => undefined);
  }

  private async open(): Promise<void> {
    const { downloads, expected, onLookup, onRequest, limits = GATEWAY_LIMITS } = this.options;
    const named = portsOf([...downloads.map(({ address }) => address), ...expected]);
    const ports = [...new Set([...Object.values(WEB_PORTS), ...named])].slice(0, MOST_PORTS);
    // A client with a short timeout would not wait for it on a busy machine.
    const key =
      downloads.length > 0 || expected.some((address) => address.startsWith('https:')) ? serverKey() : undefined;
    this.uplink = await Uplink.make(this.sandbox.disk, SAMPLE_NAS.gateway);
    this.sockets = await this.uplink.open(DNS_PORT, ports);
    await key;
    serveNames(this.sockets.udp, SAMPLE_NAS.gateway, (name) => onLookup((this.lastName = name)));
    const web = new Web({ downloads, authority: this.authority, upstream: this.upstream, tell: onRequest });
    for (const [port, server] of this.sockets.tcp) {
      server.on('error', () => undefined);
      server.on('connection', (socket) => {
        if (this.clients.size < limits.openConnections) {
          this.clients.add(socket.on('close', () => this.clients.delete(socket)));
          web.accept(socket, port, this.lastName);
          return;
        }
        const reason = `It is past the limit of ${count(limits.openConnections, 'connection')} at one time.`;
        onRequest({ address: `${this.lastName}:${port}`, answer: 'none', reason });
        socket.on('error', () => undefined).resetAndDestroy();
      });
    }
  }

  /** The files by which the NAS trusts the gateway, and the hosts that are allowed. */
  async trust(): Promise<Fixtures> {
    const own = await this.authority.certificate.catch(() => '');
    const text = [own.trim(), ...(this.options.hosts?.length ? rootCertificates : []), ''].join('\n');
    const fixtures: Fixtures = new Map([[CERTIFICATES, { text }]]);
    for (const path of LINKS_TO_CERTIFICATES) fixtures.set(path, { link: CERTIFICATES });
    return fixtures;
  }

  /** Joins a new boot. Where this machine cannot, the NAS has no network, which is an error only if one was asked for. */
  async connect(): Promise<void> {
    const { downloads, hosts = [] } = this.options;
    this.dropClients();
    try {
      await this.opening;
      await this.uplink?.connect(this.sandbox.boot.proc.initPid, SAMPLE_NAS.address);
    } catch (error) {
      if (downloads.length + hosts.length > 0) throw cannot("open the rehearsal's gateway", error);
    }
  }

  /** What a boot had open ends with it, and is not a request of the next. */
  private dropClients(): void {
    for (const socket of this.clients) socket.destroy();
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.opening, this.authority.certificate]);
    this.upstream.close();
    this.dropClients();
    for (const socket of [this.sockets?.udp, ...(this.sockets?.tcp.values() ?? [])]) socket?.close();
    await this.uplink?.close();
  }
}
