import type { Json } from '../json';
import { Refusal } from '../refusals';
import type { Image } from './images';
import type { Mount } from './mounts';
import type { Binding } from './ports';

export interface Container {
  readonly id: string;
  name: string;
  /** The request that made it, which `inspect` gives back. */
  readonly request: Json;
  readonly image: Image;
  readonly labels: Readonly<Record<string, string>>;
  readonly bindings: readonly Binding[];
  readonly mounts: readonly Mount[];
  /** By name, each with the settings that it was joined with. */
  readonly networks: Map<string, Json>;
  readonly links: readonly Container[];
  /** The container whose network it shares, if that was there when this one was made. */
  readonly networkOwner?: Container;
  restart: string;
  status: 'created' | 'running' | 'paused' | 'exited';
  /** Nothing stopped it: it looked like a job, and may run on with a real Docker. */
  isTakenToHaveEnded?: boolean;
  /** A client waits for its output. */
  isAttached: boolean;
  readonly createdAt: Date;
  startedAt?: Date;
  finishedAt?: Date;
  /** Each is called once, when it next stops. */
  readonly onExit: Set<() => void>;
}

export function isRunning({ status }: Container): boolean {
  return status === 'running' || status === 'paused';
}

export function refuseUnlessRunning(container: Container, doing = ''): void {
  if (!isRunning(container)) throw new Refusal(409, `${doing}container ${container.id} is not running`);
}

export function hostConfigOf(container: Container): Json {
  return container.request.at('HostConfig');
}

/** The program and its arguments, as far as the package gave them. */
export function commandOf({ request }: Container): string[] {
  return [...request.at('Entrypoint').texts, ...request.at('Cmd').texts];
}

export function restartPolicyOf(hostConfig: Json): string | undefined {
  const name = hostConfig.at('RestartPolicy', 'Name').text;
  if (name === '') return undefined;
  if (['no', 'always', 'unless-stopped', 'on-failure'].includes(name)) return name;
  throw new Refusal(
    400,
    `invalid restart policy: unknown policy '${name}'; use one of 'no', 'always', 'on-failure', or 'unless-stopped'`,
  );
}
