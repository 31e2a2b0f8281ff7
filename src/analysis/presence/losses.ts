// What does not survive an upgrade, and why. What is in the home must be saved and put back, or made again.
// What is on a volume must be left alone.
import { isOnDataVolume, isTemporary, SHARES_DIR, TEMP_DIR } from '../../adm/folders';
import { canonicalPath } from '../../adm/spelling';
import { fact, type Package } from '../../package/package';
import { distinctBy } from '../../support/collections';
import { isWithin, nameOf, parentOf, PathSet } from '../../support/paths';
import { containersOf } from '../containers';
import { dockerCommands } from '../containers/commands';
import { composeFiles } from '../containers/compose-files';
import { homeOf, isNamedForApp } from '../home';
import { isDatabase, isDataName, isTransientName, roleOf } from '../path-roles';
import { hasTrait } from '../shell/commands/table';
import { ofType, type Effect, type EffectOf } from '../shell/effects';
import { effectsIn, effectsOf, shellOf } from '../shell/life-cycle';
import { extentOf } from '../shell/queries';
import { isKnown, knownPath, WILDCARD } from '../shell/values/value';
import { workingCreations } from '../working-files';
import { absencesOf, type Absence } from './absences';
import { soughtLate } from './late-reads';
import { copiesIn, extentIn, inEachUpgrade, mayUseTempUnseen, sourcesIn, upgradeOf, type Copy } from './upgrade';

type Change = EffectOf<'create' | 'link' | 'edit' | 'attributes'>;

const SETTINGS = /^(?!.*compose).*\.(conf|cfg|ini|json|toml|xml|ya?ml|env|db|sqlite3?)$/;

const isChange = (one: Effect): one is Change => ['create', 'link', 'edit', 'attributes'].includes(one.type);
const isPlain = (one: Effect): boolean => one.type === 'create' && one.from === undefined && isKnown(one.path);

/** The topmost folders and files of state in the home that no hook reads before it is removed. */
function unsaved(pkg: Package): EffectOf<'create'>[] {
  const state = workingCreations(pkg)
    .filter(({ path }) => isWithin(path, homeOf(pkg)) && !isWithin(path, `${homeOf(pkg)}/var`))
    .filter(({ path }) => roleOf(pkg, path) === 'data' && !shellOf(pkg).entryAt(path))
    // A file that is written whole is made anew by the same script.
    .filter(({ kind, appends, isConditional }) => kind === 'folder' || appends === true || isConditional);
  const all = extentIn(state, 'create');
  return state.filter(({ path }) => !upgradeOf(pkg).mayBeSaved.overlaps(path) && !all.covers(parentOf(path)));
}

/** What only a first install does to the home, where the app or a hook seems to need the result. */
function notRepeated(pkg: Package): Change[] {
  const [home, { before, after }] = [homeOf(pkg), upgradeOf(pkg)];
  const install = effectsIn(pkg, 'install', { hook: 'post-install.sh' });
  const programsIn = (effects: readonly Effect[]): (number | undefined)[] =>
    effects.flatMap((one) =>
      one.type === 'unseen' && !one.run.action && !hasTrait(one.command?.name ?? '', 'docker')
        ? one.command?.program.at.start
        : [],
    );
  // A program that the upgrade alone runs may do the same work.
  const common = new Set(programsIn(install));
  if (programsIn(after).some((place) => !common.has(place))) return [];
  const extent = (effects: readonly Effect[], keeps: (one: Effect & { path: string }) => boolean): PathSet =>
    extentOf(effects.flatMap((one) => ('arg' in one && keeps(one) ? one.path : [])));
  const [made, adjusted] = [extentIn(after, 'create', 'link', 'edit'), extentIn(after, 'attributes')];
  const filled = extent(after, (one) => isChange(one) && one.type !== 'attributes' && !isPlain(one));
  const needed = extentIn(after, 'use', 'need-folder').filter((path) => path !== home);
  const removed = extent(install, ({ type, path }) => type === 'remove' && isKnown(path));
  const stored = extentIn(before, 'create').filter(isTemporary);
  // What is prepared in the home and then copied out of it has done its work.
  const handedOn = sourcesIn(copiesIn(install).filter(({ path }) => !isWithin(path, home)));
  // A saved copy cannot be put back into a folder that is not there. One that the install lacks too is another fault.
  const lacked = absencesOf(pkg).filter(({ need }) => need.type === 'need-folder');
  const unmade = new Set(lacked.flatMap(({ journey, missing }) => (journey === 'upgrade' ? missing : [])));
  for (const { journey, missing } of lacked) if (journey === 'install') unmade.delete(missing);
  const isRepeated = ({ type, path }: Change, known = knownPath(path)): boolean =>
    !unmade.has(path) &&
    (filled.covers(known) || (type === 'attributes' ? adjusted.overlaps(known) : made.reaches(known)));
  const matters = (one: Change): boolean => {
    if (one.type === 'create' && stored.covers(one.from ?? '/')) return false;
    if (isPlain(one) && shellOf(pkg).entryAt(one.path)?.kind === 'folder') return false;
    if (one.type !== 'link' && removed.covers(one.path)) return false;
    if (needed.reaches(one.path) || handedOn.reaches(one.path)) return needed.reaches(one.path);
    if (one.type === 'attributes') return !/^(root|0)$/.test(one.owner ?? 'root');
    return one.type !== 'create' || ((one.kind === 'folder' || !!one.from) && roleOf(pkg, one.path) !== 'transient');
  };
  return install.filter(isChange).filter((one) => isWithin(one.path, home) && !isRepeated(one) && matters(one));
}

