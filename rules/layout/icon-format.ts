import { iconOf } from '../../src/analysis/icon';
import type { Fault, Rule } from '../../src/lint/rule';
import { guide } from '../data/authorities';

export const iconFormat: Rule = {
  id: 'layout/icon-format',
  severity: 'error',
  summary: 'icon.png is not a valid PNG image.',
  why: 'Renaming an image does not convert it, and App Central refuses an icon that it cannot read.',
  authority: guide('3.1.1'),
  installerErrors: [-161],
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: {
      files: { 'CONTROL/icon.png': Buffer.from('ffd8ffe000104a46494600', 'hex') },
      caption: 'A JPEG image that was renamed.',
    },
    right: { files: { 'CONTROL/icon.png': { icon: 90 } }, caption: 'A PNG image.' },
  },
  *check({ tree }): Iterable<Fault> {
    const icon = iconOf(tree);
    if (!icon || icon.isPng) return;
    yield {
      at: { file: icon.path },
      problem: `icon.png is ${icon.what}, so App Central refuses it as a corrupt icon.`,
      advice: 'Export it as a PNG image of 90 × 90 pixels.',
    };
  },
};
