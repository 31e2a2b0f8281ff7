import { ARCHITECTURES, processorOfSeries } from '../../src/adm/processors';
import { configNode, generalText, inConfig } from '../../src/analysis/config/document';
import type { Fault, Rule } from '../../src/lint/rule';
import { groupBy } from '../../src/support/collections';
import { items, scalarText } from '../../src/support/json/node';
import { sameGoesFor } from '../../src/support/wording';
import { guide, LATER_GUIDE } from '../data/authorities';

export const model: Rule = {
  id: 'config/model',
  severity: 'warning',
  summary: 'A series in model has another processor than architecture.',
  why: 'The app is offered for a NAS that cannot install it. Series that are not known here are accepted.',
  authority: `${guide('1.2')}; ${LATER_GUIDE}`,
  installerErrors: [-423],
  needs: 'config',
  examples: {
    wrong: { config: { general: { architecture: 'x86-64', model: ['61xx', '11xx'] } } },
    right: { config: { general: { architecture: 'x86-64', model: ['61xx'] } } },
  },
  *check(pkg): Iterable<Fault> {
    const architecture = generalText(pkg, 'architecture') ?? '';
    if (architecture === 'any' || !ARCHITECTURES.includes(architecture)) return;
    const series = items(configNode(pkg, 'general', 'model')).map((node) => ({
      node,
      processor: processorOfSeries(scalarText(node) ?? ''),
    }));
    // One list may serve the builds for several processors.
    if (pkg.stamp.architecture && series.some(({ processor }) => processor === architecture)) return;
    const foreign = series.flatMap(({ node, processor }) =>
      processor && processor !== architecture ? { node, processor } : [],
    );
    for (const [processor, [{ node }, ...more]] of groupBy(foreign, (one) => one.processor)) {
      const others = sameGoesFor(more.map((one) => scalarText(one.node) ?? ''));
      yield {
        at: inConfig(pkg, node),
        problem: `The series ${scalarText(node) ?? ''} has an ${processor} processor, so it cannot install this ${architecture} package.${others}`,
        advice: `Remove ${others ? 'them' : 'it'} from model, or build a package for ${processor}.`,
      };
    }
  },
};
