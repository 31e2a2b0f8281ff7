// Times whole processes with GNU time.
import { execFileSync, spawnSync } from 'node:child_process';

export interface Measurement {
  readonly seconds: number;
  readonly peakMegabytes: number;
}

/** Both would be measured as ours: they slow every start of node. */
export const PLAIN_ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

export const shellWord = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

export function requireTools(...programs: readonly string[]): void {
  const missing = programs.filter((program) => spawnSync('env', [program, '--version']).status !== 0);
  if (missing.length > 0) throw new Error(`The benchmark needs ${missing.join(', ')} on PATH.`);
}

export const output = (command: string): string => execFileSync('bash', ['-c', command], { encoding: 'utf8' });

/** Runs a line of bash, and throws where it fails. */
export function measure(command: string): Measurement {
  const started = performance.now();
  const { status, stderr } = spawnSync('time', ['-f', '%M', 'bash', '-eo', 'pipefail', '-c', command], {
    env: PLAIN_ENV,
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

/** Median times and the highest peaks, by name. The commands take turns, so that a busy moment falls on all. */
export function compare<Name extends string>(
  commands: Record<Name, string>,
  runs: number,
): (name: Name) => Measurement {
  const turns = Array.from({ length: runs }, () => Object.entries<string>(commands)).flat();
  const measured = turns.map(([name, command]) => ({ name, ...measure(command) }));
  return (name) => summary(measured.filter((one) => one.name === name));
}
