// A disk, and one boot on it at a time. It knows nothing of a NAS.
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  statfsSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { isWithinAny, parentOf } from '../../support/paths';
import { byteSize, count } from '../../support/wording';
import { Boot, type Machine } from './boot';
import { busyboxApplets } from './busybox';
import { Disk } from './disk';
import { isRealFolder, LIBRARY_FOLDERS, refuseUnfitHost, SYSTEM_FOLDERS, tool } from './host';
import { APPLETS, BUSYBOX, DEVICES, HOST, KIT, LOUD_DEVICES, OUTPUT_PIPE, PLAIN_DEVICES } from './kit';
import { SANDBOX_LIMITS, type SandboxLimits } from './limits';
import { Pipe } from './pipe';
import { prove } from './proof';
import { SandboxEnded, type Reply } from './shell';

/** What a path is to be: a folder, a file with this text, or a link. */
export type Fixture = { readonly mode?: number; readonly text?: string } | { readonly link: string };
export type Fixtures = Map<string, Fixture>;

const DRAIN_MILLISECONDS = 10;
const GAUGE_MILLISECONDS = 25;
/** A program that meets a full disk may free it at once, so the last part counts as full. */
const LAST_PART = 1 / 16;
const TRIAL_MACHINE: Machine = { hostname: 'trial', address: '127.0.0.2', mounts: [['trial', '/']] };
const LIBRARY = /\.so(\.|$)|-linux-|^(python3.*|git-core|jvm|mono|security)$/;
const LINKED_DEVICES = 'tty ptmx pts fd stdin stdout stderr'.split(' ');

const deviceLinks = (folder: string, names: readonly string[]): [string, Fixture][] =>
  names.map((name) => [`${folder}/${name}`, { link: `${DEVICES}/${name}` }]);

/** What a root needs before any program can run in it. Its library folders are its own, and can be written to. */
export function bareRoot(): Fixtures {
  const libraries = LIBRARY_FOLDERS.filter((folder) => existsSync(folder)).flatMap((folder) =>
    readdirSync(folder).flatMap((name) => (LIBRARY.test(name) ? `${folder}/${name}` : [])),
  );
  return new Map<string, Fixture>([
    ...libraries.map((path): [string, Fixture] => [path, { link: HOST + path }]),
    ...deviceLinks('/dev', LINKED_DEVICES),
    ['/dev/shm', { mode: 0o1777 }],
  ]);
}

function bareKit(): Fixtures {
  const system = SYSTEM_FOLDERS.filter((folder) => existsSync(folder)).map((folder): [string, Fixture] => [
    HOST + folder,
    isRealFolder(folder) ? {} : { link: HOST + realpathSync(folder) },
  ]);
  const links = busyboxApplets().map((name): [string, Fixture] => [`${APPLETS}/${name}`, { link: BUSYBOX }]);
  const loud = deviceLinks(LOUD_DEVICES, [...LINKED_DEVICES, ...PLAIN_DEVICES.filter((name) => name !== 'null')]);
  const all: [string, Fixture][] = [[DEVICES, {}], [LOUD_DEVICES, {}], ...loud, ...system, ...links];
  return new Map(all.map(([path, fixture]) => [path.slice(KIT.length), fixture]));
}

export class Sandbox {
  private current?: Boot;
  private endedFor?: string;
  private output?: Pipe;
  private readonly draining = setInterval(() => this.output?.drain(), DRAIN_MILLISECONDS);
  private readonly copies = new Map<string, string>();
  private readonly met = new Set<string>();
  private readonly gauging = setInterval(() => this.gauge(), GAUGE_MILLISECONDS);

  private constructor(
    readonly disk: Disk,
    readonly limits: SandboxLimits,
  ) {}

  /** The sandbox lasts until `work` ends. Throws a UserError where this machine cannot make one. */
  static async with<T>(
    limits: SandboxLimits,
    signal: AbortSignal | undefined,
    work: (sandbox: Sandbox) => Promise<T>,
  ): Promise<T> {
    refuseUnfitHost();
    const sandbox = new Sandbox(await Disk.make(limits), limits);
    const interrupt = (): void => sandbox.end('The rehearsal was interrupted.');
    signal?.addEventListener('abort', interrupt);
    try {
      signal?.throwIfAborted();
      sandbox.addFolder('kit', bareKit());
      sandbox.copyToKit(tool('busybox'), BUSYBOX);
      return await work(sandbox);
    } finally {
      signal?.removeEventListener('abort', interrupt);
      await sandbox.close();
    }
  }

