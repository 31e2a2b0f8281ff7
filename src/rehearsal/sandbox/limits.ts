// What one sandbox may use. docs/rehearsal.md states the same figures.
const MiB = 2 ** 20;

export interface SandboxLimits {
  /** Beyond what the package itself takes up. The disk is held in memory. */
  readonly diskBytes: number;
  readonly files: number;
  /** Of all processes together. */
  readonly memoryBytes: number;
  /** Threads count too. */
  readonly processes: number;
  /** How much is kept of what one step prints, from its end. */
  readonly outputBytes: number;
}

export const SANDBOX_LIMITS: SandboxLimits = {
  diskBytes: 1024 * MiB,
  files: 1_000_000,
  memoryBytes: 2048 * MiB,
  processes: 512,
  outputBytes: MiB / 4,
};
