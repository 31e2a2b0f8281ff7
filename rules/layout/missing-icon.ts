import { allowsAdmBefore, firmwareOf } from '../../src/analysis/config/values';
import type { Fault, Rule } from '../../src/lint/rule';
import { controlEntry, controlFolder } from '../../src/package/control';
import { LATER_GUIDE } from '../data/authorities';

export const missingIcon: Rule = {
  id: 'layout/missing-icon',
  severity: 'error',
  summary: 'CONTROL has no icon.png.',
  why: 'ADM 4 requires the icon. The guide for ADM 2.6 does not, so for a package that allows an older ADM this is a warning.',
  authority: LATER_GUIDE,
  installerErrors: [-161],
  examples: { wrong: { files: { 'CONTROL/icon.png': null } }, right: { files: { 'CONTROL/icon.png': { icon: 90 } } } },
  *check(pkg): Iterable<Fault> {
    const control = controlFolder(pkg.tree);
    if (control === undefined || controlEntry(pkg.tree, 'icon.png')) return;
    const isRequired = firmwareOf(pkg) !== undefined && !allowsAdmBefore(pkg, '4');
    yield {
      at: { file: control },
      severity: isRequired ? 'error' : 'warning',
      problem: `${control} has no icon.png, which App Central requires from ADM 4 on. ${isRequired ? 'It refuses' : 'An older one may also refuse'} the package with error -161.`,
      advice: 'Add CONTROL/icon.png: a PNG image of 90 × 90 pixels with a transparent background.',
    };
  },
};
