import { shareRootOf, TEMP_DIR } from '../../../src/adm/folders';
import { registeredShare } from '../../../src/analysis/config/values';
import { homeOf, isNamedForApp, pathText } from '../../../src/analysis/home';
import { absencesOf, type Absence } from '../../../src/analysis/presence/absences';
import { effectsOf, shellOf } from '../../../src/analysis/shell/life-cycle';
import type { Fault, Rule } from '../../../src/lint/rule';
import { fact } from '../../../src/package/fact';
import type { Package } from '../../../src/package/package';
import { distinctBy } from '../../../src/support/collections';
import { PathSet } from '../../../src/support/path-set';
import { isWithin, nameOf } from '../../../src/support/paths';
import { PUBLIC_PACKAGES } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

const madeFolders = fact(
  (pkg) => new PathSet(effectsOf(pkg, 'create').flatMap(({ kind, path }) => (kind === 'folder' ? path : []))),
);

/** Whether the source holds all of the payload that the hooks ask for, so that no later build seems to add to it. */
const isPayloadWhole = fact(
  (pkg) =>
    pkg.origin === 'apk' ||
    (pkg.tree.files.some(({ path }) => /^s?bin\//.test(path)) &&
      !absencesOf(pkg).some(
        ({ need, isHomeAbsent }) =>
          !isHomeAbsent && need.type === 'use' && need.how !== 'mention' && isWithin(need.path, homeOf(pkg)),
      )),
);

/** Whether the folder is one that only this package would make. */
function isOwn(pkg: Package, { missing, journey }: Absence): boolean {
  // What the install made and an upgrade does not is scripts/install-only's.
  if (madeFolders(pkg).reaches(missing)) return journey !== 'upgrade' || !isWithin(missing, homeOf(pkg));
  if (isWithin(missing, homeOf(pkg))) return isPayloadWhole(pkg);
  const share = shareRootOf(missing);
  if (share && registeredShare(pkg, nameOf(share))) return true;
  return isWithin(missing, TEMP_DIR) || (missing !== share && isNamedForApp(pkg, nameOf(missing)));
}

/** A chown or chmod is of a folder where a script makes one there, if too late. */
const needsFolder = (pkg: Package, { need }: Absence): boolean =>
  need.type === 'need-folder' || (need.type === 'attributes' && madeFolders(pkg).reaches(need.path));

function explain(pkg: Package, { missing, need, journey }: Absence): Omit<Fault, 'at'> {
  const make = `mkdir -p "${pathText(pkg, need.path)}"`;
  if (missing === shareRootOf(missing)) {
    return {
      problem: `${pathText(pkg, missing)} is not there yet: ADM makes a package's shared folders after pre-install.sh.`,
      advice: 'Move this to post-install.sh.',
    };
  }
  return journey === 'reboot'
    ? {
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
  summary: 'A script writes into a folder, enters it or sets its owner, and nothing has made it by then.',
  why: 'A redirection, cp, ln and a mkdir with no -p make no folder on the way. The hooks are followed through an install, a boot, an upgrade and a removal. A folder that a program, a container, a later build or the user may have made is accepted, and so is a write that may fail.',
  authority: PUBLIC_PACKAGES,
  installerErrors: [-154],
  about: 'place',
  isGeneral: true,
  examples: { wrong: postInstall(WRITE), right: postInstall('mkdir -p /var/log/notes', WRITE) },
  *check(pkg): Iterable<Fault> {
    if (!shellOf(pkg).isComplete) return;
    const writes = absencesOf(pkg).filter(
      (one) => needsFolder(pkg, one) && one.isSure && !one.isHomeAbsent && !one.need.isTolerated && isOwn(pkg, one),
    );
    for (const absence of distinctBy(writes, ({ missing }) => missing))
      yield { at: absence.need.arg.at, ...explain(pkg, absence) };
  },
};
