import { configOf } from '../../src/analysis/config/document';
import type { Fault, Rule } from '../../src/lint/rule';
import { encodingFaults } from '../../src/support/text';
import { guide } from '../data/authorities';
import { minimalConfig } from '../data/sample-files';

const accented = minimalConfig(',\n    "developer": "Café"');

export const encoding: Rule = {
  id: 'config/encoding',
  severity: 'warning',
  summary: 'config.json is not plain UTF-8.',
  why: 'JSON is UTF-8 with no byte-order mark. Packing converts UTF-16 and removes a mark, so in a source those are notices. A legacy code page cannot be converted, because the file does not say which one it is.',
  authority: guide('3.1.1'),
  installerErrors: [-2, -61],
  needs: 'config',
  examples: {
    wrong: { files: { 'CONTROL/config.json': Buffer.from(accented, 'latin1') }, caption: 'Saved as Windows-1252.' },
    right: { files: { 'CONTROL/config.json': accented }, caption: 'Saved as UTF-8.' },
  },
  *check(pkg): Iterable<Fault> {
    const config = configOf(pkg);
    if (!config?.root) return;
    const { source, path } = config;
    if (source.encoding === 'legacy') {
      const start = source.text.search(/[\x80-\xff]/);
      yield {
        at: { file: path, start, end: start + 1 },
        problem:
          'config.json is saved in a legacy code page, not UTF-8, so App Central shows this text garbled or refuses the file.',
        advice: 'Save the file as UTF-8.',
      };
      return;
    }
    const [oddity] = encodingFaults({ ...source, hasCarriageReturns: false });
    if (!oddity) return;
    const isBuilt = pkg.origin === 'apk';
    yield {
      at: { file: path },
      severity: !isBuilt ? 'notice' : source.encoding === 'UTF-8' ? 'warning' : 'error',
      problem: `config.json has ${oddity}, which JSON readers refuse.${isBuilt ? '' : ' Packing puts that right.'}`,
      advice: 'Save the file as UTF-8 without a BOM.',
      fix: { kind: 'resave', keepsLineEnds: true },
    };
  },
};
