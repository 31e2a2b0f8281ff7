// The search order of glibc's dynamic loader, as ld.so(8) gives it.
import { LOADER_FOLDERS } from '../../adm/libraries';
import type { FileEntry } from '../../package/entry';
import { parentOf } from '../../support/paths';
import type { Elf } from '../elf';
import { UNKNOWN } from '../shell/values/value';

export interface ElfFile {
  readonly file: FileEntry;
  readonly elf: Elf;
}

/** What lies at a path of the NAS. `library` is absent where something may be there that cannot be read. */
export interface Found {
  /** As the loader opens it, which is what $ORIGIN follows. */
  readonly path: string;
  readonly library?: ElfFile;
}

/** One way in which a program is started. */
export interface Launch {
  readonly program: ElfFile;
  readonly path: string;
  readonly cwd: string;
  /** The folders of LD_LIBRARY_PATH. */
  readonly libraryPath: readonly string[];
}

export interface Need {
  readonly name: string;
  /** The first to ask for it. */
  readonly by: ElfFile;
  /** Absent where the package does not supply it, so that the NAS must. */
  readonly found?: Found;
}

interface Loaded {
  readonly object: ElfFile;
  readonly origin: string;
  /** The folders of RPATH, which also serve all that it loads. */
  readonly inherited: readonly string[];
}

const expanded = (text: string, origin: string): string =>
  text.replace(/\$(?:\{(ORIGIN|LIB|PLATFORM)\}|(ORIGIN|LIB|PLATFORM)\b)/g, (token) =>
    token.includes('ORIGIN') ? origin : UNKNOWN,
  );

const foldersOf = (list: string | undefined, origin: string): string[] =>
  list ? list.split(':').map((folder) => expanded(folder, origin)) : [];

function loaded(object: ElfFile, path: string, parent?: Loaded): Loaded {
  const [origin, { rpath, runpath }] = [parentOf(path), object.elf];
  const own = runpath === undefined ? foldersOf(rpath, origin) : [];
  return { object, origin, inherited: [...new Set([...own, ...(parent?.inherited ?? [])])] };
}

/**
 * Every library that a launch needs, breadth first. `open` is given each path that the loader would try,
 * and `otherwise` each name that none of them had.
 */
export function resolveNeeds(
  launch: Launch,
  open: (path: string) => Found | undefined,
  otherwise: (name: string) => Found | undefined,
): Need[] {
  const queue = [loaded(launch.program, launch.path)];
  const libraryPath = launch.libraryPath.map((folder) => expanded(folder, parentOf(launch.path)));
  const absolute = (path: string): string => (/^[/\ue000-\ue003]/.test(path) ? path : `${launch.cwd}/${path}`);
  const [needs, names] = [new Array<Need>(), new Set<string | undefined>()];
  const objects = new Set([launch.program]);
  for (const current of queue) {
    const { object, origin, inherited } = current;
    const { needed, runpath } = object.elf;
    const folders = [
      ...(runpath === undefined ? inherited : []),
      ...libraryPath,
      ...foldersOf(runpath, origin),
      ...LOADER_FOLDERS,
    ];
    for (const name of needed) {
      if (names.has(name)) continue;
      let found: Found | undefined;
      if (name.includes('/')) found = open(absolute(expanded(name, origin)));
      else folders.some((folder) => (found = open(`${absolute(folder)}/${name}`)));
      found ??= otherwise(name);
      needs.push({ name, by: object, found });
      names.add(name).add(found?.library?.elf.soname);
      if (!found?.library || objects.has(found.library)) continue;
      objects.add(found.library);
      queue.push(loaded(found.library, found.path, current));
    }
  }
  return needs;
}
