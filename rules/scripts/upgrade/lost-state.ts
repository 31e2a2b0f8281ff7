import { homeOf, pathText } from '../../../src/analysis/home';
import { roleOf } from '../../../src/analysis/path-roles';
import { upgradeOf } from '../../../src/analysis/presence/upgrade';
import { shellOf } from '../../../src/analysis/shell/life-cycle';
import { knownPath } from '../../../src/analysis/shell/values/value';
import { workingCreations } from '../../../src/analysis/working-files';
import type { Fault, Rule } from '../../../src/lint/rule';
import { PathSet } from '../../../src/support/path-set';
import { ancestorsOf, isWithin } from '../../../src/support/paths';
import { guide } from '../../data/authorities';
import { postInstall, sh } from '../../data/sample-scripts';

const makeData = [
  'mkdir -p "$APKG_PKG_DIR/data"',
  'chown -R admin:administrators "$APKG_PKG_DIR/data"',
  'chmod -R 766 "$APKG_PKG_DIR/data"',
];

export const lostState: Rule = {
  id: 'scripts/lost-state',
  severity: 'notice',
  summary: 'The app keeps state in its home, and no hook saves it for an upgrade.',
  why: 'An upgrade removes the old home with all that is in it. What is not on a data volume, or copied to $APKG_TEMP_DIR first, is lost.',
  authority: guide('4.1'),
  about: 'place',
  examples: {
    wrong: postInstall(...makeData),
    right: {
      files: {
        'CONTROL/pre-install.sh': sh(
          'if [ "$APKG_PKG_STATUS" = upgrade ]; then cp -a "$APKG_PKG_DIR/data" "$APKG_TEMP_DIR"; fi',
        ),
        ...postInstall(
          'if [ "$APKG_PKG_STATUS" = upgrade ]; then cp -a "$APKG_TEMP_DIR/data" "$APKG_PKG_DIR"; fi',
          ...makeData,
        ).files,
      },
    },
  },
  *check(pkg): Iterable<Fault> {
    const home = homeOf(pkg);
    const saved = new PathSet(
      upgradeOf(pkg).before.flatMap((effect) =>
        effect.type === 'use' &&
        !effect.run.action &&
        (effect.how === 'read' || effect.how === 'mention') &&
        effect.path.startsWith('/')
          ? knownPath(effect.path)
          : [],
      ),
    );
    // A file that is written whole is made anew by the same script.
    const state = workingCreations(pkg).filter(
      ({ path, kind, appends, isConditional }) =>
        isWithin(path, home) &&
        roleOf(pkg, path) === 'data' &&
        !isWithin(path, `${home}/var`) &&
        !shellOf(pkg).entryAt(path) &&
        (kind === 'folder' || appends === true || isConditional),
    );
    const kept = new Set(state.map(({ path }) => path));
    for (const { path, arg } of state) {
      if (saved.overlaps(path) || ancestorsOf(path).some((folder) => kept.has(folder))) continue;
      yield {
        at: arg.at,
        problem: `${pathText(pkg, path)} is in the app's home, which an upgrade removes, and no hook saves it.`,
        advice:
          'Keep it in a shared folder, or copy it to $APKG_TEMP_DIR in pre-install.sh and back in post-install.sh.',
      };
    }
  },
};
