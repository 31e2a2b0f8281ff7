// The sandbox's own /proc, read from outside: the kernel's word on its processes and sockets.
import { closeSync, constants, openSync, readdirSync, readFileSync, statSync } from 'node:fs';
import type { Protocol } from '../../adm/ports';
import type { Listener, NasProcess } from '../../package/rehearsal-record';
import { distinctBy } from '../../support/collections';
import { clip } from '../../support/wording';

export interface LiveProcess extends NasProcess {
  /** It is computing, or waits for the disk. */
  readonly isBusy: boolean;
  readonly threads: number;
}

/** The states, in /proc/net, of a TCP socket that listens and of a UDP socket with no peer. */
const OPEN_STATES: Readonly<Record<Protocol, string>> = { tcp: '0A', udp: '07' };
const LOOPBACK = /^(([0-9A-F]{16}FFFF0000)?[0-9A-F]{6}7F|0{24}01000000)$/;

export class Proc {
  private readonly descriptor: number;

  /** Must be made before any of a package's code runs under this process. */
  constructor(readonly initPid: string) {
    this.descriptor = openSync(`/proc/${initPid}/root/proc`, constants.O_RDONLY | constants.O_DIRECTORY);
  }

  /** Empty for a process that has just ended. */
  private read(path: string): string {
    try {
      return readFileSync(`/proc/self/fd/${this.descriptor}/${path}`, 'utf8');
    } catch {
      return '';
    }
  }

  pids(): number[] {
    return readdirSync(`/proc/self/fd/${this.descriptor}`).map(Number).filter(Number.isInteger);
  }

  processes(): LiveProcess[] {
    return this.pids().flatMap((pid) => {
      const stat = this.read(`${pid}/stat`);
      const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
      const [state = '', parent] = fields;
      if (stat === '' || 'ZX'.includes(state)) return [];
      const command = clip(this.read(`${pid}/cmdline`).replaceAll('\0', ' ').trim(), 200);
      return [{ pid, parent: Number(parent), command, isBusy: 'RD'.includes(state), threads: Number(fields[17]) }];
    });
  }

  /** The folder of a process's threads has a link for each, and two more. */
  threadCount(): number {
    const countOf = (pid: number): number => {
      try {
        return statSync(`/proc/self/fd/${this.descriptor}/${pid}/task`).nlink - 2;
      } catch {
        return 0;
      }
    };
    return this.pids().reduce((sum, pid) => sum + countOf(pid), 0);
  }

  /** Whether the processes hold more than this that no file backs. A page that several share counts once. */
  holdsMoreThan(bytes: number): boolean {
    const held = (path: string): number =>
      [...this.read(path).matchAll(/^(?:Rss|Pss_)(?:Anon|Shmem):\s*(\d+)/gm)].reduce(
        (sum, [, kibibytes]) => sum + Number(kibibytes) * 1024,
        0,
      );
    const total = (heldBy: (pid: number) => number): number => this.pids().reduce((sum, pid) => sum + heldBy(pid), 0);
    const whole = (pid: number): number => held(`${pid}/status`);
    // The first sum is cheap and never too low. For the second the kernel walks every page, and an old one cannot.
    return total(whole) > bytes && total((pid) => held(`${pid}/smaps_rollup`) || whole(pid)) > bytes;
  }

  listeners(): Listener[] {
    const all = (['tcp', 'udp'] as const).flatMap((protocol) =>
      `${this.read(`1/net/${protocol}`)}${this.read(`1/net/${protocol}6`)}`.split('\n').flatMap((row) => {
        const [, address = '', port = '', state] = /^\s*\d+: (\w+):(\w+) \S+ (\w+)/.exec(row) ?? [];
        if (state !== OPEN_STATES[protocol]) return [];
        return [{ port: parseInt(port, 16), protocol, isLoopback: LOOPBACK.test(address) }];
      }),
    );
    return distinctBy(all, (listener) => JSON.stringify(listener));
  }

  /** How often a packet found no route, and a connection no listener, since the boot. */
  networkFailures(): { unrouted: number; refused: number } {
    const rows = this.read('1/net/snmp').split('\n');
    const counter = (name: string): number => {
      const at = rows.findIndex((row) => row.split(' ').includes(name));
      return Number(rows[at + 1]?.split(' ')[rows[at]?.split(' ').indexOf(name) ?? 0]) || 0;
    };
    return { unrouted: counter('OutNoRoutes'), refused: counter('AttemptFails') };
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
