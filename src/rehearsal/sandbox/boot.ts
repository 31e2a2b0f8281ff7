// One run of bubblewrap on the disk. All of the isolation is in the arguments here and in disk.ts.
import { byteSize } from '../../support/wording';
import { DISK, type Disk } from './disk';
import { isRealFolder, SYSTEM_FOLDERS, tool } from './host';
import { APPLETS, DEVICES, HOST, KIT, LOUD_DEVICES, PLAIN_DEVICES } from './kit';
import { firstLine, launch, type Launched } from './launch';
import type { SandboxLimits } from './limits';
import { Proc, type LiveProcess } from './proc';
import { noSandbox } from './refusal';
import { commandLine, SandboxEnded, Shell } from './shell';

export interface Machine {
  readonly hostname: string;
  /** An address of its own, which leads nowhere else. */
  readonly address: string;
  /** Each folder at the top of the disk, and where it is seen. No package can rename these, or put a link for one. */
  readonly mounts: readonly (readonly [folder: string, path: string])[];
}

/** What a root needs to manage files and its own processes. It cannot mount, load modules or change the network. */
const CAPABILITIES = 'CHOWN DAC_OVERRIDE FOWNER FSETID KILL SETGID SETUID NET_BIND_SERVICE SYS_PTRACE'.split(' ');
const [ARGUMENTS, INFO, SIDE] = [3, 4, 5];
const WATCH_MILLISECONDS = 200;

/** The kernel refuses a thread and keeps no record of it. So it allows more than the limit, whose passing is then seen. */
const THREAD_HEADROOM = 4;

function bwrapArguments({ hostname, mounts }: Machine): string[] {
  return [
    ...['net', 'pid', 'ipc', 'uts', 'cgroup-try'].map((namespace) => `--unshare-${namespace}`),
    ...['--die-with-parent', '--new-session', '--hostname', hostname, '--info-fd', String(INFO)],
    ...['--cap-drop', 'ALL', ...CAPABILITIES.flatMap((name) => ['--cap-add', `CAP_${name}`])],
    ...mounts.flatMap(([folder, path]) => ['--bind', `${DISK}/${folder}`, path]),
    ...['--ro-bind', `${DISK}/kit`, KIT],
    ...SYSTEM_FOLDERS.filter(isRealFolder).flatMap((folder) => ['--ro-bind', folder, HOST + folder]),
    ...PLAIN_DEVICES.flatMap((name) => ['--dev-bind', `/dev/${name}`, `/dev/${name}`]),
    ...['--dev', DEVICES, '--remount-ro', DEVICES, '--proc', '/proc', '--chdir', '/'],
    ...['--setenv', 'PATH', APPLETS],
  ];
}

function bootCommand(disk: Disk, limits: SandboxLimits): string[] {
  const busybox = `${DISK}/kit/busybox`;
  const prepare = [
    // Whoever started us may have left descriptors open, and those are handed down.
    `for fd in /proc/self/fd/*; do [ \${fd##*/} -le ${SIDE} ] || eval "exec \${fd##*/}>&-"; done`,
    // In a user namespace of its own, a package could mount a disk with no limit.
    'echo 0 >/proc/sys/user/max_user_namespaces',
    'echo 1000 >/proc/self/oom_score_adj',
    `[ -p ${DISK}/kit/output ] || ${busybox} mkfifo -m 666 ${DISK}/kit/output`,
    `${busybox} ln -f ${DISK}/kit/output ${DISK}/kit${LOUD_DEVICES.slice(KIT.length)}/null`,
    'exec "$@"',
  ];
  const limited = [tool('prlimit'), `--nproc=${limits.processes * THREAD_HEADROOM}`, '--core=0'];
  // The arguments come by a descriptor, or a hook's "ps | grep" would find the package's names in them.
  const bwrap = [tool('bwrap'), '--args', String(ARGUMENTS)];
  const shells = [`${APPLETS}/ash`, '-c', `ash <&${SIDE} >&${SIDE} ${SIDE}>&- & exec ash ${SIDE}>&-`];
  return [...disk.entry, busybox, 'ash', '-ec', prepare.join('\n'), 'sh', ...limited, ...bwrap, ...shells];
}

