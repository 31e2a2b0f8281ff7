import { posix } from 'node:path';
import { CXX_LIBRARY } from '../../src/adm/libraries';
import { shortfallOf } from '../../src/adm/releases';
import { appsBesideDocker, firmwareOf } from '../../src/analysis/config/values';
import { newestVersion } from '../../src/analysis/elf';
import { homeOf } from '../../src/analysis/home';
import { cxxNeedsOf, isOnNas, libraryNeedsOf, type CxxNeed, type LibraryNeed } from '../../src/analysis/libraries';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { suppressorsOf } from '../../src/lint/suppression';
import type { Package } from '../../src/package/package';
import { distinctBy, groupBy } from '../../src/support/collections';
import { childOf, nameOf, parentOf } from '../../src/support/paths';
import { compareVersions } from '../../src/support/versions';
import { clip, count, quote, someOf } from '../../src/support/wording';
import { PUBLIC_PACKAGES } from '../data/authorities';
import { elfHeader } from '../data/sample-files';
import { startedProgram } from '../data/sample-scripts';
import { firmwareAdvice, whatAdmHas } from './adm-versions';

const ID = 'payload/library';
/** Each missing library is a task of its own. Misplaced ones mostly have one remedy. */
const [MOST_MISSING, MOST_MISPLACED] = [24, 3];

type Some<T> = readonly [T, ...T[]];

const programOf = ({ launch }: LibraryNeed): string => launch.program.file.path;

/** All are one finding. A file that the settings ignore stays apart, so that it hides no other. */
function gathered<T>(pkg: Package, found: readonly T[], fileOf: (one: T) => string): Some<T>[] {
  const keyOf = (file: string): string => (suppressorsOf(pkg, { rule: ID, file }).length > 0 ? file : '');
  return [...groupBy(found, (one) => keyOf(fileOf(one))).values()];
}

/** The names that the first program needs, and a sentence on the other programs. */
function described(needs: Some<LibraryNeed>, most: number, nameFor: (need: LibraryNeed) => string): [string, string] {
  const isFirst = (need: LibraryNeed): boolean => programOf(need) === programOf(needs[0]);
  const named = distinctBy(needs, ({ name }) => name);
  const others = [...new Set(needs.filter((need) => !isFirst(need)).map(programOf))].map((path) => clip(path));
  const further = named.filter((need) => !isFirst(need)).map(nameFor);
  const what = further.length > 0 ? `, with ${someOf(further, most)}` : '';
  return [
    someOf(named.filter(isFirst).map(nameFor), most),
    others.length > 0 ? ` The same goes for ${someOf(others, 3)}${what}.` : '',
  ];
}

function missingFault(pkg: Package, needs: Some<LibraryNeed>): Fault {
  const [first] = needs;
  const [names, others] = described(needs, MOST_MISSING, ({ name, by, launch }) =>
    by === launch.program ? clip(name) : `${clip(name)} (for ${clip(nameOf(by.file.path))})`,
  );
  const at = { file: programOf(first) };
  const known = `add ${quote(nameOf(first.name))} to "system-libraries" in asustor-apk.json`;
  if (first.name === first.by.elf.interpreter) {
    return {
      at,
      problem: `This needs the loader ${names}, which the package lacks and ADM is not known to have. Without it the program fails with "not found".${others}`,
      advice: `Build it statically, or for glibc. If you know that the NAS has this loader, ${known}.`,
    };
  }
  const apps = appsBesideDocker(pkg);
  const place =
    first.launch.libraryPath.length > 0
      ? 'a folder of LD_LIBRARY_PATH'
      : `lib and export LD_LIBRARY_PATH=${homeOf(pkg)}/lib before the program starts`;
  const source = apps.length > 0 ? 'ADM or an app in depends' : 'ADM';
  return {
    at,
    severity: apps.length > 0 ? 'notice' : 'warning',
    problem: `This needs ${names}, which the package lacks and not every Linux has. Unless ${source} has each, the program fails with "error while loading shared libraries".${others}`,
    advice: `Link statically, or ship each library in ${place}. For one that you know the NAS has, ${known}.`,
  };
}

function adviceToReach(pkg: Package, needs: Some<LibraryNeed>): string {
  const [{ name, by, launch, misplaced = '' }] = needs;
  const folder = parentOf(misplaced);
  if (name.includes('/')) {
    return `The loader takes a name with a slash for a path. Link ${clip(by.file.path)} with -l, and not with the library's path.`;
  }
  if (nameOf(misplaced) !== name) {
    return `The loader finds a library by its file name. Add the soft link ${clip(childOf(folder, name))}, which leads to ${clip(nameOf(misplaced))}.`;
  }
  const way = posix.relative(`/${parentOf(by.file.path)}`, `/${folder}`);
  const own = needs.filter((need) => need.launch === launch);
  // This makes an RPATH, which also serves the libraries' own needs.
  const forAll = own.some((need) => need.by !== by) ? '--disable-new-dtags,' : '';
  const relink = `Link ${clip(by.file.path)} with -Wl,${forAll}-rpath,'$ORIGIN${way && `/${clip(way)}`}'`;
  if (!launch.command) return `${relink}, or export LD_LIBRARY_PATH in the script that starts it.`;
  const folders = new Set(own.map((need) => posix.join(homeOf(pkg), parentOf(need.misplaced ?? ''))));
  const [value, script] = [clip([...folders].join(':'), 400), clip(launch.command.program.at.file)];
  if (launch.command.wrappers.includes('sudo')) {
    return `sudo drops LD_LIBRARY_PATH. ${relink}, or write this between sudo's options and the program in ${script}:\nenv LD_LIBRARY_PATH=${value}`;
  }
  if (launch.libraryPath.length > 0) return `${relink}, or add ${value} to LD_LIBRARY_PATH in ${script}.`;
  return `${relink}, or write this before the command that runs the program in ${script}:\nexport LD_LIBRARY_PATH=${value}`;
}

