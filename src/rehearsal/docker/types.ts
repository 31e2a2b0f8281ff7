import type { DockerState } from '../../package/docker-record';

/** A program or file that the app docker-ce puts on a NAS: a file of this machine, read-only, or a text of ours. */
export type LentFile =
  { readonly path: string; readonly hostPath: string } | { readonly path: string; readonly text: string };

/** The NAS's files, for bind mounts. A path is the package's word: resolve it inside the sandbox, never on the host. */
export interface NasDisk {
  exists(path: string): Promise<boolean>;
  /** As `mkdir -p` by root. Does nothing where the path exists or cannot be made. */
  makeFolder(path: string): Promise<void>;
}

export interface DockerStandIn {
  state(): DockerState;
  /** Stops every container, then starts those that their restart policy brings back. */
  reboot(): Promise<void>;
  /** What was asked since the last call that only a real Docker could answer, each as a reason for a step. */
  takeEdges(): string[];
  /** While it is set, the listener hears of each edge before the client is answered, and `takeEdges` does not. */
  onEdge(listener: ((reason: string) => void) | undefined): void;
  close(): Promise<void>;
}
