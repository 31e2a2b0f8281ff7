// The sandbox's disk: a tmpfs of a fixed size, in namespaces that last while one process holds them.
// That process ends when we do, so that even a kill leaves nothing on this machine.
import { closeSync, constants, lchownSync, openSync, writeFileSync } from 'node:fs';
import { reasonOf } from '../../support/errors';
import { isRoot, tool } from './host';
import { firstLine, launch, noSandbox, type Launched } from './launch';
import type { SandboxLimits } from './limits';

/** Any folder that every Linux has will do, since the mount is private. */
export const DISK = '/dev/shm';

/** Root has no range in /etc/subuid as a rule, so its sandbox gets ids from a range that systems leave unused. */
const FIRST_UNUSED_ID = 0x70000000;
const IDS = 65536;

function holderCommand({ diskBytes, files }: SandboxLimits): string[] {
  const options = `size=${diskBytes},nr_inodes=${files},mode=755,nosuid,nodev`;
  const mount = `"$1" -t tmpfs -o ${options} nas ${DISK} && shift && exec "$@"`;
  const mounted = ['--mount', '/bin/sh', '-c', mount, 'sh', tool('mount')];
  const hold = ['/bin/sh', '-c', 'echo ready; read -r _'];
  // Root mounts before it enters the user namespace, or it could not write to the disk.
  return isRoot()
    ? [tool('unshare'), ...mounted, tool('unshare'), '--user', '--mount', ...hold]
    : [tool('unshare'), '--map-root-user', '--map-auto', ...mounted, ...hold];
}

export class Disk {
  private readonly descriptor: number;

  private constructor(
    private readonly holder: Launched,
    private readonly pid: string,
  ) {
    if (isRoot()) {
      for (const map of ['uid_map', 'gid_map']) writeFileSync(`/proc/${pid}/${map}`, `0 ${FIRST_UNUSED_ID} ${IDS}\n`);
    }
    this.descriptor = openSync(`/proc/${pid}/root${DISK}`, constants.O_RDONLY | constants.O_DIRECTORY);
  }

  static async make(limits: SandboxLimits): Promise<Disk> {
    const holder = launch(holderCommand(limits));
    await firstLine(holder, 1);
    try {
      return new Disk(holder, String(holder.child.pid));
    } catch (error) {
      holder.child.kill('SIGKILL');
      throw noSandbox(reasonOf(error));
    }
  }

  /** The disk as we reach it. Use it only for folders that no package has been able to write to. */
  get path(): string {
    return `/proc/self/fd/${this.descriptor}`;
  }

  /** Gives something that we made to the sandbox's root. An ordinary user is that root already. */
  handOver(path: string): void {
    if (isRoot()) lchownSync(path, FIRST_UNUSED_ID, FIRST_UNUSED_ID);
  }

  /** What to put before a command to run it as the sandbox's root, with the disk at DISK. */
  get entry(): string[] {
    return [
      tool('nsenter'),
      '--target',
      this.pid,
      '--user',
      '--mount',
      ...(isRoot() ? [] : ['--preserve-credentials']),
    ];
  }

  async close(): Promise<void> {
    closeSync(this.descriptor);
    this.holder.child.kill('SIGKILL');
    await this.holder.ended;
  }
}