export class Boot {
  /** Runs the hooks. It does so in the foreground, since a background job would hand down an ignored SIGINT. */
  readonly main: Shell;
  /** Serves everything else, also while a hook runs. */
  readonly side: Shell;
  /** Rejects with a SandboxEnded once the sandbox has ended, for whatever reason. */
  readonly failure: Promise<never>;
  private reason = 'The package ended the shell that the rehearsal runs its hooks with.';
  private readonly ownPids = new Set<number>();
  private watch?: NodeJS.Timeout;
  private openProc?: Proc;

  private constructor(private readonly bwrap: Launched) {
    this.failure = bwrap.ended.then(() => Promise.reject(new SandboxEnded(this.reason)));
    this.failure.catch(() => undefined);
    const end = (reason: string): void => this.end(reason);
    this.main = new Shell(bwrap.channel(0), bwrap.channel(1), this.failure, end);
    this.side = new Shell(bwrap.channel(SIDE), bwrap.channel(SIDE), this.failure, end);
  }

  static async start(disk: Disk, machine: Machine, limits: SandboxLimits): Promise<Boot> {
    const bwrap = launch(bootCommand(disk, limits), SIDE + 1);
    bwrap.channel(ARGUMENTS).resume().end(bwrapArguments(machine).join('\0'));
    const boot = new Boot(bwrap);
    try {
      const info = await firstLine(bwrap, INFO, /(?<="child-pid": )\d+(?=\D)/);
      await Promise.all([boot.main.run(':'), boot.side.run(':'), giveAddress(disk, info, machine.address)]);
      boot.observe(new Proc(info), limits);
      return boot;
    } catch (error) {
      await boot.stop();
      throw error instanceof SandboxEnded ? noSandbox(await bwrap.ended) : error;
    }
  }

  private observe(proc: Proc, { memoryBytes, processes }: SandboxLimits): void {
    this.openProc = proc;
    for (const pid of proc.pids()) this.ownPids.add(pid);
    this.watch = setInterval(() => {
      const pids = proc.pids();
      if (pids.length > processes) this.end(`The package is past the sandbox's limit of ${processes} processes.`);
      else if (proc.holdsMoreThan(memoryBytes))
        this.end(`The package is past the sandbox's limit of ${byteSize(memoryBytes)} of memory.`);
      else if ([...this.ownPids].some((pid) => !pids.includes(pid))) this.end(this.reason);
    }, WATCH_MILLISECONDS);
  }

  get hasEnded(): boolean {
    return !this.openProc;
  }

  threadCount(): number {
    return this.openProc?.threadCount() ?? 0;
  }

  get proc(): Proc {
    if (!this.openProc) throw new SandboxEnded(this.reason);
    return this.openProc;
  }

  /** The package's processes. Ask only while our shells are idle. */
  processes(): LiveProcess[] {
    return this.proc.processes().filter(({ pid }) => !this.ownPids.has(pid));
  }

  async kill(processes: readonly { readonly pid: number }[]): Promise<void> {
    if (processes.length > 0) await this.side.run(commandLine(['kill', '-9', ...processes.map(({ pid }) => `${pid}`)]));
  }

  /** Kills every process. What waits for a shell then rejects with this reason. */
  end(reason: string): void {
    if (!this.openProc) return;
    this.reason = reason;
    clearInterval(this.watch);
    this.openProc.close();
    this.openProc = undefined;
    this.bwrap.child.kill('SIGKILL');
  }

  async stop(): Promise<void> {
    this.end('The sandbox was shut down.');
    this.bwrap.child.kill('SIGKILL');
    await this.bwrap.ended;
  }
}

/** Done from outside, so that the package needs no right to change the network. */
async function giveAddress(disk: Disk, initPid: string, address: string): Promise<void> {
  await launch([
    ...disk.entry,
    `--net=/proc/${initPid}/ns/net`,
    `${DISK}/kit/busybox`,
    'ip',
    'addr',
    'add',
    `${address}/32`,
    'dev',
    'lo',
  ]).ended;
}
