import { ADM_VARIABLES } from '../../src/adm/variables';
import { unassignedReads } from '../../src/analysis/shell/queries';
import type { Fault, Rule } from '../../src/lint/rule';
import { caseTwin } from '../../src/support/wording';
import { guide } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

export const variableCase: Rule = {
  id: 'case/variable',
  severity: 'warning',
  summary: "A script reads one of ADM's variables in another case.",
  why: 'The shell takes it for another variable, which is empty. A variable that some script of the package assigns is accepted.',
  authority: guide('4.2'),
  examples: {
    wrong: postInstall('echo "Installing $apkg_pkg_ver"'),
    right: postInstall('echo "Installing $APKG_PKG_VER"'),
  },
  *check(pkg): Iterable<Fault> {
    for (const { name, at } of unassignedReads(pkg)) {
      const meant = caseTwin(name, ADM_VARIABLES);
      if (!meant) continue;
      yield {
        at,
        problem: `Nothing sets ${name}, so it is empty: ADM sets ${meant}, and variables are case-sensitive.`,
        advice: `Write ${meant}.`,
        fix: { kind: 'replace', text: meant },
      };
    }
  },
};
