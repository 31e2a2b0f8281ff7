import { isVendored } from '../../src/analysis/readable-files';
import type { Fault, Rule } from '../../src/lint/rule';
import { groupBy } from '../../src/support/collections';
import { nameOf } from '../../src/support/paths';
import { guide } from '../data/authorities';

export const twins: Rule = {
  id: 'case/twins',
  severity: 'warning',
  summary: 'Two names in one folder differ only in case.',
  why: 'The NAS keeps both, but a checkout on Windows or macOS keeps one, so a build there ships another package.',
  authority: guide('3.1.1'),
  yieldsTo: ['case/control-folder'],
  examples: {
    wrong: { files: { 'lib/util.js': 'export {};\n', 'lib/Util.js': 'export {};\n' } },
    right: { files: { 'lib/util.js': 'export {};\n', 'lib/util-old.js': 'export {};\n' } },
  },
  *check({ tree }): Iterable<Fault> {
    for (const { path: folder } of [{ path: '' }, ...tree.entries.filter(({ kind }) => kind === 'folder')]) {
      // terminfo has such pairs by design.
      if (isVendored(`${folder}/`) || /(^|\/)terminfo(\/|$)/.test(folder)) continue;
      for (const [first, second] of groupBy(tree.children(folder), ({ path }) => path.toLowerCase()).values()) {
        if (!second) continue;
        yield {
          at: { file: second.path },
          problem: `${nameOf(second.path)} and ${nameOf(first.path)} differ only in case. The NAS keeps both, but a checkout on Windows or macOS loses one.`,
          advice: 'Rename or remove one of them.',
        };
      }
    }
  },
};
