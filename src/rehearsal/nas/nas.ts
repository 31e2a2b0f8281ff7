// A NAS in the sandbox: two volumes and the shared folders, which last, and a root that each boot makes anew.
import { DOCKER_SHARE, FIRST_VOLUME, SHARES_DIR, SYSTEM_VOLUME } from '../../adm/folders';
import { DEFAULT_SHARES, SAMPLE_NAS } from '../../adm/identity';
import type { Act } from '../../adm/life-cycle';
import { configNode } from '../../analysis/config/document';
import { fitsFileName } from '../../analysis/config/identity';
import { homeOf } from '../../analysis/home';
import { effectsOf } from '../../analysis/shell/life-cycle';
import { EMPTY_DOCKER, type DockerState } from '../../package/docker-record';
import type { Package } from '../../package/package';
import type { Listener } from '../../package/rehearsal-record';
import { items, member, scalarText } from '../../support/json/node';
import { isWithin, isWithinAny, nameOf } from '../../support/paths';
import { startDocker } from '../docker/stand-in';
import type { DockerStandIn } from '../docker/types';
import type { Download } from '../gateway/downloads';
import { Gateway, type Reach } from '../gateway/gateway';
import type { NetworkRequest } from '../gateway/request';
import { phpFiles } from '../icon/web-server';
import { lastPid, skipPids } from '../sandbox/pids';
import type { LiveProcess } from '../sandbox/proc';
import type { Fixtures, Sandbox } from '../sandbox/sandbox';
import { commandLine, SandboxEnded } from '../sandbox/shell';
import { otherApps, usesDocker } from './commands';
import { FileWatch } from './file-watch';
import { Foreign } from './foreign';
import { installedPaths, scriptFor } from './installer';
import type { DeliveredPackage } from './delivery';
import { surveyOf, type Survey } from './survey';
import { DOCKER_SOCKET, systemFiles } from './system-files';

/** The packages that will be installed on a NAS, the one under test first. */
type Versions = readonly [Package, ...Package[]];

/** What answers the NAS's requests, and what else is installed on it. */
export interface Surroundings extends Reach {
  readonly others?: readonly Package[];
  readonly downloads?: readonly Download[];
}

const VOLUMES = [SYSTEM_VOLUME, FIRST_VOLUME];
const MOST_SHARES = 32;

/** A name that starts with a dot, or is "home", would be mounted over the volume's own folders. */
function registeredShares(pkg: Package): string[] {
  return items(configNode(pkg, 'register', 'share-folder'))
    .map((share) => scalarText(member(share, 'name')))
    .filter(fitsFileName)
    .filter((name) => !/^(\.|home$)/.test(name) && Buffer.byteLength(name) < 256)
    .slice(0, MOST_SHARES);
}

const addressesIn = (pkg: Package): string[] =>
  effectsOf(pkg, 'command').flatMap(({ args }) => args.flatMap(({ value }) => /https?:\/\/\S+/.exec(value) ?? []));

const beneath = (all: Fixtures, folder: string): Fixtures =>
  new Map([...all].filter(([path]) => isWithin(path, folder)).map(([path, one]) => [path.slice(folder.length), one]));

export class Nas {
  /** The shared folders that the package registers. */
  readonly ownShares: readonly string[];
  readonly files: FileWatch;
  readonly foreign: Foreign;
  /** The other apps whose install has passed. */
  readonly wholeApps: string[] = [];
  docker?: DockerStandIn;
  /** Is called for each request that comes to the gateway, before its client is answered or dropped. */
  onRequest?: (request: NetworkRequest) => void;
  /** Is called before a name is resolved. It is all that the gateway sees of a try at a port that it does not serve. */
  onLookup?: (name: string) => void;
  private readonly gateway: Gateway;
  private readonly root: Fixtures;
  private readonly mounts: [string, string][] = [];
  private boots = 0;

