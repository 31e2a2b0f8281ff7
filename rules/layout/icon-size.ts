import { iconOf } from '../../src/analysis/icon';
import type { Fault, Rule } from '../../src/lint/rule';
import { guide } from '../data/authorities';

const SIZE = 90;

export const iconSize: Rule = {
  id: 'layout/icon-size',
  severity: 'warning',
  summary: 'icon.png is not 90 × 90 pixels, or has no transparency.',
  why: 'Review asks for that size. Many working packages have another, so it is no error; an opaque icon of the right size is a notice.',
  authority: guide('3.1.1'),
  examples: {
    wrong: { files: { 'CONTROL/icon.png': { icon: 16 } }, caption: 'An icon of 16 × 16 pixels.' },
    right: { files: { 'CONTROL/icon.png': { icon: SIZE } }, caption: 'An icon of 90 × 90 pixels.' },
  },
  *check({ tree }): Iterable<Fault> {
    const icon = iconOf(tree);
    if (!icon?.isPng) return;
    const at = { file: icon.path };
    if (icon.width !== SIZE || icon.height !== SIZE) {
      const problem = `icon.png is ${icon.width} × ${icon.height} pixels, and App Central asks for ${SIZE} × ${SIZE}.`;
      yield { at, problem, advice: `Resize it to ${SIZE} × ${SIZE}.` };
    } else if (!icon.hasTransparency) {
      const problem = 'icon.png has no transparency, so it shows as a square on the ADM desktop.';
      yield { at, severity: 'notice', problem, advice: 'Export it with a transparent background.' };
    }
  },
};
