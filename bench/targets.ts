// Each figure that the command is held to.
import { mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { firstRelease } from './first-release';
import { compare, measure, output, shellWord } from './measure';
import { memoryRow, sizeRow, timeRow, type Part, type Row } from './rows';
import { compressedData, flatFolder, idleHooks, libraries, npmTree, programs, SMALL_PACKAGE } from './workloads';

const NODE = shellWord(process.execPath);
const CLI = `${NODE} dist/cli.js`;
const firstCli = (scratch: string): string => `${NODE} ${shellWord(firstRelease(scratch))}`;

/** Times of one program vary by about this much between runs, so less is no sign of a slower one. */
const NO_SLOWER = 1.05;

const builtIn = (folder: string): string => join(folder, readdirSync(folder)[0] ?? '');
const pack = (source: string, cli = CLI, out = `${source}-out`): string =>
  `${cli} pack ${shellWord(source)} --fail-on never --out-dir ${shellWord(out)}`;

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

interface Packing {
  readonly name: string;
  readonly make: (folder: string) => string;
  /** The most that its time may be, as a ratio to pigz. */
  readonly target?: number;
  readonly againstVendor?: true;
}

/** Throws where the packed bytes are not those of the first release. */
const packing = ({ name, make, target, againstVendor }: Packing): Part =>
  function* (scratch): Generator<Row> {
    const [source, work] = [make(join(scratch, 'app')), `pack, ${name}`];
    const [pigz, firstOut] = [byHand(source, 'pigz -6'), join(scratch, 'first-out')];
    const times = compare(
      { ours: pack(source), pigz: pigz.command, first: pack(source, firstCli(scratch), firstOut) },
      5,
    );
    const { seconds, peakMegabytes } = times('ours');
    const apk = readFileSync(builtIn(`${source}-out`));
    if (!apk.equals(readFileSync(builtIn(firstOut)))) throw new Error(`The first release packs ${name} otherwise.`);
    yield timeRow(work, seconds, times('pigz').seconds, 'pigz -6', target);
    yield timeRow(work, seconds, times('first').seconds, 'first release', NO_SLOWER);
    yield sizeRow(name, apk.length, statSync(pigz.apk).size, 'pigz -6');
    yield memoryRow(work, peakMegabytes);
    if (againstVendor) yield timeRow(work, seconds, measure(byHand(source, 'gzip -9').command).seconds, 'gzip -9');
  };

function* startUp(scratch: string): Generator<Row> {
  const lint = (cli: string): string => `${cli} lint ${SMALL_PACKAGE} --fail-on never`;
  const times = compare({ ours: lint(CLI), first: lint(firstCli(scratch)), bare: `${NODE} -e 0` }, 31);
  yield timeRow('lint, a small package', times('ours').seconds, times('first').seconds, 'first release', 1.1);
  yield timeRow('lint, a small package', times('ours').seconds, times('bare').seconds, 'node -e 0');
}

/** Throws unless every step passes, since a rehearsal that runs nothing is quick too. */
function* rehearsal(scratch: string): Generator<Row> {
  const source = shellWord(idleHooks(join(scratch, 'app')));
  const [rehearse, lint] = [`${CLI} rehearse ${source} --fail-on never`, `${CLI} lint ${source} --fail-on never`];
  const outcomes = output(`${rehearse} --format json`).match(/(?<="outcome": ?")\w+/g) ?? ['absent'];
  const other = outcomes.find((outcome) => outcome !== 'passed');
  if (other) throw new Error(`A step of the rehearsal was ${other}.`);
  const times = compare({ rehearse, lint }, 7);
  yield timeRow('rehearse, hooks that do nothing', times('rehearse').seconds, times('lint').seconds, 'lint', 10);
}

function tenfold(what: string, make: (times: number) => string, runs: number): Row {
  const times = compare({ once: pack(make(1)), tenTimes: pack(make(10)) }, runs);
  return timeRow(`pack, ten times the ${what}`, times('tenTimes').seconds, times('once').seconds, 'a tenth', 11);
}

function* hugePackage(scratch: string): Generator<Row> {
  const source = programs(join(scratch, 'app'), Math.ceil(2e9 / statSync(process.execPath).size));
  yield memoryRow('pack, 2 GB', measure(pack(source)).peakMegabytes);
  const lint = `${CLI} lint ${shellWord(builtIn(`${source}-out`))} --fail-on never`;
  yield memoryRow('lint of that .apk', measure(lint).peakMegabytes);
}

export const COMMAND_PARTS: Readonly<Record<string, Part>> = {
  lint: startUp,
  rehearse: rehearsal,
  libraries: packing({ name: 'real libraries', make: libraries, target: 0.9 }),
  npm: packing({ name: "npm's tree", make: (folder) => npmTree(folder, 8), target: 0.9 }),
  flat: packing({ name: 'a flat folder', make: (folder) => flatFolder(folder, 10_000, 15_000), target: 0.9 }),
  program: packing({
    name: 'one large program',
    make: (folder) => programs(folder, 1),
    target: 1,
    againstVendor: true,
  }),
  compressed: packing({ name: 'compressed data', make: (folder) => compressedData(folder, 100e6), target: 1 }),
  *scale(scratch) {
    yield tenfold('bytes', (times) => programs(join(scratch, `bytes-${times}`), times), 1);
    yield tenfold('files', (times) => flatFolder(join(scratch, `files-${times}`), 10_000 * times, 1000), 3);
  },
  memory: hugePackage,
};
