// The folders that a script needs, that only this package would make, and that nothing has made by then.
import { shareRootOf, TEMP_DIR } from '../../adm/folders';
import type { Package } from '../../package/package';
import { distinctBy } from '../../support/collections';
import { isWithin, nameOf, PathSet } from '../../support/paths';
import { registeredShare } from '../config/values';
import { homeOf, isNamedForApp } from '../home';
import { handlingAt } from '../shell/failures';
import { effectsOf, shellOf } from '../shell/life-cycle';
import { scriptOf } from '../shell/script';
import { absencesOf, type Absence, type Need } from './absences';
import { followsFromLoss } from './losses';
import { missingFiles } from './missing-files';
import { isPayloadWhole } from './payload';
import { copiesIn, upgradeOf } from './upgrade';

export async function missingFolders(pkg: Package): Promise<Absence[]> {
  if (!shellOf(pkg).isComplete) return [];
  const made = new PathSet(effectsOf(pkg, 'create').flatMap(({ kind, path }) => (kind === 'folder' ? path : [])));
  const isOwn = ({ missing, need }: Absence): boolean => {
    // That a script makes a folder beside this one does not show that no build makes the folder above both.
    if (isWithin(missing, homeOf(pkg))) return made.reaches(need.path) || isPayloadWhole(pkg);
    if (made.reaches(missing) || isWithin(missing, TEMP_DIR)) return true;
    const share = shareRootOf(missing);
    if (share && registeredShare(pkg, nameOf(share))) return true;
    return missing !== share && isNamedForApp(pkg, nameOf(missing));
  };
  // A copy back may fail because there was nothing to save. Here it fails when there was.
  const { saves, after } = upgradeOf(pkg);
  const restores = new Set(copiesIn(after).flatMap(({ from, arg }) => (isWithin(from, TEMP_DIR) ? arg : [])));
  // A failure that is only handled is none that the author means, unless the handling makes the folder.
  const isMeant = ({ isTolerated, isBackground, path, arg: { at } }: Need): boolean => {
    const file = pkg.tree.file(at.file);
    const { isTested, isIgnored, isFatal } = file ? handlingAt(scriptOf(pkg.tree, file), at.start ?? 0) : {};
    return isTolerated && !isBackground && !isFatal && (!isTested || isIgnored === true || made.reaches(path));
  };
  const isNeeded = ({ need }: Absence): boolean =>
    (need.type === 'need-folder' || (need.type === 'attributes' && made.reaches(need.path))) &&
    (!isMeant(need) || (saves.length > 0 && restores.has(need.arg)));
  const isExplained = await followsFromLoss(pkg);
  const misplaced = new Set((await missingFiles(pkg)).map(({ missing }) => missing));
  const absences = absencesOf(pkg).filter(
    (one) => one.isSure && !one.isHomeAbsent && isNeeded(one) && isOwn(one) && !isExplained(one),
  );
  return distinctBy(absences, ({ missing }) => missing).filter(({ missing }) => !misplaced.has(missing));
}
