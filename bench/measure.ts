// Times whole processes with GNU time.
import { spawnSync } from 'node:child_process';

export interface Measurement {
  readonly seconds: number;
  readonly peakMegabytes: number;
}

export const shellWord = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

export function requireTools(...programs: readonly string[]): void {
  const missing = programs.filter((program) => spawnSync('env', [program, '--version']).status !== 0);
  if (missing.length > 0) throw new Error(`The benchmark needs ${missing.join(', ')} on PATH.`);
}

/** Runs a line of bash, and throws where it fails. */
export function measure(command: string): Measurement {
  // Both would be measured as ours: they slow every start of node.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };
  const started = performance.now();
  const { status, stderr } = spawnSync('time', ['-f', '%M', 'bash', '-eo', 'pipefail', '-c', command], {
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${command} failed:\n${stderr}`);
  const kibibytes = Number(stderr.trim().split('\n').at(-1));
  return { seconds, peakMegabytes: (kibibytes * 1024) / 1e6 };
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

function summary(runs: readonly Measurement[]): Measurement {
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    peakMegabytes: Math.max(...runs.map(({ peakMegabytes }) => peakMegabytes)),
  };
}

/** Median times and the highest peak. The two take turns, so that a busy moment of the machine falls on both. */
export function compare(first: string, second: string, runs: number): [Measurement, Measurement] {
  const pairs = Array.from({ length: runs }, () => [measure(first), measure(second)] as const);
  return [summary(pairs.map(([one]) => one)), summary(pairs.map(([, other]) => other))];
}
