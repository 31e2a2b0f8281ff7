// Where each library that the package's programs need would come from on a NAS.
import { CXX_LIBRARY, isBaseLibrary, isSystemLoader } from '../../adm/libraries';
import { fact, type Package } from '../../package/package';
import { groupBy } from '../../support/collections';
import { isWithin, nameOf } from '../../support/paths';
import { count } from '../../support/wording';
import { fileKindsOf } from '../file-kinds';
import { isVendored } from '../readable-files';
import { shellOf } from '../shell/life-cycle';
import { noteUnchecked } from '../unchecked';
import { fitsName, foundAt, libraryAt, shippedAs } from './installed';
import { isForTarget, launchesOf, type ProgramLaunch } from './launches';
import { resolveNeeds, type ElfFile, type Found, type Need } from './loader';

export interface LibraryNeed extends Need {
  readonly launch: ProgramLaunch;
  /** Where the package has it, if the loader does not find it there. */
  readonly misplaced?: string;
}

/** Far more than any real package takes, where each program needs the same few hundred libraries at most. */
const MOST_TRIES = 1_000_000;

function needsOf(pkg: Package, launch: ProgramLaunch, open: (path: string) => Found | undefined): LibraryNeed[] {
  const { program } = launch;
  const { interpreter = '', processor } = program.elf;
  const hasOwnLoader = !isSystemLoader(interpreter);
  if (hasOwnLoader && !open(interpreter)) {
    // Of builds for several C libraries, the hooks pick one.
    const isSpare = launchesOf(pkg).some(({ program: { elf } }) => isSystemLoader(elf.interpreter ?? ''));
    const isSure = launch.command !== undefined && !launch.command.isConditional;
    return isSure || !isSpare ? [{ name: interpreter, by: program, launch }] : [];
  }
  if (hasOwnLoader && !isWithin(interpreter, shellOf(pkg).home)) return [];
  const misplaced = new Map<string, string>();
  // A library that is out of reach is followed all the same, so that mending one fault does not bring up the next.
  const lastResort = (name: string): Found | undefined => {
    const [copy] = shippedAs(pkg, name, processor);
    if (copy === undefined) return undefined;
    // A loader of the package's own searches folders that were compiled into it.
    if (hasOwnLoader || launch.mayLookAnywhere) return foundAt(pkg, copy);
    misplaced.set(name, copy);
    return isOnNas(pkg, name) ? undefined : foundAt(pkg, copy);
  };
  return resolveNeeds(launch, open, lastResort).map((need) => ({
    ...need,
    launch,
    misplaced: misplaced.get(need.name),
  }));
}

/** Whether the NAS has it, as any Linux does or as the settings say. */
export const isOnNas = ({ settings }: Package, name: string): boolean =>
  isBaseLibrary(name) || settings.systemLibraries.some((pattern) => fitsName(pattern, nameOf(name)));

/** What each launch of each program needs, directly or through other libraries. */
export const libraryNeedsOf = fact((pkg): LibraryNeed[] => {
  const answers = new Map<string, Found | undefined>();
  let tries = 0;
  return launchesOf(pkg).flatMap((launch) => {
    if (tries > MOST_TRIES) return [];
    const { file, elf } = launch.program;
    const needs = needsOf(pkg, launch, (path) => {
      if (tries++ > MOST_TRIES) return { path };
      const key = `${elf.processor} ${path}`;
      if (!answers.has(key)) answers.set(key, libraryAt(pkg, path, elf.processor));
      return answers.get(key);
    });
    const cut = [launch.program, ...needs.map(({ found }) => found?.library)].find(
      (one) => one?.elf.isComplete === false,
    );
    if (cut) {
      noteUnchecked(pkg.tree, {
        at: { file: cut.file.path },
        cause: 'The list of libraries that this file needs cannot be read',
        advice:
          "Check that the file is whole. For an .apk with thousands of programs, lint the package's source folder.",
      });
    } else if (tries > MOST_TRIES) {
      noteUnchecked(pkg.tree, {
        at: { file: file.path },
        cause: `The search for this program's libraries is past the limit of ${count(MOST_TRIES, 'path')} for a package`,
        advice: 'Shorten RPATH and LD_LIBRARY_PATH, or ship fewer programs.',
      });
    }
    return cut ? [] : needs;
  });
});

export interface CxxNeed extends ElfFile {
  readonly version: string;
  /** The package's own C++ library, where that is the one that is loaded. */
  readonly library?: ElfFile;
  readonly misplaced?: string;
}

/** Each file that needs a version of the C++ library, where it is known which copy of that would be loaded. */
export function cxxNeedsOf(pkg: Package): CxxNeed[] {
  const byLaunch = groupBy(libraryNeedsOf(pkg), ({ launch }) => launch);
  const loaded = [...byLaunch].flatMap(([{ program }, needs]) => {
    const { found, misplaced } = needs.find(({ name }) => name === CXX_LIBRARY) ?? { found: { path: '' } };
    if (found && !found.library) return [];
    const objects = [program, ...needs.flatMap((need) => need.found?.library ?? [])];
    return objects.map((object) => ({ ...object, library: found?.library, misplaced }));
  });
  // A plug-in gets the NAS's copy too, unless the package has one.
  const plugIns = fileKindsOf(pkg.tree).programs.filter(
    (one) =>
      one.elf.glibcxx &&
      !one.elf.interpreter &&
      isForTarget(pkg, one) &&
      !isVendored(one.file.path) &&
      shippedAs(pkg, CXX_LIBRARY, one.elf.processor).length === 0,
  );
  return [...loaded, ...plugIns].flatMap((one) => (one.elf.glibcxx ? { ...one, version: one.elf.glibcxx } : []));
}
