// The sandbox's disk: a tmpfs of a fixed size, in namespaces that last while one process holds them.
// That process ends when we do, so that even a kill leaves nothing on this machine.
import { closeSync, constants, lchownSync, openSync } from 'node:fs';
import { reasonOf, UserError } from '../../support/errors';
import { isRoot, tool } from './host';
import { FIRST_UNUSED_ID, mapIds } from './ids';
import { firstLine, launch, type Launched } from './launch';
import type { SandboxLimits } from './limits';
import { noSandbox } from './refusal';

/** Any folder that every Linux has will do, since the mount is private. */
export const DISK = '/dev/shm';

function holderCommand({ diskBytes, files }: SandboxLimits): string[] {
  const options = `size=${diskBytes},nr_inodes=${files},mode=755,nosuid,nodev`;
  const mount = `"$1" -t tmpfs -o ${options} nas ${DISK} && shift && exec "$@"`;
  const mounted = ['/bin/sh', '-c', mount, 'sh', tool('mount')];
  const pause = ['/bin/sh', '-c', 'echo unmapped; read -r _ && exec "$@"', 'sh'];
  const mapped = [tool('unshare'), '--user', '--mount', ...pause];
  const hold = ['/bin/sh', '-c', 'echo ready; read -r _'];
  // Root mounts before it enters the user namespace, or it could not write to the disk.
  return isRoot() ? [tool('unshare'), '--mount', ...mounted, ...mapped, ...hold] : [...mapped, ...mounted, ...hold];
}

export class Disk {
  private readonly descriptor: number;

  private constructor(
    private readonly holder: Launched,
    private readonly pid: string,
  ) {
    this.descriptor = openSync(`/proc/${pid}/root${DISK}`, constants.O_RDONLY | constants.O_DIRECTORY);
  }

  static async make(limits: SandboxLimits): Promise<Disk> {
    const holder = launch(holderCommand(limits));
    const pid = String(holder.child.pid);
    await firstLine(holder, 1);
    try {
      await mapIds(pid);
      holder.channel(0).write('\n');
      await firstLine(holder, 1);
      return new Disk(holder, pid);
    } catch (error) {
      holder.child.kill('SIGKILL');
      throw error instanceof UserError ? error : noSandbox(reasonOf(error));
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
