import { fileKindsOf } from '../../src/analysis/file-kinds';
import type { Fault, Rule } from '../../src/lint/rule';
import { CHECKOUT } from '../data/authorities';
import { SAMPLE_POINTER } from '../data/checkout';
import { asFew } from './gathering';

export const lfsPointer: Rule = {
  id: 'payload/lfs-pointer',
  severity: 'error',
  summary: 'A file is a Git LFS pointer, and not the file itself.',
  why: "actions/checkout does not fetch from LFS by default, nor does a clone on a machine without git-lfs, or GitHub's zip of a repository. The NAS would get three lines of text in place of a program or an image.",
  authority: CHECKOUT,
  about: 'file',
  examples: {
    wrong: { files: { 'bin/notesd': SAMPLE_POINTER } },
    right: { caption: 'bin/notesd is the program itself.' },
  },
  check: (pkg): Fault[] =>
    asFew(pkg, lfsPointer.id, fileKindsOf(pkg.tree).lfsPointers).map(([file, others]) => ({
      at: { file: file.path },
      problem: `This is a Git LFS pointer: the NAS gets ${file.size} bytes of text in place of the file.${others}`,
      advice: `Run "git lfs pull", or give actions/checkout "lfs: true"${pkg.origin === 'apk' ? ', and pack again' : ''}.`,
    })),
};
