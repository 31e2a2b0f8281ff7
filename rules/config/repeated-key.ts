import { configOf, inConfig } from '../../src/analysis/config/document';
import type { Fault, Rule } from '../../src/lint/rule';
import { groupBy } from '../../src/support/collections';
import { descendants } from '../../src/support/json/node';
import { quote } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { minimalConfig } from '../data/sample-files';

export const repeatedKey: Rule = {
  id: 'config/repeated-key',
  severity: 'warning',
  summary: 'An object in config.json has one key twice.',
  why: 'Only one of the two values counts, and JSON readers differ on which.',
  authority: guide('3.1.1'),
  needs: 'config',
  examples: {
    wrong: { files: { 'CONTROL/config.json': minimalConfig(',\n    "version": "1.3.0"') } },
    right: { files: { 'CONTROL/config.json': minimalConfig() } },
  },
  *check(pkg): Iterable<Fault> {
    const root = configOf(pkg)?.root;
    for (const { children } of root ? descendants(root) : []) {
      const keys = children.flatMap(({ key }) => key ?? []);
      for (const key of [...groupBy(keys, ({ name }) => name).values()].flatMap((same) => same.slice(1))) {
        yield {
          at: inConfig(pkg, key),
          problem: `${quote(key.name)} is given twice in this object, so one of its values is silently lost.`,
          advice: 'Keep one of the two.',
        };
      }
    }
  },
};