  /** Makes a new folder at the top of the disk, for a boot to mount. No fixture may lie beneath a link. */
  addFolder(name: string, fixtures: Fixtures = new Map()): void {
    const top = `${this.disk.path}/${name}`;
    const made = new Set<string>();
    const settle = (path: string, mode: number): void => {
      this.disk.handOver(top + path);
      chmodSync(top + path, mode);
    };
    const makeFolder = (path: string): void => {
      if (made.has(path)) return;
      if (path !== '') makeFolder(parentOf(path));
      mkdirSync(top + path);
      settle(path, 0o755);
      made.add(path);
    };
    makeFolder('');
    for (const [path, fixture] of fixtures) {
      makeFolder('link' in fixture || fixture.text !== undefined ? parentOf(path) : path);
      if ('link' in fixture) {
        symlinkSync(fixture.link, top + path);
        // rsync follows no link that a stranger owns.
        this.disk.handOver(top + path);
      } else if (fixture.text === undefined) settle(path, fixture.mode ?? 0o755);
      else {
        writeFileSync(top + path, fixture.text, { flag: 'wx' });
        settle(path, fixture.mode ?? 0o644);
      }
    }
  }

  /** Where we reach a path that the sandbox sees under KIT. */
  kitPath(path: string): string {
    return `${this.disk.path}/kit${path.slice(KIT.length)}`;
  }

  setKitMode(path: string, mode: number): void {
    chmodSync(this.kitPath(path), mode);
  }

  writeToKit(path: string, content: string | Buffer, mode = 0o644): void {
    writeFileSync(this.kitPath(path), content);
    this.setKitMode(path, mode);
  }

  copyToKit(hostPath: string, path: string): string {
    copyFileSync(hostPath, this.kitPath(path));
    this.setKitMode(path, 0o755);
    return path;
  }

  /** Makes one of this machine's programs visible, and returns its path in the sandbox. */
  lend(hostPath: string): string {
    const real = realpathSync(hostPath);
    if (isWithinAny(real, SYSTEM_FOLDERS)) return HOST + real;
    const copy = this.copies.get(real) ?? this.copyToKit(real, `${KIT}/lent-${this.copies.size}`);
    this.copies.set(real, copy);
    return copy;
  }

  /** Runs scripts of our own, for their output, on a root that is then left. Throws a UserError where it is unfit. */
  async tryOut(fixtures: Fixtures, scripts: readonly string[]): Promise<Reply[]> {
    this.addFolder('trial', new Map([...bareRoot(), ...fixtures]));
    const boot = await Boot.start(this.disk, TRIAL_MACHINE, SANDBOX_LIMITS);
    try {
      await prove(boot);
      return await Promise.all(scripts.map((script) => boot.main.run(`(exec 2>&1; ${script})`)));
    } finally {
      await boot.stop();
    }
  }

  /** Ends the boot before it, with all its processes. */
  async start(machine: Machine): Promise<Boot> {
    await this.current?.stop();
    this.current = await Boot.start(this.disk, machine, this.limits);
    if (this.endedFor) this.current.end(this.endedFor);
    this.output ??= new Pipe(this.kitPath(OUTPUT_PIPE), this.limits.outputBytes);
    return this.current;
  }

  /** Kills every process, now and in any later boot. */
  end(reason: string): void {
    this.endedFor = reason;
    this.current?.end(reason);
  }

  get boot(): Boot {
    if (!this.current) throw new SandboxEnded('The sandbox has not started.');
    return this.current;
  }

  /** What has come through the output pipe since the last call. */
  takeOutput(): string {
    return this.output?.take() ?? '';
  }

  private gauge(): void {
    const { diskBytes, files, processes } = this.limits;
    const { bavail, blocks, ffree } = statfsSync(this.disk.path);
    if (bavail < blocks * LAST_PART) this.met.add(`It fills the sandbox's disk of ${byteSize(diskBytes)}.`);
    if (ffree < files * LAST_PART) this.met.add(`It meets the sandbox's limit of ${count(files, 'file')}.`);
    if ((this.current?.threadCount() ?? 0) > processes) {
      this.met.add(`It is past the sandbox's limit of ${processes} processes and threads.`);
    }
  }

  /** A sentence for each limit that has been met since the last call, or still is. */
  limitsMet(): string[] {
    this.gauge();
    const met = [...this.met];
    this.met.clear();
    return met;
  }

  private async close(): Promise<void> {
    clearInterval(this.gauging);
    clearInterval(this.draining);
    await this.current?.stop();
    this.output?.close();
    await this.disk.close();
  }
}
