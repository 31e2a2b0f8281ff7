import { shareRootOf } from '../../../src/adm/folders';
import { pathIn, pathText } from '../../../src/analysis/home';
import type { Absence } from '../../../src/analysis/presence/absences';
import { missingFolders } from '../../../src/analysis/presence/missing-folders';
import { secondSpellings } from '../../../src/analysis/presence/second-spellings';
import type { Fault, Rule } from '../../../src/lint/rule';
import type { Package } from '../../../src/package/package';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

function explain(pkg: Package, { missing, need, journey }: Absence): Omit<Fault, 'at'> {
  const make = `mkdir -p "${pathIn(pkg, need.path, need.run)}"`;
  if (missing === shareRootOf(missing)) {
    return {
      problem: `${pathText(pkg, missing)} is not there yet: ADM makes a package's shared folders after pre-install.sh.`,
      advice: 'Move this to post-install.sh.',
    };
  }
  return journey === 'reboot'
    ? {
        subject: { kind: 'path', path: missing },
        problem: `${pathText(pkg, missing)} is in RAM and only the install makes it, so after a boot this fails.`,
        advice: `Make it on each start, before this line:\n${make}`,
      }
    : {
        problem: `Nothing has made the folder ${pathText(pkg, missing)} by now, so this fails.`,
        advice: `Make it before this line:\n${make}`,
      };
}

const WRITE = 'date > /var/log/notes/install.log';

export const missingFolder: Rule = {
  id: 'scripts/missing-folder',
  severity: 'warning',
  summary: 'A script uses a folder that nothing has made by then, or spells one folder in two ways.',
  why: 'A redirection, cp, ln, install with no -D and mkdir with no -p make no folder on the way. The hooks are followed through an install, a boot, an upgrade and a removal. A folder that a program, a container, a later build or the user may have made is accepted, and so is a write whose failure is ignored, unless it puts back what was saved for an upgrade. Two spellings differ in case, in - and _, or by one letter, and are accepted where a hook moves the one to the other.',
  authority: PUBLIC_PACKAGES,
  installerErrors: [-154],
  about: 'place',
  isGeneral: true,
  examples: { wrong: postInstall(WRITE), right: postInstall('mkdir -p /var/log/notes', WRITE) },
  async *check(pkg): AsyncIterable<Fault> {
    const spellings = await secondSpellings(pkg);
    for (const { at, path, meant } of spellings) {
      yield {
        at,
        problem: `This names ${pathText(pkg, path)}, but elsewhere the scripts make ${pathText(pkg, meant)}. To the NAS these are two folders, so what is put in one is not found in the other.`,
        advice: 'Spell it the same way in each place.',
      };
    }
    const misspelt = new Set(spellings.map(({ path }) => path));
    for (const absence of await missingFolders(pkg))
      if (!misspelt.has(absence.missing)) yield { at: absence.need.arg.at, ...explain(pkg, absence) };
  },
};
