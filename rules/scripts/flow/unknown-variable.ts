import { ADM_VARIABLES } from '../../../src/adm/variables';
import { shellOf, usesOf } from '../../../src/analysis/shell/life-cycle';
import { unassignedReads } from '../../../src/analysis/shell/queries';
import type { Fault, Rule } from '../../../src/lint/rule';
import { distinctBy } from '../../../src/support/collections';
import { isWithin } from '../../../src/support/paths';
import { clip, nearest } from '../../../src/support/wording';
import { guide, LATER_GUIDE } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

export const unknownVariable: Rule = {
  id: 'scripts/unknown-variable',
  severity: 'warning',
  summary: "A script reads a variable that looks like one of ADM's, and is not.",
  why: 'ADM does not set it, so it is empty. A variable that some script of the package assigns is accepted.',
  authority: `${guide('4.2')}; ${LATER_GUIDE}`,
  examples: {
    wrong: postInstall('echo "Installing $APKG_PKG_VERSION"'),
    right: postInstall('echo "Installing $APKG_PKG_VER"'),
  },
  *check(pkg): Iterable<Fault> {
    const world = shellOf(pkg);
    const sourcesUnseen = usesOf(pkg, 'source').some(
      ({ path }) => !world.entryAt(path) && !isWithin(path, '/etc/script'),
    );
    for (const { name, at } of distinctBy(unassignedReads(pkg), (read) => `${read.name} ${read.at.file}`)) {
      if (!/^(AP[KG]{1,2}|AS_?NAS)_/.test(name) || ADM_VARIABLES.includes(name.toUpperCase())) continue;
      const sameEnd = ADM_VARIABLES.find((known) => known.replace('_PKG_', '_') === name.replace(/VERSION$/, 'VER'));
      const meant = sameEnd ?? nearest(name, ADM_VARIABLES);
      // A file that cannot be seen may set a variable of the author's own, though hardly one in ADM's own series.
      if (!meant || (sourcesUnseen && !/^(APKG_PKG|AS_NAS)_/.test(name))) continue;
      yield {
        at,
        problem: `Neither ADM nor any script sets ${clip(name)}, so it is empty.`,
        advice: `Did you mean ${meant}?`,
      };
    }
  },
};
