// The rows of the benchmark's table.

export interface Row {
  readonly work: string;
  readonly ours: string;
  readonly baseline?: string;
  /** A ratio to the baseline, or megabytes where there is no baseline. */
  readonly figure: number;
  /** The most that the figure may be. A row that is only for comparison has none. */
  readonly target?: number;
}

export interface Setup {
  /** A folder for the part's workloads. */
  readonly scratch: string;
  /** An earlier build: its commit, and the path of its command. */
  readonly baseline: { readonly name: string; readonly cli: string };
  /** How often to run each command, unless --runs says otherwise. */
  readonly runs: (usual: number) => number;
}

export type Part = (setup: Setup) => Iterable<Row> | Promise<Iterable<Row>>;

export const TABLE_HEAD = '| Work | asustor-apk | Baseline | Ratio | Target | Result |\n|---|---|---|---|---|---|';

const inSeconds = (seconds: number): string => `${seconds.toFixed(seconds < 1 ? 3 : 2)} s`;
const inMegabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

export function timeRow(work: string, ours: number, baseline: number, against: string, target?: number): Row {
  return {
    work,
    ours: inSeconds(ours),
    baseline: `${inSeconds(baseline)} (${against})`,
    figure: ours / baseline,
    target,
  };
}

export function sizeRow(work: string, ours: number, baseline: number, against: string): Row {
  return {
    work: `Size, ${work}`,
    ours: inMegabytes(ours),
    baseline: `${inMegabytes(baseline)} (${against})`,
    figure: ours / baseline,
    target: 1.05,
  };
}

export function memoryRow(work: string, megabytes: number): Row {
  return { work: `Peak memory, ${work}`, ours: `${megabytes.toFixed(0)} MB`, figure: megabytes, target: 200 };
}

export function tableRow({ work, ours, baseline, figure, target }: Row): string {
  const verdict = target === undefined ? '' : figure <= target ? 'met' : '**missed**';
  const limit = target === undefined ? '' : `at most ${target}${baseline ? '' : ' MB'}`;
  const ratio = baseline ? figure.toFixed(figure < 0.1 ? 3 : 2) : '';
  return `| ${[work, ours, baseline ?? '', ratio, limit, verdict].join(' | ')} |`;
}
