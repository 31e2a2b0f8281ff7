import { pathText } from '../../../src/analysis/home';
import { lossesOf } from '../../../src/analysis/presence/losses';
import type { Fault, Rule } from '../../../src/lint/rule';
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
  async *check(pkg): AsyncIterable<Fault> {
    for (const { path, arg } of (await lossesOf(pkg)).unsaved) {
      yield {
        at: arg.at,
        problem: `${pathText(pkg, path)} is in the app's home, which an upgrade removes, and no hook saves it.`,
        advice:
          'Keep it in a shared folder, or copy it to $APKG_TEMP_DIR in pre-install.sh and back in post-install.sh.',
      };
    }
  },
};
