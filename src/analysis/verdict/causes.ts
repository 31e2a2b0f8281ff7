// Why something is not as it would be for a sound package on a NAS.
import type { Place } from '../../package/place';
import type { TracedCommand } from './commands';

/** Something that a NAS has, or may have, and the sandbox has not. */
export interface Edge {
  readonly type: 'edge';
  /** A sentence. */
  readonly reason: string;
  /** The command that met it. */
  readonly at: Place;
  /** What would settle it. */
  readonly remedy: Remedy;
  /** The address that was asked for. */
  readonly address?: string;
  /** The command only asked, and a NAS may answer otherwise. No work was lost by that alone. */
  readonly isAnswer?: boolean;
  /** The answer may well be the same on a NAS. It excuses a script that gives up because of it, and no command's error. */
  readonly isWeak?: boolean;
}

export type Remedy = 'download' | 'other-app' | 'build' | 'processor' | 'time' | 'seed' | 'nas';

/** A command that failed by the package's own doing. */
export interface Failure {
  readonly type: 'failure';
  readonly command: TracedCommand;
  /** The error that it printed. */
  readonly message: string;
  /** It is in a branch that a NAS may not take, because of this. */
  readonly onlyAfter?: Edge;
}

/** An earlier start has failed, and is blamed. */
export const APP_IS_DOWN = { type: 'app-is-down' } as const;

export type Cause = Edge | Failure | typeof APP_IS_DOWN;

/** The first edge, since a false error is the worse mistake; or else the first cause. A weak edge comes last. */
export function firstOf(causes: readonly (Cause | undefined)[]): Cause | undefined {
  // An edge that only led to a failure does not explain what follows from that.
  const passed = causes.map((cause) => (cause?.type === 'failure' ? cause.onlyAfter : undefined));
  const others = causes.filter((cause) => cause && !(cause.type === 'edge' && passed.includes(cause)));
  const firm = others.filter(unlessWeak);
  return firm.find((cause) => cause?.type === 'edge') ?? firm[0] ?? others[0];
}

export const asEdge = (cause: Cause | undefined): Edge | undefined => (cause?.type === 'edge' ? cause : undefined);

export const unlessWeak = (cause: Cause | undefined): Cause | undefined => (asEdge(cause)?.isWeak ? undefined : cause);

export const weakly = <Found extends Lack>(found: Found | undefined): Found | undefined =>
  found && { ...found, isAnswer: true, isWeak: true };

/** The same for each time that one command meets one edge. */
export const keyOf = ({ reason, at }: Edge): string => JSON.stringify([reason, at]);

/** An edge before it is tied to a command. */
export type Lack = Omit<Edge, 'type' | 'at'>;

export const lack = (reason: string, remedy: Remedy = 'nas'): Lack => ({ reason, remedy });

export const edgeAt = ({ at }: Pick<Edge, 'at'>, found: Lack | undefined): Edge | undefined =>
  found && { type: 'edge', at, ...found };
