// What the gateway tells of each thing that is asked of it.

export interface NetworkRequest {
  /** The whole URL where that is known, else host:port. */
  readonly address: string;
  /** From "downloads", from an allowed host, or not at all. */
  readonly answer: 'download' | 'host' | 'none';
  /** A sentence, where no entry of "downloads" would have got it an answer, or an allowed host gave none. */
  readonly reason?: string;
}

/** The gateway gives no answer. The message is the request's `reason`. */
export class Unanswered extends Error {}

const MiB = 2 ** 20;

/** For one NAS. docs/rehearsal.md states the same figures. */
export const GATEWAY_LIMITS = {
  /** From the sandbox, at one time. */
  openConnections: 128,
  /** Names that a certificate is made for. */
  certificates: 64,
  /** To allowed hosts, in all. */
  hostConnections: 2000,
  /** To and from allowed hosts, in all. */
  hostBytes: 1024 * MiB,
};

export type GatewayLimits = typeof GATEWAY_LIMITS;