/** The ways in which a copy fails to carry something from the old home to the new one. */
function failedCopies(pkg: Package): Record<'notRestored' | 'nested' | 'neverSaved', Copy[]> {
  const { before, after, all } = upgradeOf(pkg);
  const saves = upgradeOf(pkg).saves.filter(({ from }) => roleOf(pkg, from) !== 'transient');
  const restores = copiesIn(after).filter(({ from }) => isWithin(from, TEMP_DIR));
  const isSeen = (effects: readonly Effect[]): boolean => !effects.some((one) => mayUseTempUnseen(pkg, one));
  // By the time of the start, ADM has removed its temporary folder.
  const readers = [...after, ...effectsIn(pkg, 'uninstall', { hook: 'post-uninstall.sh' })].filter(
    (one) => one.run.hook === 'post-install.sh' || !('arg' in one && isWithin(one.path, TEMP_DIR)),
  );
  const [fetched, movedOn] = [extentIn(readers, 'use'), sourcesIn(before)];
  const left = saves.filter(({ path }) => !fetched.overlaps(knownPath(path)) && !movedOn.covers(knownPath(path)));
  const origins = new Map(saves.map(({ path, from }) => [path, from]));
  const mayFill = all.filter((one) => one.type !== 'use' || one.how === 'mention');
  const isFilled = extentIn(mayFill, 'create', 'edit', 'use').overlaps(TEMP_DIR);
  return {
    notRestored: isSeen(after) ? distinctBy(left, ({ arg }) => arg.at.start) : [],
    nested: restores.filter(
      ({ path, from }) => path === `${origins.get(from)}/${nameOf(from)}` && shellOf(pkg).remainingAt(parentOf(path)),
    ),
    neverSaved: isFilled || !isSeen(all) ? [] : restores.slice(0, 1),
  };
}

/** The commands that remove a container's volume in each upgrade. */
function removedVolumes(pkg: Package): EffectOf<'command'>[] {
  const certain = new Set(inEachUpgrade(pkg));
  const wipes = dockerCommands(pkg).filter(({ object, verb, options }) =>
    object === 'compose'
      ? verb === 'down' &&
        options.has('-v', '--volumes') &&
        composeFiles(pkg).files.some(({ content }) => /^volumes:/m.test(content.text))
      : object === 'volume' &&
        verb === 'rm' &&
        options.operands.every(({ value }) => isKnown(value) && !isTransientName(pkg, value)),
  );
  return wipes.map(({ effect }) => effect).filter((effect) => certain.has(effect));
}

/** The user's data on a volume that each upgrade removes, and the settings there that it writes anew. */
async function wiped(pkg: Package): Promise<{ removed?: EffectOf<'remove'>[]; overwritten?: EffectOf<'create'>[] }> {
  const candidates = ofType(inEachUpgrade(pkg), 'remove', 'create').filter(
    ({ path }) => isOnDataVolume(path) && roleOf(pkg, path) !== 'transient',
  );
  if (candidates.length === 0) return {};
  const [saved, made] = [sourcesIn(upgradeOf(pkg).all), extentIn(shellOf(pkg).effects, 'create')];
  // What the package links, unpacks or copies whole to a path is its own, not the user's.
  const wholes = copiesIn(shellOf(pkg).effects).filter(
    ({ kind, path, from }) => kind === 'folder' || !isKnown(path) || !shellOf(pkg).entryAt(from),
  );
  const deployed = new Set(
    [...effectsOf(pkg, 'link', 'edit'), ...wholes].map((one) => canonicalPath(knownPath(one.path))),
  );
  const mounted = new PathSet((await containersOf(pkg)).mounts.map(({ source }) => source));
  const holdsData = (path: string, name = nameOf(path)): boolean => {
    if (mounted.reaches(path)) return true;
    // The app's own folder in the Web share is its pages.
    if (isNamedForApp(pkg, name) && !/.\./.test(name)) return canonicalPath(parentOf(path)) !== `${SHARES_DIR}/Web`;
    return isDataName(name) && (made.reaches(path) || path.split('/').some((one) => isNamedForApp(pkg, one)));
  };
  const wholeOf = ({ path }: { path: string }): string => path.replace(`/${WILDCARD}`, '');
  const lost = distinctBy(candidates, ({ type, path }) => type + path).filter(
    (one) => isKnown(wholeOf(one)) && !saved.overlaps(wholeOf(one)),
  );
  return {
    removed: ofType(lost, 'remove')
      .filter((one) => (one.recursive || isDatabase(one.path)) && holdsData(wholeOf(one)))
      .filter((one) => !deployed.has(canonicalPath(wholeOf(one)))),
    overwritten: ofType(lost, 'create')
      .filter(({ kind, appends, keepsExisting }) => kind === 'file' && !appends && !keepsExisting)
      .filter(({ path, from = '' }) => SETTINGS.test(nameOf(path)) && !isTemporary(from)),
  };
}

/** Where a script could not be followed to its end, the absence of an effect proves nothing. */
export const lossesOf = fact(async (pkg) => ({
  unsaved: unsaved(pkg),
  ...(shellOf(pkg).isComplete && {
    notRepeated: notRepeated(pkg),
    ...failedCopies(pkg),
    soughtLate: soughtLate(pkg),
    removedVolumes: removedVolumes(pkg),
    ...(await wiped(pkg)),
  }),
}));

/** Returns a test of whether a path is absent only because an upgrade does not repeat what the install did. */
export async function followsFromLoss(pkg: Package): Promise<(absence: Absence) => boolean> {
  const { notRepeated: lost = [] } = await lossesOf(pkg);
  const paths = extentIn(lost, 'create', 'link', 'edit');
  return ({ journey, missing }) => journey !== 'install' && paths.overlaps(missing);
}