function misplacedFault(pkg: Package, needs: Some<LibraryNeed>): Fault {
  const [names, others] = described(needs, MOST_MISPLACED, ({ name, misplaced = '' }) =>
    nameOf(misplaced) === name ? clip(misplaced) : `${clip(misplaced)} (as ${clip(name)})`,
  );
  return {
    at: { file: programOf(needs[0]) },
    problem: `This needs ${names}, but the loader does not look there. Unless ADM has its own copy, the program fails with "error while loading shared libraries".${others}`,
    advice: adviceToReach(pkg, needs),
  };
}

/** Undefined where the C++ library that would be loaded is new enough. */
function cxxFault(pkg: Package, { file, version, library, misplaced }: CxxNeed): Fault | undefined {
  const [at, firmware] = [{ file: file.path }, firmwareOf(pkg)];
  const isNewerThan = (offered?: string): boolean => offered === undefined || compareVersions(version, offered) > 0;
  const needs = `This needs GLIBCXX_${version} of ${CXX_LIBRARY}`;
  if (library) {
    const offered = library.elf.definesGlibcxx;
    if (offered === undefined || !isNewerThan(offered)) return undefined;
    return {
      at,
      problem: `${needs}, and ${clip(library.file.path)} ends at ${offered}, so it does not start.`,
      advice: `Ship the ${CXX_LIBRARY} of the compiler that built it, or link it with -static-libstdc++.`,
    };
  }
  const shortfall = firmware === undefined ? undefined : shortfallOf(firmware, 'glibcxx', version);
  if (!firmware || !shortfall || !isNewerThan(newestVersion('GLIBCXX', pkg.settings.systemLibraries))) return undefined;
  const remedy = misplaced
    ? `The loader does not look for ${clip(misplaced)}: export LD_LIBRARY_PATH=${clip(posix.join(homeOf(pkg), parentOf(misplaced)))} before the program starts.`
    : 'Link it with -static-libstdc++, or build it with an older compiler.';
  return {
    at,
    severity: shortfall.isLikely ? 'warning' : 'notice',
    problem: `${needs}. ${whatAdmHas(firmware, shortfall, 'probably has no more than')}, so it may not start there.`,
    advice: `${remedy} ${shortfall.sufficient ? `${firmwareAdvice(shortfall)} ` : ''}If you know that the NAS has this version, add "GLIBCXX_${version}" to "system-libraries" in asustor-apk.json.`,
  };
}

function* cxxFaults(pkg: Package): Iterable<Fault> {
  const newestFirst = cxxNeedsOf(pkg).sort((a, b) => compareVersions(b.version, a.version));
  const all = newestFirst.flatMap((need) => cxxFault(pkg, need) ?? []);
  const faults = distinctBy(all, ({ at }) => at.file);
  for (const [first, ...rest] of gathered(pkg, faults, ({ at }) => at.file)) {
    const more =
      rest.length > 0 ? ` ${count(rest.length, 'other file needs', 'other files need')} too new a version too.` : '';
    yield { ...first, problem: first.problem + more };
  }
}

const needing = (runpath?: string): Example => ({
  config: { general: { architecture: 'x86-64' } },
  files: {
    ...startedProgram(elfHeader('x86-64', '2.17', { needed: 'libnotes.so.1', runpath })).files,
    'lib/libnotes.so.1': elfHeader('x86-64'),
  },
  caption: `bin/notesd needs libnotes.so.1, which is in lib. It has ${runpath ? `the RUNPATH ${runpath}` : 'no RUNPATH'}.`,
});

export const library: Rule = {
  id: ID,
  severity: 'warning',
  summary: 'A program needs a shared library that is missing, is where the loader does not look, or is too old.',
  why: "The package installs, and the program does not start. The rule searches as glibc's loader does: RPATH, the hooks' LD_LIBRARY_PATH, RUNPATH, and the links in /usr/local/lib, for the program and for each library that it loads. Which libraries ADM has is not known. It is taken to have glibc, libgcc_s, libstdc++ and zlib, and the setting system-libraries names more. Its GLIBCXX version is estimated from the age of its glibc. Where an app in depends may bring a library, this is a notice. What a program loads later with dlopen, such as a plug-in, is checked for its GLIBCXX version alone.",
  authority: `ld.so(8); ${PUBLIC_PACKAGES}`,
  examples: { wrong: needing(), right: needing('$ORIGIN/../lib') },
  *check(pkg): Iterable<Fault> {
    const needs = libraryNeedsOf(pkg).filter(({ name }) => !isOnNas(pkg, name));
    const missing = needs.filter(({ found }) => !found);
    const misplaced = needs.filter((need) => need.misplaced !== undefined);
    const isLoader = ({ name, by }: LibraryNeed): boolean => name === by.elf.interpreter;
    for (const kind of groupBy(missing, isLoader).values()) {
      for (const group of gathered(pkg, kind, programOf)) yield missingFault(pkg, group);
    }
    for (const group of gathered(pkg, misplaced, programOf)) yield misplacedFault(pkg, group);
    yield* cxxFaults(pkg);
  },
};
