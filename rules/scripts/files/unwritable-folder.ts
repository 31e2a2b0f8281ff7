import { pathText } from '../../../src/analysis/home';
import { refusedWrites } from '../../../src/analysis/presence/access';
import type { Example, Fault, Rule } from '../../../src/lint/rule';
import { clip } from '../../../src/support/wording';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { onStart } from '../../data/sample-scripts';

const DATA = '/share/Notes/db';
const startingAfter = (...lines: readonly string[]): Example =>
  onStart(
    `mkdir -p -m 700 ${DATA}`,
    ...lines,
    `start-stop-daemon -S -b -c admin -x "$APP/bin/notesd" -- --data ${DATA}`,
  );

export const unwritableFolder: Rule = {
  id: 'scripts/unwritable-folder',
  severity: 'warning',
  summary: 'A daemon or a container runs as one account, and is told to write to a folder that belongs to another.',
  why: "Hooks run as root, so a folder that they make belongs to root, and so does the app's home. A program that runs as another account gets \"Permission denied\" there. The rule follows chown and chmod up to the program's start. It knows where a program writes by options such as --data-dir and --logfile, by folders named data, db or logs, and by the mounts of a container that is given a user. It accepts a folder once root has run a program that may have changed the owner, and a mount that a container of root's can write to, or that the hooks fill with settings.",
  authority: PUBLIC_PACKAGES,
  examples: { wrong: startingAfter(), right: startingAfter(`chown admin ${DATA}`) },
  async *check(pkg): AsyncIterable<Fault> {
    for (const { at, user, path, folder, owner, mode, isMissing } of await refusedWrites(pkg)) {
      const [text, name] = [pathText(pkg, folder), clip(user)];
      const result = isMissing ? `make ${pathText(pkg, path)}` : 'write there';
      yield {
        at,
        problem: `This runs as ${name}, but ${text} belongs to ${owner} and has mode ${mode.toString(8)}, so it cannot ${result}.`,
        advice: isMissing
          ? `Keep that in a folder of its own, which a hook makes and gives to ${name} with chown.`
          : `Give it to that account before the program starts:\nchown ${name} "${clip(folder, 300)}"`,
      };
    }
  },
};