  private constructor(
    readonly sandbox: Sandbox,
    versions: Versions,
    survey: Survey,
    { downloads = [], others = [], ...reach }: Surroundings,
  ) {
    const [pkg] = versions;
    this.gateway = new Gateway(sandbox, {
      ...reach,
      downloads,
      expected: [...versions, ...others].flatMap(addressesIn),
      onRequest: (request): void => this.onRequest?.(request),
      onLookup: (name): void => this.onLookup?.(name),
    });
    const docker = [...versions, ...others].some(usesDocker) ? [DOCKER_SHARE] : [];
    // A mount cannot be added to a running sandbox, so the package's shares are there from the start.
    this.ownShares = [...new Set(versions.flatMap(registeredShares))];
    const shares = new Set([...DEFAULT_SHARES, ...docker, ...this.ownShares, ...others.flatMap(registeredShares)]);
    this.foreign = new Foreign(others.map(homeOf), new Set(['', SAMPLE_NAS.cronLine]));
    this.files = new FileWatch(
      sandbox,
      [...shares].map((name) => `${FIRST_VOLUME}/${name}`),
    );
    const all = new Map([...systemFiles(sandbox, [...versions, ...others], survey), ...phpFiles(sandbox, pkg)]);
    this.root = new Map([...all].filter(([path]) => !isWithinAny(path, VOLUMES)));
    for (const volume of VOLUMES) {
      sandbox.addFolder(volume.slice(1), beneath(all, volume));
      this.mounts.push([volume.slice(1), volume]);
    }
    for (const [index, name] of [...shares].entries()) {
      const folder = `share-${index}`;
      sandbox.addFolder(folder, new Map([['', { mode: 0o777 }]]));
      this.mounts.push([folder, `${FIRST_VOLUME}/${name}`], [folder, `${SHARES_DIR}/${name}`]);
    }
  }

  /** The NAS runs until `work` ends. */
  static async with<T>(
    sandbox: Sandbox,
    versions: Versions,
    work: (nas: Nas) => Promise<T>,
    surroundings: Surroundings = {},
  ): Promise<T> {
    const nas = new Nas(sandbox, versions, await surveyOf(sandbox), surroundings);
    const apps = [...versions, ...(surroundings.others ?? [])];
    const names = new Set(apps.map((pkg) => nameOf(homeOf(pkg)).toLowerCase()));
    try {
      for (const [path, fixture] of await nas.gateway.trust()) nas.root.set(path, fixture);
      if (apps.some(usesDocker)) await nas.startDocker(apps.flatMap(otherApps).some((name) => !names.has(name)));
      await nas.boot();
      await nas.files.accept('nas', () => true);
      return await work(nas);
    } finally {
      await Promise.all([nas.docker?.close(), nas.gateway.close()]);
    }
  }

  async succeeds(...words: string[]): Promise<boolean> {
    return (await this.sandbox.boot.side.run(commandLine(words))).status === 0;
  }

  private async startDocker(hasOtherApps: boolean): Promise<void> {
    this.docker = await startDocker(
      this.sandbox.kitPath(DOCKER_SOCKET),
      {
        exists: (path) => this.succeeds('test', '-e', path),
        makeFolder: async (path) => {
          await this.succeeds('mkdir', '-p', '--', path);
        },
      },
      hasOtherApps,
    );
    this.sandbox.setKitMode(DOCKER_SOCKET, 0o666);
  }

  /** Kills all that runs, with no warning. */
  private async boot(): Promise<void> {
    const last = this.boots > 0 ? await lastPid(this.sandbox) : undefined;
    const root = `root-${++this.boots}`;
    this.sandbox.addFolder(root, this.root);
    const { hostname, address } = SAMPLE_NAS;
    await this.sandbox.start({ hostname, address, mounts: [[root, '/'], ...this.mounts] });
    await Promise.all([this.gateway.connect(), last && skipPids(this.sandbox, last)]);
  }

  /** Like the listeners and Docker's state, without what is other apps'. */
  processes(): LiveProcess[] {
    return this.foreign.ownProcesses(this.sandbox.boot.processes());
  }

  listeners(): Listener[] {
    return this.foreign.ownListeners(this.sandbox.boot.proc.listeners());
  }

  dockerState(): DockerState {
    return this.foreign.ownDocker(this.docker?.state() ?? EMPTY_DOCKER);
  }

  /** Does one of ADM's own acts. What it makes is not the work of a hook. */
  async perform(act: Act, delivered: DeliveredPackage): Promise<void> {
    if (act === 'rebuild-root') {
      await this.boot();
      await this.files.accept('nas', ({ name }) => this.root.has(name));
      return this.docker?.reboot();
    }
    if ((await this.sandbox.boot.side.run(scriptFor(act, delivered))).status !== 0) {
      throw new SandboxEnded('BusyBox could not unpack the package in the sandbox.');
    }
    if (act !== 'register') return;
    const isInstalled = installedPaths(delivered.pkg);
    await this.files.accept('package', ({ path }) => isInstalled(path));
  }
}
