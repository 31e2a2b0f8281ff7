import { configOf, inConfig } from '../../src/analysis/config/document';
import type { Fault, Rule } from '../../src/lint/rule';
import { guide } from '../data/authorities';
import { minimalConfig } from '../data/sample-files';

export const syntax: Rule = {
  id: 'config/syntax',
  severity: 'error',
  summary: 'config.json is not valid JSON.',
  why: 'App Central reads config.json before anything else. JSON allows no comments and no comma after the last item.',
  authority: guide('3.1.1'),
  installerErrors: [-2, -61],
  needs: 'config',
  examples: {
    wrong: { files: { 'CONTROL/config.json': minimalConfig(',') } },
    right: { files: { 'CONTROL/config.json': minimalConfig() } },
  },
  *check(pkg): Iterable<Fault> {
    for (const fault of configOf(pkg)?.syntaxFaults ?? []) {
      yield {
        at: inConfig(pkg, fault),
        problem: `${fault.problem}, so App Central cannot read config.json.`,
        advice: fault.advice,
        fix: fault.isRemovable ? { kind: 'replace', text: '' } : undefined,
      };
    }
  },
};
