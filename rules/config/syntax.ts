import { configOf, inConfig } from '../../src/analysis/config/document';
import type { Fault, Rule } from '../../src/lint/rule';
import { guide } from '../data/authorities';
import { minimalConfig } from '../data/sample-files';

const IN_CODE_PAGE = {
  problem: 'This text is saved in a legacy code page, not UTF-8',
  advice: 'Save the file as UTF-8.',
};

export const syntax: Rule = {
  id: 'config/syntax',
  severity: 'error',
  summary: 'config.json is not valid JSON.',
  why: 'App Central reads config.json before anything else. JSON allows no comments and no comma after the last item.',
  authority: guide('3.1.1'),
  installerErrors: [-2, -61],
  needs: 'config',
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: { files: { 'CONTROL/config.json': minimalConfig(',') } },
    right: { files: { 'CONTROL/config.json': minimalConfig() } },
  },
  *check(pkg): Iterable<Fault> {
    const config = configOf(pkg);
    for (const fault of config?.syntaxFaults ?? []) {
      // In Shift JIS and its like, the second byte of a character may be that of a backslash.
      const isCodePage =
        config?.source.encoding === 'legacy' && /[\x80-\xff]\\/.test(config.source.text.slice(fault.start, fault.end));
      const { problem, advice } = isCodePage ? IN_CODE_PAGE : fault;
      yield {
        at: inConfig(pkg, fault),
        problem: `${problem}, so App Central cannot read config.json.`,
        advice,
        fix: fault.isRemovable ? { kind: 'replace', text: '' } : undefined,
      };
    }
  },
};
