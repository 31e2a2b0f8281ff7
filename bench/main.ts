// npm run bench [PART…]: measures dist/ against the targets in docs/benchmarks.md, and prints a Markdown table.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { requireTools } from './measure';
import { TABLE_HEAD, tableRow, type Part } from './rows';
import { serviceRows } from './service';
import { COMMAND_PARTS } from './targets';

async function run(part: Part): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), 'asustor-apk-bench-'));
  try {
    for (const row of await part(scratch)) console.log(tableRow(row));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const PARTS = new Map(Object.entries<Part>({ ...COMMAND_PARTS, service: serviceRows }));
const names = process.argv.length > 2 ? process.argv.slice(2) : [...PARTS.keys()];
const parts = names.flatMap((name) => PARTS.get(name) ?? []);
if (parts.length < names.length) {
  console.error(`The parts of the benchmark are ${[...PARTS.keys()].join(', ')}.`);
  process.exit(2);
}

requireTools('bash', 'git', 'time', 'tar', 'pigz', 'gzip', 'zip');
console.log(`Node ${process.version}, ${availableParallelism()} cores, ${cpus()[0]?.model ?? process.arch}\n`);
console.log(TABLE_HEAD);
for (const part of parts) await run(part);
