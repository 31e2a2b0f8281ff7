// What other apps and the user have put on the NAS. A snapshot leaves it out, so that it is never blamed on the package.
import type { DockerState } from '../../package/docker-record';
import type { Listener, NasFile, NasProcess, Snapshot } from '../../package/rehearsal-record';
import { isWithinAny } from '../../support/paths';

const KEYS = {
  process: ({ pid }: NasProcess): string => `process ${pid}`,
  listener: ({ port, protocol }: Listener): string => `port ${port}/${protocol}`,
  container: ({ name }: { name: string }): string => `container ${name}`,
  image: ({ id }: { id: string }): string => `image ${id}`,
  network: (name: string): string => `network ${name}`,
  volume: ({ name }: { name: string }): string => `volume ${name}`,
  file: ({ path }: NasFile): string => `file ${path}`,
  line: (path: string, line: string): string => `line ${path} ${line}`,
};

/** A file that the NAS had is shared, as the crontab is, so only its new lines count. */
function keysOf({ processes, listeners, docker, files }: Snapshot): string[] {
  return [
    ...processes.map(KEYS.process),
    ...listeners.map(KEYS.listener),
    ...docker.containers.map(KEYS.container),
    ...docker.images.map(KEYS.image),
    ...docker.networks.map(KEYS.network),
    ...docker.volumes.map(KEYS.volume),
    ...files.flatMap((file) =>
      file.origin === 'nas' ? (file.text ?? '').split('\n').map((line) => KEYS.line(file.path, line)) : KEYS.file(file),
    ),
  ];
}

export class Foreign {
  private readonly keys = new Set<string>();

  /** `homes` are those of the other apps. `nasLines` are lines that a shared file had from the start. */
  constructor(
    private readonly homes: readonly string[],
    private readonly nasLines: ReadonlySet<string>,
  ) {}

  /** All that came between the two snapshots is another app's. */
  addAll(before: Snapshot, after: Snapshot): void {
    const known = new Set(keysOf(before));
    for (const key of keysOf(after)) if (!known.has(key)) this.keys.add(key);
  }

  addFiles(files: readonly NasFile[]): void {
    for (const file of files) this.keys.add(KEYS.file(file));
  }

  private own<T>(all: readonly T[], keyOf: (one: T) => string): T[] {
    return all.filter((one) => !this.keys.has(keyOf(one)));
  }

  /** No boot gives out a number twice, and a child's is higher than its parent's. */
  ownProcesses<T extends NasProcess>(all: readonly T[]): T[] {
    for (const one of all.toSorted((a, b) => a.pid - b.pid)) {
      if (this.keys.has(KEYS.process({ ...one, pid: one.parent }))) this.keys.add(KEYS.process(one));
    }
    return this.own(all, KEYS.process);
  }

  ownListeners(all: readonly Listener[]): Listener[] {
    return this.own(all, KEYS.listener);
  }

  ownDocker({ containers, images, networks, volumes }: DockerState): DockerState {
    return {
      containers: this.own(containers, KEYS.container),
      images: this.own(images, KEYS.image),
      networks: this.own(networks, KEYS.network),
      volumes: this.own(volumes, KEYS.volume),
    };
  }

  ownFiles(all: readonly NasFile[]): NasFile[] {
    const withOwnLines = (file: NasFile): NasFile => {
      const isOwn = (line: string): boolean => this.nasLines.has(line) || !this.keys.has(KEYS.line(file.path, line));
      return file.origin === 'nas' ? { ...file, text: file.text?.split('\n').filter(isOwn).join('\n') } : file;
    };
    return this.own(all, KEYS.file)
      .filter(({ path }) => !isWithinAny(path, this.homes))
      .map(withOwnLines);
  }
}
