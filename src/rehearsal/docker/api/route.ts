import type { Engine } from '../engine/engine';
import type { Json } from '../json';

export interface Call {
  readonly engine: Engine;
  /** What stands for {id} in the route's path. */
  readonly id: string;
  readonly query: Query;
  readonly body: Json;
}

export interface Reply {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string>>;
  /** Sent as JSON. */
  readonly body?: unknown;
  /** Sent as it is. */
  readonly text?: string;
  /** The headers go at once, and the rest when this calls back. It gives a function that calls the wait off. */
  readonly heldUntil?: (release: () => void) => () => void;
}

type Handler = (call: Call) => Reply | Promise<Reply>;

/** By method and path as the API's specification writes them, such as "POST /containers/{id}/start". */
export type Routes = Readonly<Record<string, Handler>>;

export const NO_CONTENT: Reply = { status: 204 };

export function ok(body?: unknown): Reply {
  return { status: 200, body };
}

/** The progress of a pull or a build: one JSON value a line. */
export function progress(...messages: readonly object[]): Reply {
  return { status: 200, text: messages.map((message) => `${JSON.stringify(message)}\r\n`).join('') };
}

export class Query extends URLSearchParams {
  text(name: string): string {
    return this.get(name) ?? '';
  }

  flag(name: string): boolean {
    return !['', '0', 'no', 'false', 'none'].includes(this.text(name).toLowerCase());
  }
}
