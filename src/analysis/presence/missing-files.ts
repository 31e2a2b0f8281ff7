// What a script needs of the package, where the package is seen to be at fault and not a build that is still to come.
import { CONTROL } from '../../adm/layout';
import { fact, type Package } from '../../package/package';
import { distinctBy, groupBy } from '../../support/collections';
import { parentOf } from '../../support/paths';
import { isOptional } from '../needs';
import { hasTrait } from '../shell/commands/table';
import type { EffectOf, Run } from '../shell/effects';
import { effectsOf, shellOf } from '../shell/life-cycle';
import { isProbed } from '../shell/queries';
import { absencesOf, isOnlyDaemon, type Absence } from './absences';
import { followsFromLoss } from './losses';
import { buildOf, meantEntry, type Build } from './payload';

export interface MissingFile extends Absence {
  /** The path from the package's root. */
  readonly inside: string;
  readonly meant?: string;
  readonly build?: Build;
  /** It is what "start" runs, so that the package has no app without it. */
  readonly isStarted?: boolean;
}

const interpreted = fact(
  (pkg) => new Set(effectsOf(pkg, 'command').flatMap(({ name, args }) => (hasTrait(name, 'interpreter') ? args : []))),
);

/** Whether "start" runs the file, by itself or with an interpreter, and does not go on without it. */
function isRunByStart(pkg: Package, need: EffectOf<'use'>): boolean {
  const isRun = need.how === 'execute' || need.how === 'interpret' || interpreted(pkg).has(need.arg);
  return need.run.action === 'start' && isRun && !isOptional(pkg, need, need.arg.at);
}

const usesByPath = fact((pkg) => groupBy(effectsOf(pkg, 'use'), ({ path }) => shellOf(pkg).inPackage(path)));
const isUsedIn = (pkg: Package, run: Run, inside: string): boolean =>
  usesByPath(pkg)
    .get(inside)
    ?.some((use) => use.run === run) === true;

function missingFile(pkg: Package, absence: Absence): MissingFile | undefined {
  const { need, isSure } = absence;
  const inside = shellOf(pkg).inPackage(need.path);
  if (inside === undefined) return undefined;
  const build = buildOf(pkg, inside);
  if (build) return need.isTolerated ? undefined : { ...absence, inside, build };
  if (!isSure || need.type !== 'use' || need.how === 'mention') return undefined;
  const like = meantEntry(pkg, inside);
  const isFolder = like !== undefined && pkg.tree.get(like)?.kind === 'folder';
  const meant = isFolder && need.how !== 'read' ? undefined : like;
  if (meant === undefined && isRunByStart(pkg, need)) return { ...absence, inside, isStarted: true };
  // "cd DIR || exit" is a habit, and no sign that the folder may be absent. "cd DIR || cd OTHER" is one.
  if (need.isTolerated && !(isFolder && meant && !isUsedIn(pkg, need.run, meant))) return undefined;
  // A build adds programs to the payload, but hardly scripts to CONTROL.
  const isFinal = pkg.origin === 'apk' || (parentOf(inside) === CONTROL && inside.endsWith('.sh'));
  return meant !== undefined || (isFinal && need.how !== 'read') ? { ...absence, inside, meant } : undefined;
}

export async function missingFiles(pkg: Package): Promise<MissingFile[]> {
  const isReportedMissing = [pkg.staging?.mapFaults, pkg.staging?.unfetched].some((list) => list?.length);
  if (!shellOf(pkg).isComplete || isReportedMissing) return [];
  const isExplained = await followsFromLoss(pkg);
  const files = absencesOf(pkg)
    .filter(({ need, isHomeAbsent }) => !isHomeAbsent && need.type !== 'need-folder')
    .filter(({ need }) => isOnlyDaemon(pkg, need) || !isProbed(pkg, need))
    .flatMap((absence) => (isExplained(absence) ? [] : (missingFile(pkg, absence) ?? [])));
  return distinctBy(files, ({ missing }) => missing);
}
