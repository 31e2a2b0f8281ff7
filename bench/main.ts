// npm run bench -- [--baseline COMMIT] [--runs N] [PART…]: measures dist/, and prints a Markdown table.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { commandAt, LAST_RELEASE } from './baseline';
import { requireTools } from './measure';
import { TABLE_HEAD, tableRow, type Part } from './rows';
import { serviceRows } from './service';
import { QUICK_PARTS, SLOW_PARTS } from './targets';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { baseline: { type: 'string', default: LAST_RELEASE }, runs: { type: 'string' } },
});

async function run(part: Part): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), 'asustor-apk-bench-'));
  try {
    const baseline = { name: values.baseline, cli: commandAt(values.baseline, scratch) };
    const runs = (usual: number): number => Number(values.runs ?? usual);
    for (const row of await part({ scratch, baseline, runs })) console.log(tableRow(row));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const PARTS = new Map(Object.entries<Part>({ ...QUICK_PARTS, ...SLOW_PARTS, service: serviceRows }));
const asked = positionals.length > 0 ? positionals : Object.keys(QUICK_PARTS);
const names = asked.flatMap((name) => (name === 'all' ? [...PARTS.keys()] : name));
const parts = names.flatMap((name) => PARTS.get(name) ?? []);
if (parts.length < names.length || !/^[1-9]\d*$/.test(values.runs ?? '1')) {
  console.error(`Give "all" or some of ${[...PARTS.keys()].join(', ')}, and a number above 0 for --runs.`);
  process.exit(2);
}

requireTools('bash', 'git', 'time', 'tar', 'pigz', 'zip');
const machine = `${availableParallelism()} cores, ${cpus()[0]?.model ?? process.arch}`;
console.log(`Node ${process.version}, ${machine}, load ${(loadavg()[0] ?? 0).toFixed(1)}\n`);
console.log(TABLE_HEAD);
for (const part of parts) await run(part);
