// Each figure that the command is held to.
import { mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { compare, measure, output, shellWord } from './measure';
import { memoryRow, sizeRow, timeRow, type Part, type Row, type Setup } from './rows';
import {
  compressedData,
  flatFolder,
  idleHooks,
  libraries,
  manyExclusions,
  npmTree,
  programs,
  SMALL_PACKAGE,
} from './workloads';

const NODE = shellWord(process.execPath);
const CLI = `${NODE} dist/cli.js`;
const earlier = ({ baseline }: Setup): string => `${NODE} ${shellWord(baseline.cli)}`;

/** Times of one program vary by about this much between runs, so less is no sign of a slower one. */
const NO_SLOWER = 1.05;

const builtIn = (folder: string): string => join(folder, readdirSync(folder)[0] ?? '');
const lint = (path: string, cli = CLI): string => `${cli} lint ${shellWord(path)} --fail-on never`;
const pack = (source: string, cli = CLI, out = `${source}-out`): string =>
  `${cli} pack ${shellWord(source)} --fail-on never --out-dir ${shellWord(out)}`;

/** The same three members from the usual tools, with no lint, no modes put right and no checksum. */
function byHand(source: string): { command: string; apk: string } {
  const folder = `${source}-by-hand`;
  mkdirSync(folder, { recursive: true });
  const command = `cd ${shellWord(folder)}; rm -f out.apk; echo 2.0 > apkg-version
    tar -C ${shellWord(source)}/CONTROL -cf - . | pigz -6 > control.tar.gz
    tar -C ${shellWord(source)} --exclude=./CONTROL -cf - . | pigz -6 > data.tar.gz
    zip -q0 out.apk apkg-version control.tar.gz data.tar.gz`;
  return { command, apk: join(folder, 'out.apk') };
}

interface Packing {
  readonly name: string;
  readonly make: (folder: string) => string;
  /** The most that its time may be, as a ratio to pigz. */
  readonly target?: number;
}

/** Throws where the packed bytes are not those of the baseline. */
const packing = ({ name, make, target }: Packing): Part =>
  function* (setup): Generator<Row> {
    const { scratch, baseline, runs } = setup;
    const [source, work] = [make(join(scratch, 'app')), `pack, ${name}`];
    const [pigz, earlierOut] = [byHand(source), join(scratch, 'earlier-out')];
    const times = compare(
      { ours: pack(source), pigz: pigz.command, earlier: pack(source, earlier(setup), earlierOut) },
      runs(5),
    );
    const { seconds, peakMegabytes } = times('ours');
    const apk = readFileSync(builtIn(`${source}-out`));
    if (!apk.equals(readFileSync(builtIn(earlierOut)))) throw new Error(`${baseline.name} packs ${name} otherwise.`);
    yield timeRow(work, seconds, times('pigz').seconds, 'pigz -6', target);
    yield timeRow(work, seconds, times('earlier').seconds, baseline.name, NO_SLOWER);
    yield sizeRow(name, apk.length, statSync(pigz.apk).size, 'pigz -6');
    yield memoryRow(work, peakMegabytes);
  };

function* startUp(setup: Setup): Generator<Row> {
  const commands = { ours: lint(SMALL_PACKAGE), earlier: lint(SMALL_PACKAGE, earlier(setup)), bare: `${NODE} -e 0` };
  const times = compare(commands, setup.runs(31));
  const [work, { seconds }] = ['lint, a small package', times('ours')];
  yield timeRow(work, seconds, times('earlier').seconds, setup.baseline.name, NO_SLOWER);
  yield timeRow(work, seconds, times('bare').seconds, 'node -e 0');
}

/** Throws unless every step passes, since a rehearsal that runs nothing is quick too. */
function rehearsing(source: string, cli = CLI): string {
  const command = `${cli} rehearse ${shellWord(source)} --fail-on never`;
  const outcomes = output(`${command} --format json`).match(/(?<="outcome": ?")\w+/g) ?? ['absent'];
  const other = outcomes.find((outcome) => outcome !== 'passed');
  if (other) throw new Error(`A step of the rehearsal of ${source} was ${other}.`);
  return command;
}

function* idleRehearsal({ scratch, runs }: Setup): Generator<Row> {
  const source = idleHooks(join(scratch, 'app'));
  const times = compare({ rehearse: rehearsing(source), lint: lint(source) }, runs(5));
  yield timeRow('rehearse, hooks that do nothing', times('rehearse').seconds, times('lint').seconds, 'lint', 10);
}

/** Most of its time is spent waiting for the daemon, so it has no target. */
function* daemonRehearsal(setup: Setup): Generator<Row> {
  const commands = { ours: rehearsing(SMALL_PACKAGE), earlier: rehearsing(SMALL_PACKAGE, earlier(setup)) };
  const times = compare(commands, setup.runs(1));
  yield timeRow('rehearse, a small daemon', times('ours').seconds, times('earlier').seconds, setup.baseline.name);
}

function tenfold(work: string, commandFor: (times: number) => string, runs: number): Row {
  const times = compare({ once: commandFor(1), tenTimes: commandFor(10) }, runs);
  return timeRow(work, times('tenTimes').seconds, times('once').seconds, 'a tenth', 11);
}

function* exclusions({ scratch, runs }: Setup): Generator<Row> {
  const linting = (times: number): string => lint(manyExclusions(join(scratch, `app-${times}`), 2000 * times));
  yield tenfold('lint, ten times the files and exclusions', linting, runs(3));
}

function* scale({ scratch, runs }: Setup): Generator<Row> {
  const bytes = (times: number): string => pack(programs(join(scratch, `bytes-${times}`), times));
  const files = (times: number): string => pack(flatFolder(join(scratch, `files-${times}`), 10_000 * times, 1000));
  yield tenfold('pack, ten times the bytes', bytes, runs(1));
  yield tenfold('pack, ten times the files', files, runs(3));
}

function* hugePackage({ scratch }: Setup): Generator<Row> {
  const source = programs(join(scratch, 'app'), Math.ceil(2e9 / statSync(process.execPath).size));
  yield memoryRow('pack, 2 GB', measure(pack(source)).peakMegabytes);
  yield memoryRow('lint of that .apk', measure(lint(builtIn(`${source}-out`))).peakMegabytes);
}

/** What runs where no part is named. */
export const QUICK_PARTS: Readonly<Record<string, Part>> = {
  lint: startUp,
  exclude: exclusions,
  npm: packing({ name: "npm's tree", make: (folder) => npmTree(folder, 8), target: 1.15 }),
  program: packing({ name: 'one large program', make: (folder) => programs(folder, 1), target: 1 }),
  compressed: packing({ name: 'compressed data', make: (folder) => compressedData(folder, 100e6), target: 1 }),
  rehearse: idleRehearsal,
  daemon: daemonRehearsal,
};

export const SLOW_PARTS: Readonly<Record<string, Part>> = {
  libraries: packing({ name: 'real libraries', make: libraries, target: 0.9 }),
  flat: packing({ name: 'a flat folder', make: (folder) => flatFolder(folder, 10_000, 15_000), target: 0.9 }),
  scale,
  memory: hugePackage,
};
