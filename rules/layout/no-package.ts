import { CONTROL } from '../../src/adm/layout';
import type { Fault, Rule } from '../../src/lint/rule';
import { controlFolder } from '../../src/package/control';
import { guide } from '../data/authorities';

export const noPackage: Rule = {
  id: 'layout/no-package',
  severity: 'error',
  summary: 'The folder holds no package.',
  why: 'A package is a folder with a CONTROL folder in it. A check that found nothing to check must not pass.',
  authority: guide('3.1'),
  examples: {
    wrong: {
      files: Object.fromEntries(
        ['config.json', 'icon.png', 'description.txt', 'changelog.txt'].map((name) => [`CONTROL/${name}`, null]),
      ),
    },
    right: { caption: 'A folder with CONTROL/config.json in it.' },
  },
  *check({ tree, leftOut }): Iterable<Fault> {
    if (controlFolder(tree) !== undefined) return;
    if (leftOut.includes(CONTROL)) {
      yield {
        at: { file: '.' },
        problem: 'The settings leave out CONTROL, so App Central has nothing to install.',
        advice: 'Narrow the pattern in "exclude", or say what ships with "include".',
      };
      return;
    }
    yield {
      at: { file: '.' },
      problem:
        'There is no package here or beneath: no folder has a CONTROL folder with a config.json, so App Central has nothing to install.',
      advice: 'Name the folder that holds CONTROL, or start a package with "asustor-apk init FOLDER".',
    };
  },
};
