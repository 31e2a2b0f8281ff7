import { CONTROL } from '../../../src/adm/layout';
import { shellOf, usesOf } from '../../../src/analysis/shell/life-cycle';
import { pathsGivenAMode } from '../../../src/analysis/shell/queries';
import type { Fault, Rule } from '../../../src/lint/rule';
import { shippedMode } from '../../../src/package/modes';
import { distinctBy } from '../../../src/support/collections';
import { isWithin, PathSet } from '../../../src/support/paths';
import { clip } from '../../../src/support/wording';
import { VENDOR_PACKER } from '../../data/authorities';
import { postInstall, sh } from '../../data/sample-scripts';

const RUN_BITS = 0o111;
const setup = { 'tools/setup': sh('echo Ready') };

export const notExecutable: Rule = {
  id: 'scripts/not-executable',
  severity: 'warning',
  summary: 'A hook runs a file of the package that ships with no run bit.',
  why: 'Even root gets "Permission denied". Packing adds the bit to hooks and under bin and sbin alone, and a checkout on Windows has none. A file whose mode a script may set is accepted.',
  authority: VENDOR_PACKER,
  installerErrors: [-154],
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: { files: { ...postInstall('"$APKG_PKG_DIR/tools/setup"').files, ...setup }, caption: 'Its mode is 644.' },
    right: { files: { ...postInstall('sh "$APKG_PKG_DIR/tools/setup"').files, ...setup } },
  },
  *check(pkg): Iterable<Fault> {
    const world = shellOf(pkg);
    if (!world.isComplete || pkg.modesUnknown) return;
    const changed = new PathSet(pathsGivenAMode(pkg));
    const runs = usesOf(pkg, 'execute').filter(({ run }) => run.hook !== undefined);
    for (const { path, arg } of distinctBy(runs, (use) => use.path)) {
      const file = world.entryAt(path);
      if (file?.kind !== 'file' || (shippedMode(pkg, file) & RUN_BITS) !== 0 || !world.isAsShipped(file.path)) continue;
      if (changed.covers(path) || changed.covers(`${world.home}/${file.path}`)) continue;
      yield {
        at: arg.at,
        problem: `${clip(file.path)} ships with no run bit, so this fails with "Permission denied".`,
        advice: isWithin(file.path, CONTROL)
          ? 'End its name in .sh: in CONTROL, packing takes the bit from a script of any other name.'
          : 'Run chmod +x on it before this line, or give it the bit in the source: git update-index --chmod=+x.',
      };
    }
  },
};
