// Each figure that packing and linting are held to.
import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { compare, measure, shellWord } from './measure';
import { compressedData, programs, SMALL_PACKAGE, smallFiles } from './workloads';

export interface Row {
  readonly work: string;
  readonly ours: string;
  readonly baseline?: string;
  /** A ratio to the baseline, or megabytes where there is no baseline. */
  readonly figure: number;
  /** The most that the figure may be. A row that is only for comparison has none. */
  readonly target?: number;
}

const RUNS = 5;
const NODE = shellWord(process.execPath);
const CLI = `${NODE} dist/cli.js`;

const inSeconds = (seconds: number): string => `${seconds.toFixed(seconds < 0.2 ? 3 : 2)} s`;
const inMegabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

function timeRow(work: string, ours: number, baseline: number, against: string, target?: number): Row {
  return {
    work,
    ours: inSeconds(ours),
    baseline: `${inSeconds(baseline)} (${against})`,
    figure: ours / baseline,
    target,
  };
}

function memoryRow(work: string, megabytes: number): Row {
  return { work: `Peak memory, ${work}`, ours: `${megabytes.toFixed(0)} MB`, figure: megabytes, target: 200 };
}

const outOf = (source: string): string => `${source}-out`;
const builtFrom = (source: string): string => join(outOf(source), readdirSync(outOf(source))[0] ?? '');
const pack = (source: string): string =>
  `${CLI} pack ${shellWord(source)} --fail-on never --out-dir ${shellWord(outOf(source))}`;

/** The same three members from the usual tools, with no lint, no modes put right and no checksum. */
function byHand(source: string, compressor: string): { command: string; apk: string } {
  const folder = `${source}-by-hand`;
  mkdirSync(folder, { recursive: true });
  const command = `cd ${shellWord(folder)}; rm -f out.apk; echo 2.0 > apkg-version
    tar -C ${shellWord(source)}/CONTROL -cf - . | ${compressor} > control.tar.gz
    tar -C ${shellWord(source)} --exclude=./CONTROL -cf - . | ${compressor} > data.tar.gz
    zip -q0 out.apk apkg-version control.tar.gz data.tar.gz`;
  return { command, apk: join(folder, 'out.apk') };
}

function* againstTar(name: string, source: string): Generator<Row> {
  const pigz = byHand(source, 'pigz -6');
  const [ours, theirs] = compare(pack(source), pigz.command, RUNS);
  yield timeRow(`pack, ${name}`, ours.seconds, theirs.seconds, 'pigz -6', 1);
  const [size, theirSize] = [statSync(builtFrom(source)).size, statSync(pigz.apk).size];
  const baseline = `${inMegabytes(theirSize)} (pigz -6)`;
  yield { work: `Size, ${name}`, ours: inMegabytes(size), baseline, figure: size / theirSize, target: 1.05 };
  yield timeRow(`pack, ${name}`, ours.seconds, measure(byHand(source, 'gzip -9').command).seconds, 'gzip -9');
  yield memoryRow(`pack, ${name}`, ours.peakMegabytes);
}

function tenfold(what: string, small: string, large: string): Row {
  const [once, tenTimes] = compare(pack(small), pack(large), 3);
  return timeRow(`pack, ten times the ${what}`, tenTimes.seconds, once.seconds, 'a tenth', 11);
}

function* hugePackage(source: string): Generator<Row> {
  yield memoryRow('pack, 2 GB', measure(pack(source)).peakMegabytes);
  yield memoryRow(
    'lint of that .apk',
    measure(`${CLI} lint ${shellWord(builtFrom(source))} --fail-on never`).peakMegabytes,
  );
}

function startUp(): Row {
  const [lint, bare] = compare(`${CLI} lint ${SMALL_PACKAGE}`, `${NODE} -e 0`, 31);
  return timeRow('lint, a small package', lint.seconds, bare.seconds, 'node -e 0', 3);
}

/** Makes its workloads in the empty folder that it is given. */
export type Part = (scratch: string) => Iterable<Row> | Promise<Iterable<Row>>;

export const COMMAND_PARTS: Readonly<Record<string, Part>> = {
  lint: () => [startUp()],
  program: (scratch) => againstTar('one large program', programs(join(scratch, 'app'), 1)),
  *files(scratch) {
    yield* againstTar('10,000 vendored files', smallFiles(join(scratch, 'vendored'), 10_000, 15_000, 'node_modules'));
    yield* againstTar('10,000 files of own code', smallFiles(join(scratch, 'own'), 10_000, 15_000, 'lib'));
  },
  compressed: (scratch) => againstTar('compressed data', compressedData(join(scratch, 'app'), 100e6)),
  *scale(scratch) {
    const program = (copies: number): string => programs(join(scratch, `bytes-${copies}`), copies);
    yield tenfold('bytes', program(1), program(10));
    const tree = (files: number): string => smallFiles(join(scratch, `files-${files}`), files, 1000, 'lib');
    yield tenfold('files', tree(10_000), tree(100_000));
  },
  memory: (scratch) => hugePackage(programs(join(scratch, 'app'), Math.ceil(2e9 / statSync(process.execPath).size))),
};
