// What the main thread and a worker say to each other.

export type Task = { readonly version?: string; readonly architecture?: string } & (
  | { readonly kind: 'lint'; readonly withDetails: boolean; readonly showsSuppressed: boolean }
  | { readonly kind: 'pack' | 'dry-run'; readonly packagePath?: string }
);

export interface Job {
  readonly task: Task;
  /** The request's own temporary folder, which the main thread removes. */
  readonly folder: string;
  /** The file in it that holds the request's body. */
  readonly body: string;
  /** Set where the body is a multipart form: its Content-Type. */
  readonly formType?: string;
}

/** A report comes as bytes, so that the main thread spends no time on a huge one. */
export type Answer =
  | { readonly kind: 'json'; readonly status: number; readonly bytes: Uint8Array<ArrayBuffer> }
  | {
      readonly kind: 'apk';
      readonly path: string;
      readonly fileName: string;
      readonly size: number;
      readonly sha256: string;
    };

export function jsonAnswer(status: number, value: object): Answer {
  return { kind: 'json', status, bytes: new TextEncoder().encode(`${JSON.stringify(value)}\n`) };
}

/** A worker's first message, once it has loaded. */
export const READY = 'ready';

/** A worker whose buffers outgrow the limit ends itself with this code. */
export const EXIT_OUT_OF_MEMORY = 75;
