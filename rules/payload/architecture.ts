import { generalText } from '../../src/analysis/config/document';
import { fileKindsOf, type FileKinds } from '../../src/analysis/file-kinds';
import { isVendored } from '../../src/analysis/readable-files';
import { effectsOf, shellOf } from '../../src/analysis/shell/life-cycle';
import { severityOf } from '../../src/analysis/shell/queries';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { groupBy } from '../../src/support/collections';
import { nameOf } from '../../src/support/paths';
import { count } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { elfHeader } from '../data/sample-files';
import { startedProgram } from '../data/sample-scripts';

type Program = FileKinds['programs'][number];

const NAS_PROCESSORS = ['x86-64', 'arm64', 'arm', 'i386'];
/** A 64-bit kernel also runs the 32-bit programs of its family. */
const ALSO_RUNS: Readonly<Record<string, string>> = { 'x86-64': 'i386', arm64: 'arm' };
const NAMES_PROCESSOR =
  /(^|[/_.-])(x86|x64|amd64|i[36]86|ia32|aarch64|arm(64|hf|el|v\d\w*)?|mips\w*|ppc\w*|riscv\w*|s390x?)([/_.-]|$)/i;

const others = (programs: readonly Program[]): string =>
  programs.length > 1 ? ` So are ${count(programs.length - 1, 'other file')}.` : '';

function* forAny(programs: readonly Program[]): Iterable<Fault> {
  const [first] = programs;
  const processor = first?.elf.processor ?? '';
  if (!first || !NAS_PROCESSORS.includes(processor) || programs.some(({ elf }) => elf.processor !== processor)) return;
  yield {
    at: { file: first.file.path },
    severity: 'warning',
    problem: `This is built for ${processor}, and nothing is for another processor. With architecture "any" the package installs on every NAS, and runs on ${processor} alone.`,
    advice: `Set architecture to "${processor}", or add the programs for the other processors.`,
  };
}

function* forOne(pkg: Package, programs: readonly Program[], architecture: string): Iterable<Fault> {
  const world = shellOf(pkg);
  const executed = new Set(
    effectsOf(pkg, 'command')
      .filter((command) => severityOf(command) === 'error' && !command.isConditional)
      .map(({ path = '' }) => world.entryAt(path)),
  );
  const native = programs.filter(({ elf }) => elf.processor === architecture);
  const nativeNames = new Set(native.map(({ file }) => nameOf(file.path)));
  const isSpare = ({ file }: Program): boolean =>
    native.length > 0 && (NAMES_PROCESSOR.test(file.path) || nativeNames.has(nameOf(file.path)));
  const isNeeded = ({ file }: Program): boolean =>
    executed.has(file) ||
    ((/^(s?bin|lib(64)?)\/[^/]+$/.test(file.path) || native.length === 0) &&
      !NAMES_PROCESSOR.test(file.path) &&
      !file.path.startsWith('www/'));
  const foreign = programs.filter(
    (program) =>
      ![architecture, ALSO_RUNS[architecture]].includes(program.elf.processor) &&
      (executed.has(program.file) || !isSpare(program)),
  );
  for (const [processor, same] of groupBy(foreign, ({ elf }) => elf.processor)) {
    const needed = same.find(({ file }) => executed.has(file)) ?? same.find(isNeeded);
    yield {
      at: { file: (needed ?? same[0]).file.path },
      severity: needed ? 'error' : 'warning',
      problem: `This is built for ${processor}, so it cannot run on the ${architecture} NAS that the package is for.${others(same)}`,
      advice: `Build it for ${architecture}${NAS_PROCESSORS.includes(processor) ? `, or set architecture to "${processor}"` : ''}.`,
    };
  }
}

const builtFor = (processor: 'x86-64' | 'arm64'): Example => ({
  config: { general: { architecture: 'arm64' } },
  ...startedProgram(elfHeader(processor)),
  caption: `bin/notesd is built for ${processor}.`,
});

export const architecture: Rule = {
  id: 'payload/architecture',
  severity: 'error',
  summary: "A program is built for another processor than the package's architecture.",
  why: 'The package installs, and the program fails with "Exec format error". Spare programs beside the right one, 32-bit programs on the 64-bit processor of their family, and vendored trees are accepted. With "any", programs for one processor alone are a warning.',
  authority: guide('1.2 and 2.3'),
  installerErrors: [-423],
  about: 'place',
  examples: { wrong: builtFor('x86-64'), right: builtFor('arm64') },
  check(pkg): Iterable<Fault> {
    const target = generalText(pkg, 'architecture') ?? '';
    const programs = fileKindsOf(pkg.tree).programs.filter(({ file }) => !isVendored(file.path));
    if (target === 'any') return forAny(programs);
    return NAS_PROCESSORS.includes(target) ? forOne(pkg, programs, target) : [];
  },
};
