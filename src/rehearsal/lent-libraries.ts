// The sandbox runs programs against this machine's libraries, which hides one that a NAS lacks. This names them.
import { existsSync, readdirSync } from 'node:fs';
import { isGlibcLibrary } from '../adm/libraries';
import { libraryNeedsOf } from '../analysis/libraries';
import { ownSteps } from '../analysis/rehearsed/steps';
import { shellOf } from '../analysis/shell/life-cycle';
import type { Entry } from '../package/entry';
import type { Package } from '../package/package';
import { LIBRARY_FOLDERS } from './sandbox/host';

/** Debian keeps each processor's libraries in a folder such as x86_64-linux-gnu. */
const hostFolders = (): string[] =>
  LIBRARY_FOLDERS.filter((folder) => existsSync(folder)).flatMap((folder) => [
    folder,
    ...readdirSync(folder).flatMap((name) => (name.includes('-linux-') ? `${folder}/${name}` : [])),
  ]);

/** The files that a hook or a script of the package ran, or that a process was seen to run. */
function filesRun(pkg: Package): Set<Entry | undefined> {
  const world = shellOf(pkg);
  const paths = ownSteps(pkg).flatMap(({ commands, after }) => [
    ...commands
      .flatMap(({ command, inner }) => [command, ...inner.filter((effect) => effect.type === 'command')])
      .map(({ path = '' }) => path),
    ...after.processes.map(({ command }) => world.resolve(world.home, command.split(' ', 1)[0] ?? '')),
  ]);
  return new Set(paths.map((path) => world.entryAt(path)));
}

/** The libraries beyond glibc that the package's programs got from this machine, in a build that was rehearsed. */
export function lentLibraries(pkg: Package): string[] {
  const needs = libraryNeedsOf(pkg).filter(
    ({ name, by, found, misplaced }) =>
      (!found || misplaced) &&
      !isGlibcLibrary(name) &&
      !name.includes('/') &&
      by.elf.processor === pkg.rehearsal?.processor,
  );
  if (needs.length === 0) return [];
  const [run, folders] = [filesRun(pkg), hostFolders()];
  const names = new Set(needs.filter(({ launch }) => run.has(launch.program.file)).map(({ name }) => name));
  return [...names].filter((name) => folders.some((folder) => existsSync(`${folder}/${name}`))).sort();
}
