// How each of the package's programs is started, as far as the loader cares.
import { ARCHITECTURES } from '../../adm/processors';
import { readBytes } from '../../package/entry';
import { fact, type Package } from '../../package/package';
import { distinctBy, groupBy } from '../../support/collections';
import { PARSED_FILE_BYTES } from '../../support/limits';
import { decode } from '../../support/text';
import { generalText } from '../config/document';
import { fileKindsOf, isTestData } from '../file-kinds';
import { isVendored } from '../readable-files';
import { hasArg, type Command, type EffectOf } from '../shell/effects';
import { effectsOf, shellOf, walkedScripts } from '../shell/life-cycle';
import { extentOf } from '../shell/queries';
import { UNKNOWN, withoutUnset } from '../shell/values/value';
import { elfFilesOf } from './installed';
import type { ElfFile, Launch } from './loader';

export interface ProgramLaunch extends Launch {
  /** Absent for a program that no hook is seen to run. */
  readonly command?: EffectOf<'command'>;
  /** Something that is not followed may lead the loader to any folder of the package. */
  readonly mayLookAnywhere: boolean;
}

const LIBRARY_PATH = 'LD_LIBRARY_PATH';
const STEERS_LOADER = /LD_LIBRARY_PATH|LD_PRELOAD|--library-path/;
/** Code and settings that may start a program, beside the scripts with a #! line. */
const MAY_LAUNCH = /\.(sh|env|conf|ini|service|php|py|[cm]?js)$/;

/** The package's own files that mention a way to steer the loader. */
const steeringFiles = fact((pkg): string[] => {
  const { tree } = pkg;
  const walked = walkedScripts(pkg).flatMap(({ path }) => tree.file(path) ?? []);
  const others = [...fileKindsOf(tree).scripts, ...tree.files.filter(({ path }) => MAY_LAUNCH.test(path))];
  const read = effectsOf(pkg, 'use').flatMap(({ how, path }) =>
    how === 'execute' ? [] : (tree.file(shellOf(pkg).inPackage(path) ?? '') ?? []),
  );
  return [...new Set([...walked, ...others, ...read])]
    .filter((file) => file.size <= PARSED_FILE_BYTES && !isVendored(file.path))
    .filter((file) => STEERS_LOADER.test(decode(readBytes(file)).text))
    .map(({ path }) => path);
});

/** Whether a hook changes where the loader looks for every program, or where one program looks. */
const changesSearchPath = fact(
  (pkg): boolean =>
    effectsOf(pkg, 'create', 'edit', 'link').some(({ path }) => /\/ld\.so\.conf/.test(path)) ||
    effectsOf(pkg, 'command').some(
      (one) => /^(ldconfig|patchelf|chrpath|chroot)$/.test(one.name) && hasArg(one, /^(?!-)/),
    ),
);

/** A program that a hook copies or moves has another $ORIGIN when it runs. */
const copiedPaths = fact((pkg) => extentOf(effectsOf(pkg, 'create').flatMap(({ from }) => from ?? [])));

/** sudo drops the loader's variables, whatever its options. */
function variableOf({ assignments, environment, wrappers }: Command, name: string): string {
  const assigned = assignments.findLast(({ value }) => value.startsWith(`${name}=`))?.value.slice(name.length + 1);
  return withoutUnset(assigned ?? (wrappers.includes('sudo') ? undefined : environment?.get(name)) ?? '');
}

function launchBy(pkg: Package, program: ElfFile, command?: EffectOf<'command'>): ProgramLaunch {
  const world = shellOf(pkg);
  const path = `${world.home}/${program.file.path}`;
  const libraryPath = command ? variableOf(command, LIBRARY_PATH) : '';
  const isFollowed = (file: string): boolean => walkedScripts(pkg).some((script) => script.path === file);
  return {
    program,
    command,
    path,
    cwd: command?.cwd ?? UNKNOWN,
    libraryPath: libraryPath === '' ? [] : libraryPath.split(/[:;]/),
    // Asked only where a library was not found, since it reads many files.
    get mayLookAnywhere(): boolean {
      if (changesSearchPath(pkg) || (command && variableOf(command, 'LD_PRELOAD') !== '')) return true;
      if (!command && copiedPaths(pkg).covers(path)) return true;
      if (!command?.environment || !world.isComplete) return steeringFiles(pkg).length > 0;
      return command.environment.has(UNKNOWN) && !steeringFiles(pkg).every(isFollowed);
    },
  };
}

/** Whether the package is for the processor that this was built for. */
export function isForTarget(pkg: Package, { elf }: ElfFile): boolean {
  const target = generalText(pkg, 'architecture');
  return target === 'any' ? ARCHITECTURES.includes(elf.processor) : elf.processor === target;
}

/** Those that hooks are seen to run come first. A library that only a program's own code loads has no launch. */
export const launchesOf = fact((pkg): ProgramLaunch[] => {
  const programs = fileKindsOf(pkg.tree).programs.filter((one) => one.elf.interpreter && isForTarget(pkg, one));
  if (programs.length === 0) return [];
  const world = shellOf(pkg);
  const commands = effectsOf(pkg, 'command');
  const byProgram = groupBy(commands, ({ path = '' }) => elfFilesOf(pkg.tree).get(world.entryAt(path)));
  const seen = programs.flatMap((program) =>
    distinctBy(byProgram.get(program) ?? [], (command) =>
      [command.cwd, command.environment?.size, variableOf(command, LIBRARY_PATH)].join('\0'),
    ).map((command) => launchBy(pkg, program, command)),
  );
  // The others may be for a container, for a user to download, or a part of a library that is never used.
  const hasContainers = commands.some(({ name }) => name.startsWith('docker'));
  const unseen = programs.filter(
    (one) =>
      !hasContainers &&
      !byProgram.has(one) &&
      !one.elf.soname &&
      !isVendored(one.file.path) &&
      !isTestData(one.file.path) &&
      !one.file.path.startsWith('www/'),
  );
  return [...seen, ...unseen.map((program) => launchBy(pkg, program))];
});
