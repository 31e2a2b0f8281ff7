// What Docker held at one moment of a rehearsal. No image is run, so nothing here comes from inside a container.
import type { Protocol } from '../adm/ports';

/** A port of the NAS that leads into a container. */
export interface PublishedPort {
  readonly port: number;
  readonly protocol: Protocol;
  /** "0.0.0.0" unless the package named one. */
  readonly address: string;
}

export interface MountRecord {
  readonly kind: 'bind' | 'volume';
  /** A path on the NAS, or a volume's name. */
  readonly source: string;
  /** The path in the container. */
  readonly target: string;
  readonly isReadOnly: boolean;
  /** The source was missing when the container started, so Docker made a folder of that name. */
  readonly wasMade: boolean;
}

export interface ContainerRecord {
  /** A container that is made again has a new one. */
  readonly id: string;
  readonly name: string;
  /** As the package wrote it. */
  readonly image: string;
  readonly imageId: string;
  readonly isRunning: boolean;
  /** "no", "always", "unless-stopped" or "on-failure". */
  readonly restart: string;
  /** The ports that the package chose, which the container holds while it runs. */
  readonly ports: readonly PublishedPort[];
  /** It may answer on others too: it shares the NAS's network, has an address of its own, or Docker picks its ports. */
  readonly hasUnknownPorts: boolean;
  readonly mounts: readonly MountRecord[];
  /** As `docker run` spells them, such as "--privileged". Absent where it has none. */
  readonly privileges?: readonly string[];
  readonly environment: Readonly<Record<string, string>>;
  /** Its Compose project. */
  readonly project?: string;
}

export interface ImageRecord {
  readonly id: string;
  /** As `docker rmi` takes them, such as "nginx:1.27". */
  readonly names: readonly string[];
}

export interface VolumeRecord {
  /** A volume that is removed and made again has a new one. */
  readonly id: string;
  readonly name: string;
  /** Docker made its name up. */
  readonly isAnonymous: boolean;
  /** It only points at a folder or a server, whose files outlive it. */
  readonly isElsewhere: boolean;
}

export interface DockerState {
  readonly containers: readonly ContainerRecord[];
  readonly images: readonly ImageRecord[];
  /** By name, without Docker's own three. */
  readonly networks: readonly string[];
  readonly volumes: readonly VolumeRecord[];
}

export const EMPTY_DOCKER: DockerState = { containers: [], images: [], networks: [], volumes: [] };
