// Whether a package sees to the programs that it needs: it depends on them, brings them, or asks before it uses them.
import { appBringing, ENTWARE, servesAs, type App } from '../adm/apps';
import { PATH_FOLDERS } from '../adm/commands';
import { fact, type Package } from '../package/package';
import type { Place } from '../package/place';
import { nameOf, parentOf } from '../support/paths';
import { generalText } from './config/document';
import { dependenciesOf, isConfigReadable } from './config/values';
import { hasTrait } from './shell/commands/table';
import type { Effect } from './shell/effects';
import { handlingAt } from './shell/failures';
import { effectsOf, shellOf, usesOf, walkedScripts } from './shell/life-cycle';
import { scriptOf } from './shell/script';
import { isKnown } from './shell/values/value';

/** Where the config cannot be read, the package may depend on anything. */
export function dependsOn(pkg: Package, isIt: (name: string) => boolean): boolean {
  return !isConfigReadable(pkg) || [...dependenciesOf(pkg)].some(isIt);
}

const isApp = (pkg: Package, app: App): boolean => servesAs(app, generalText(pkg, 'package')?.toLowerCase() ?? '');

/** The package depends on the app, or is that app. */
export const hasApp = (pkg: Package, app: App): boolean =>
  isApp(pkg, app) || dependsOn(pkg, (name) => servesAs(app, name));

const installedNames = fact((pkg) => {
  const installs = effectsOf(pkg, 'command').filter(({ name }) => hasTrait(name, 'installs-programs'));
  return new Set([
    ...effectsOf(pkg, 'create', 'link').map(({ path }) => nameOf(path)),
    ...installs.flatMap(({ args }) => args.map(({ value }) => value)),
  ]);
});

/** The package ships a file of this name, or a hook makes or installs one. */
export const bringsProgram = (pkg: Package, name: string): boolean =>
  pkg.tree.named(name).some(({ kind }) => kind !== 'folder') || installedNames(pkg).has(name);

/** A hook links a whole folder of programs, such as those of a runtime that it has fetched, into the PATH. */
const linksUnknownPrograms = fact((pkg) =>
  effectsOf(pkg, 'link').some(
    ({ path, target }) =>
      !isKnown(path) && PATH_FOLDERS.includes(parentOf(path)) && !shellOf(pkg).entryAt(parentOf(target)),
  ),
);

/** Entware counts for every program, since it can install any. */
export function providesProgram(pkg: Package, name: string): boolean {
  const app = appBringing(name);
  const hasOwnApp = app && app !== ENTWARE ? hasApp(pkg, app) : dependsOn(pkg, (one) => one.includes(name));
  return (
    hasOwnApp || hasApp(pkg, ENTWARE) || bringsProgram(pkg, name) || (app !== ENTWARE && linksUnknownPrograms(pkg))
  );
}

const askedNames = fact((pkg) => {
  const lookUps = effectsOf(pkg, 'command').flatMap(({ name, args, isTolerated }) => {
    const words = args.map(({ value }) => value);
    if (hasTrait(name, 'look-up')) return words;
    return isTolerated && words.some((word) => /^(--?version|-[vV])$/.test(word)) && words.length === 1 ? name : [];
  });

  return new Set([...lookUps, ...usesOf(pkg, 'probe').map(({ path }) => path)].map(nameOf));
});

/** A script looks whether the program is there. */
export const asksForProgram = (pkg: Package, name: string): boolean => askedNames(pkg).has(name);

/** Whether the author goes on without what this word names. A daemon's errors are discarded for another reason. */
export function isOptional(pkg: Package, { isTolerated, isBackground }: Effect, word: Place): boolean {
  const file = pkg.tree.file(word.file);
  return isTolerated && !isBackground && !(file && handlingAt(scriptOf(pkg.tree, file), word.start ?? 0).isFatal);
}

/** The folders that scripts add to the PATH, as they are written. */
const addedToPath = fact((pkg): string[] => {
  const assignments = walkedScripts(pkg).flatMap(({ nodes }) => nodes.filter((node) => node.type === 'Assignment'));
  const virtualEnvironments = usesOf(pkg, 'source').filter(({ path }) => path.endsWith('/activate'));
  return [
    ...assignments.flatMap(({ name, value }) =>
      name === 'PATH' && value.type === 'Word' ? value.value.replace(/\$\{PATH\b[^}]*\}|\$PATH\b/g, '').split(':') : [],
    ),
    ...virtualEnvironments.map(({ path }) => parentOf(path)),
  ].filter((folder) => folder !== '' && !PATH_FOLDERS.includes(folder.replace(/\/$/, '')));
});

/** Whether a program at `path`, or one with none, can only be in ADM's own PATH or in the folders that `alsoIn` matches. */
export function looksInSystem(pkg: Package, path: string | undefined, alsoIn?: RegExp): boolean {
  const isSystem = (folder: string): boolean => PATH_FOLDERS.includes(folder) || alsoIn?.test(folder) === true;
  return path === undefined ? addedToPath(pkg).every(isSystem) : isSystem(parentOf(path));
}
