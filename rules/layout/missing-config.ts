import { CONFIG } from '../../src/adm/layout';
import type { Fault, Rule } from '../../src/lint/rule';
import { controlEntry, controlFolder } from '../../src/package/control';
import { nameOf } from '../../src/support/paths';
import { guide } from '../data/authorities';
import { minimalConfig } from '../data/sample-files';

export const missingConfig: Rule = {
  id: 'layout/missing-config',
  severity: 'error',
  summary: 'CONTROL has no config.json.',
  why: 'It is the one file that every package must have.',
  authority: guide('3.1.1'),
  installerErrors: [-2, -61],
  examples: {
    wrong: { files: { 'CONTROL/config.json': null } },
    right: { files: { 'CONTROL/config.json': minimalConfig() } },
  },
  *check({ tree }): Iterable<Fault> {
    const control = controlFolder(tree);
    if (control === undefined || controlEntry(tree, CONFIG)) return;
    const standIn =
      tree.children(control).find(({ path }) => /config/i.test(nameOf(path))) ?? tree.childIgnoringCase('', CONFIG);
    yield {
      at: { file: standIn?.path ?? control },
      problem: `${control} has no config.json, from which App Central learns the app's name, version and processor.`,
      advice: standIn
        ? `Make CONTROL/config.json from ${standIn.path} before this step.`
        : 'Add one; "asustor-apk init FOLDER" writes a sample.',
    };
  },
};
