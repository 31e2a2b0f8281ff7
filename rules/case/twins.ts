import { isVendored } from '../../src/analysis/readable-files';
import type { Fault, Rule } from '../../src/lint/rule';
import { groupBy } from '../../src/support/collections';
import { nameOf } from '../../src/support/paths';
import { folded } from '../../src/support/spelling';
import { clip, someOf } from '../../src/support/wording';
import { guide } from '../data/authorities';

export const twins: Rule = {
  id: 'case/twins',
  severity: 'warning',
  summary: 'Two names in one folder differ only in case.',
  why: 'The NAS keeps both, but a checkout on Windows or macOS keeps one, so a build there ships another package.',
  authority: guide('3.1.1'),
  about: 'place',
  examples: {
    wrong: { files: { 'lib/util.js': 'export {};\n', 'lib/Util.js': 'export {};\n' } },
    right: { files: { 'lib/util.js': 'export {};\n', 'lib/util-old.js': 'export {};\n' } },
  },
  *check({ tree }): Iterable<Fault> {
    const folders = [{ path: '' }, ...tree.entries.filter(({ kind }) => kind === 'folder')]
      .map(({ path }) => path)
      // terminfo has such pairs by design.
      .filter((folder) => !isVendored(`${folder}/`) && !/(^|\/)terminfo(\/|$)/.test(folder));
    const pairs = folders.flatMap((folder) =>
      [...groupBy(tree.children(folder), ({ path }) => folded(path)).values()].flatMap(([first, second]) =>
        second ? { first: first.path, second: second.path } : [],
      ),
    );
    // A library with many such pairs is one fault.
    for (const [{ first, second }, ...others] of groupBy(pairs, (pair) => pair.second.split('/', 1)[0]).values()) {
      const more = others.length > 0 ? ` It also loses ${someOf(others.map((pair) => clip(pair.second)))}.` : '';
      yield {
        at: { file: second },
        problem: `${nameOf(second)} and ${nameOf(first)} differ only in ${first.toLowerCase() === second.toLowerCase() ? 'case' : 'case or Unicode normalisation'}. The NAS keeps both, but a checkout on Windows or macOS loses one.${more}`,
        advice: 'Rename or remove one of them.',
      };
    }
  },
};
