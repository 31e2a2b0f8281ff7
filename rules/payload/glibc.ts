import { shortfallOf } from '../../src/adm/releases';
import { generalText } from '../../src/analysis/config/document';
import { firmwareOf } from '../../src/analysis/config/values';
import { fileKindsOf } from '../../src/analysis/file-kinds';
import { isVendored } from '../../src/analysis/readable-files';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { compareVersions } from '../../src/support/versions';
import { count } from '../../src/support/wording';
import { guide, LATER_GUIDE } from '../data/authorities';
import { elfHeader } from '../data/sample-files';
import { startedProgram } from '../data/sample-scripts';
import { firmwareAdvice, whatAdmHas } from './adm-versions';

const needing = (version: string): Example => ({
  config: { general: { architecture: 'x86-64' } },
  ...startedProgram(elfHeader('x86-64', version)),
  caption: `bin/notesd needs glibc ${version}, and firmware is 4.0.0.`,
});

export const glibc: Rule = {
  id: 'payload/glibc',
  severity: 'warning',
  summary: 'A program needs a newer glibc than the oldest ADM that firmware allows.',
  why: 'There the program fails with "version GLIBC_… not found". ADM 2.5 has glibc 2.13, ADM 2.6 and 3 have 2.22, and ADM 4.0 to 4.2 have 2.27. One author reports 2.31 for ADM 5, so for it this is a notice. That of ADM 4.3 is not known, and is taken to lie between the two: a need above 2.27 is a notice there, and one above 2.31 a warning. A package that brings its own C library or loader is accepted.',
  authority: `${guide('1.2')}; ${LATER_GUIDE}`,
  about: 'place',
  isGeneral: true,
  examples: { wrong: needing('2.34'), right: needing('2.17') },
  *check(pkg): Iterable<Fault> {
    const firmware = firmwareOf(pkg);
    const target = generalText(pkg, 'architecture');
    if (!firmware) return;
    const programs = fileKindsOf(pkg.tree).programs.filter(({ elf }) => target === 'any' || elf.processor === target);
    const tooNew = programs
      .filter(({ file, elf }) => /^\/lib/.test(elf.interpreter ?? '/lib') && !isVendored(file.path))
      .flatMap(({ file, elf: { glibc: needed = '0' } }) => {
        const shortfall = shortfallOf(firmware, 'glibc', needed);
        return shortfall ? { path: file.path, needed, shortfall } : [];
      })
      .sort((a, b) => compareVersions(b.needed, a.needed));
    const [worst] = tooNew;
    if (!worst || pkg.tree.named('libc.so.6').length > 0) return;
    const { shortfall } = worst;
    const available = shortfall.known[0]?.has ?? '';
    const more =
      tooNew.length > 1
        ? ` ${count(tooNew.length - 1, 'other file needs', 'other files need')} more than ${available} too.`
        : '';
    yield {
      at: { file: worst.path },
      severity: shortfall.isLikely ? 'warning' : 'notice',
      problem: `This needs glibc ${worst.needed}. ${whatAdmHas(firmware, shortfall)}, so it ${shortfall.known.some(({ isGlibcDoubtful }) => isGlibcDoubtful) ? 'may' : 'does'} not start there.${more}`,
      advice: `Build it statically or against glibc ${available}. ${firmwareAdvice(shortfall)}`,
    };
  },
};
