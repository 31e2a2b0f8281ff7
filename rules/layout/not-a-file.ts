import { CONTROL_NAMES } from '../../src/adm/layout';
import type { Fault, Rule } from '../../src/lint/rule';
import { controlEntry } from '../../src/package/control';
import { quote } from '../../src/support/wording';
import { guide } from '../data/authorities';

export const notAFile: Rule = {
  id: 'layout/not-a-file',
  severity: 'error',
  summary: 'One of the fixed names in CONTROL is a folder, or a soft link that leads to no file of the package.',
  why: 'A link is packed as a link and never followed out of the package, so on the NAS the file is missing. For the description and the changelog this is a warning.',
  authority: guide('3.1.1'),
  installerErrors: [-2, -161],
  about: 'place',
  examples: {
    wrong: { files: { 'CONTROL/icon.png': { link: '../../art/icon.png' } } },
    right: { files: { 'CONTROL/icon.png': { icon: 90 } } },
  },
  *check({ tree }): Iterable<Fault> {
    for (const name of CONTROL_NAMES) {
      const entry = controlEntry(tree, name);
      if (!entry || tree.file(entry.path)) continue;
      const what =
        entry.kind === 'link' ? `a soft link to ${quote(entry.target)}, which is no file of the package` : 'a folder';
      yield {
        at: { file: entry.path },
        severity: name.endsWith('.txt') ? 'warning' : 'error',
        problem: `${name} is ${what}, so App Central cannot read it.`,
        advice: 'Put the file itself here.',
      };
    }
  },
};
