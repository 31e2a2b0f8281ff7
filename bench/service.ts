// The service under a bounded load, against starting the command for each package.
import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { measure, shellWord } from './measure';
import type { Row, Setup } from './rows';
import { findingsIn, startService, type Upload } from './service-load';

const UPLOADS = 2000;
const AT_ONCE = 64;
const STARTS_PER_PACKAGE = 4;

/** Memory is read after each part of the load, so a leak shows as growth from the first half to the second. */
const PARTS = 4;

const command = (...args: readonly string[]): string =>
  execFileSync(process.execPath, ['dist/cli.js', ...args, '--fail-on', 'never'], { encoding: 'utf8', stdio: 'pipe' });

const uploadOf = (path: string, body: Buffer): Upload & { path: string } => ({
  path,
  body,
  findings: findingsIn(JSON.parse(command('lint', path, '--format', 'json'))),
});

/** Each example as a .tar.gz and as an .apk, with a fault of its own, so that no answer fits another package. */
function uploadsIn(scratch: string): (Upload & { path: string })[] {
  return ['hello-web', 'hello-daemon', 'hello-docker'].flatMap((name) => {
    const [source, out] = [join(scratch, name), join(scratch, `${name}-out`)];
    cpSync(join('examples', name), source, { recursive: true });
    appendFileSync(join(source, 'CONTROL/post-install.sh'), `mkdir -p "$APKG_PKG_DIR/${name}-cache"\n`);
    command('pack', source, '--out-dir', out);
    const apk = join(out, readdirSync(out)[0] ?? '');
    return [
      uploadOf(source, execFileSync('tar', ['-czf', '-', '-C', scratch, name])),
      uploadOf(apk, readFileSync(apk)),
    ];
  });
}

function secondsPerCommand(paths: readonly string[], atOnce: number): number {
  const words = Array.from({ length: STARTS_PER_PACKAGE }, () => paths.map(shellWord)).flat();
  const lint = `${shellWord(process.execPath)} dist/cli.js lint --fail-on never`;
  return measure(`printf '%s\\0' ${words.join(' ')} | xargs -0 -n1 -P${atOnce} ${lint}`).seconds / words.length;
}

async function underLoad(uploads: readonly Upload[]): Promise<{ right: number; seconds: number; megabytes: number[] }> {
  const service = await startService();
  try {
    const [started, megabytes] = [performance.now(), new Array<number>()];
    let right = 0;
    for (let part = 0; part < PARTS; part++) {
      right += await service.load(uploads, UPLOADS / PARTS, AT_ONCE);
      megabytes.push(service.residentMegabytes());
    }
    return { right, seconds: (performance.now() - started) / 1000, megabytes };
  } finally {
    await service.stop();
  }
}

/** Throws where an answer is neither the command's nor a 503. Needs tar, xargs and ps. */
export async function serviceRows({ scratch }: Setup): Promise<Row[]> {
  const uploads = uploadsIn(scratch);
  const paths = uploads.map(({ path }) => path);
  // The command is timed before and after the load, so that a drift of the machine's speed falls on both.
  const baselines = [{ atOnce: 1, target: 1 / 20 }, { atOnce: availableParallelism() }].map((baseline) => ({
    ...baseline,
    before: secondsPerCommand(paths, baseline.atOnce),
  }));
  const { right, seconds, megabytes } = await underLoad(uploads);
  const timeRows = baselines.map(({ atOnce, target, before }): Row => {
    const [ours, theirs] = [seconds / right, (before + secondsPerCommand(paths, atOnce)) / 2];
    return {
      work: `serve, time for each answer (${right} right, ${UPLOADS - right} with 503)`,
      ours: `${(ours * 1000).toFixed(1)} ms`,
      baseline: `${(theirs * 1000).toFixed(0)} ms (lint, ${atOnce} at a time)`,
      figure: ours / theirs,
      target,
    };
  });
  const [early, late] = [Math.max(...megabytes.slice(0, PARTS / 2)), Math.max(...megabytes.slice(PARTS / 2))];
  const memory = { ours: `${late.toFixed(0)} MB`, baseline: `${early.toFixed(0)} MB (first half)` };
  return [
    ...timeRows,
    { work: 'serve, memory in the second half of the load', ...memory, figure: late / early, target: 1.15 },
  ];
}
