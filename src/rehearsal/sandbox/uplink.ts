// A second network beside the sandbox's, which holds nothing but sockets of ours. One cable joins the two.
// The sockets are not in the sandbox's own network, where they would take ports from the app and show in its netstat.
import { spawn } from 'node:child_process';
import { Socket as DatagramSocket } from 'node:dgram';
import { Server } from 'node:net';
import { DISK, type Disk } from './disk';
import { isRoot, tool } from './host';
import { firstLine, launch, type Launched } from './launch';

export interface Sockets {
  readonly udp: DatagramSocket;
  /** By port. */
  readonly tcp: ReadonlyMap<number, Server>;
}

const BUSYBOX = `${DISK}/kit/busybox`;
const INTERFACE = 'eth0';

/** A socket stays in the network that it was made in, so another process makes ours there and hands them over. */
const OPENER = `const [udp, ...tcp] = process.argv.slice(1).map(Number);
let left = tcp.length + 1;
const hand = (port, socket) => process.send(port, socket, () => --left || process.exit());
const datagrams = require('dgram').createSocket('udp4').bind(udp, () => hand(udp, datagrams));
for (const port of tcp) { const server = require('net').createServer().listen(port, '0.0.0.0', () => hand(port, server)); }`;

export class Uplink {
  private constructor(
    private readonly disk: Disk,
    private readonly holder: Launched,
    private readonly address: string,
  ) {}

  /** The network lasts while one process holds it, which ends when we do. */
  static async make(disk: Disk, address: string): Promise<Uplink> {
    const holder = launch([...disk.entry, tool('unshare'), '--net', BUSYBOX, 'ash', '-c', 'echo ready; read -r _']);
    await firstLine(holder, 1);
    return new Uplink(disk, holder, address);
  }

  private get network(): string {
    return `--net=/proc/${String(this.holder.child.pid)}/ns/net`;
  }

  open(udpPort: number, tcpPorts: readonly number[]): Promise<Sockets> {
    // The sandbox's root may not be allowed to read our own program, and this machine's root needs no other rights.
    const [program = '', ...entry] = isRoot() ? [tool('nsenter')] : this.disk.entry;
    const node = [process.execPath, '-e', OPENER, ...[udpPort, ...tcpPorts].map(String)];
    const opener = spawn(program, [...entry, this.network, ...node], {
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      env: {},
      cwd: '/',
      detached: true,
    });
    const tcp = new Map<number, Server>();
    let udp: DatagramSocket | undefined;
    return new Promise((resolve, reject) => {
      opener.on('message', (port, socket: unknown) => {
        if (socket instanceof Server) tcp.set(Number(port), socket);
        else if (socket instanceof DatagramSocket) udp = socket;
      });
      opener.on('error', reject).on('close', () => {
        if (udp && tcp.size === tcpPorts.length) resolve({ udp, tcp });
        else {
          for (const socket of [udp, ...tcp.values()]) socket?.close();
          reject(new Error('its ports could not be opened'));
        }
      });
    });
  }

  /** Joins a boot's network to this one, and moves its address to the cable. No other address gets a route. */
  async connect(initPid: string, peer: string): Promise<void> {
    const ip = `${BUSYBOX} ip`;
    // An IPv6 address is of no use for its first seconds, which would make a daemon's start a race.
    const inside = [
      `echo 1 >/proc/sys/net/ipv6/conf/${INTERFACE}/disable_ipv6 || :`,
      `${ip} addr add ${peer}/32 dev ${INTERFACE}`,
      `${ip} addr del ${peer}/32 dev lo`,
      `${ip} link set ${INTERFACE} up`,
      `${ip} route add ${this.address}/32 dev ${INTERFACE}`,
    ];
    const script = [
      // The kernel takes its time over the cable of the boot before.
      `${ip} link del veth0 2>&- || :`,
      `${ip} link add type veth`,
      `${ip} link set veth1 name ${INTERFACE}`,
      `${ip} link set ${INTERFACE} netns ${initPid}`,
      `${ip} addr add ${this.address}/32 dev veth0`,
      `${ip} link set veth0 up`,
      `${ip} route add ${peer}/32 dev veth0`,
      `exec "$1" --net=/proc/${initPid}/ns/net ${BUSYBOX} ash -ec '${inside.join('\n')}'`,
    ];
    const shell = [BUSYBOX, 'ash', '-ec', script.join('\n'), 'sh', tool('nsenter')];
    const cabling = launch([...this.disk.entry, this.network, ...shell]);
    const errors = await cabling.ended;
    if (cabling.child.exitCode !== 0) throw new Error(`it needs the kernel's module veth: ${errors}`);
  }

  async close(): Promise<void> {
    this.holder.child.kill('SIGKILL');
    await this.holder.ended;
  }
}
