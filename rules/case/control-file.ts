import { CONTROL_NAMES } from '../../src/adm/layout';
import type { Fault, Rule } from '../../src/lint/rule';
import { controlEntry } from '../../src/package/control';
import { nameOf } from '../../src/support/paths';
import { guide } from '../data/authorities';
import { sh } from '../data/sample-scripts';

export const controlFileCase: Rule = {
  id: 'case/control-file',
  severity: 'error',
  summary: 'One of the fixed names in CONTROL is spelled in another case.',
  why: 'ADM finds its files by their exact names. It takes a config or an icon in another case for missing, and never runs such a hook.',
  authority: guide('3.1.1'),
  installerErrors: [-2, -161],
  about: 'place',
  examples: {
    wrong: { files: { 'CONTROL/Post-Install.sh': sh('echo Installed') } },
    right: { files: { 'CONTROL/post-install.sh': sh('echo Installed') } },
  },
  *check({ tree }): Iterable<Fault> {
    for (const name of [...CONTROL_NAMES, 'license']) {
      const entry = controlEntry(tree, name);
      // A LICENSE file is the project's own; the guide fixes the name of the folder alone.
      if (!entry || nameOf(entry.path) === name || (name === 'license' && entry.kind !== 'folder')) continue;
      yield {
        at: { file: entry.path },
        problem: `ADM looks for ${name}, so it does not find ${nameOf(entry.path)}: names are case-sensitive on the NAS.`,
        advice: `Rename it to ${name}.`,
        fix: { kind: 'rename', name },
      };
    }
  },
};
