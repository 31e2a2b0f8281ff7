import { pathText } from '../../../src/analysis/home';
import { skippedFolders } from '../../../src/analysis/presence/skipped-folders';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

const copying = (command: string): Example => postInstall(`${command} "$APKG_PKG_DIR/bin" /tmp/notes`);

export const folderAsFile: Rule = {
  id: 'scripts/folder-as-file',
  severity: 'warning',
  summary: 'A script copies a folder with a command that copies files alone, such as cp with no -r.',
  why: 'The folder is left out, and the script goes on. Where the copy saves data for an upgrade, that data is lost. A path is a folder where it ships as one, or where a script makes it, tests it with -d or names a file in it. A copy of DIR/* whose errors are discarded is accepted.',
  authority: PUBLIC_PACKAGES,
  about: 'place',
  examples: { wrong: copying('cp'), right: copying('cp -a') },
  *check(pkg): Iterable<Fault> {
    for (const { copy, folder } of skippedFolders(pkg)) {
      yield {
        at: copy.arg.at,
        problem: `${pathText(pkg, folder)} is a folder, and this command copies files alone, so the folder is left out.`,
        advice: 'Copy it with cp -a, or with rsync -a.',
      };
    }
  },
};
