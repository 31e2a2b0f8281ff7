// Whose fault it is when a file or a program is missing: the package's, or the sandbox's for not being a NAS.
import { appBringing } from '../../adm/apps';
import { isNasDaemon } from '../../adm/daemons';
import { APPS_DIR, HOOK_WORKING_DIR, INIT_DIR, isTemporary, SHARES_DIR } from '../../adm/folders';
import { CONTROL } from '../../adm/layout';
import { canonicalPath, isOnLaterVolume } from '../../adm/spelling';
import { fact, type Package } from '../../package/package';
import type { RecordedStep } from '../../package/rehearsal-record';
import { ancestorsOf, isWithin, nameOf, parentOf } from '../../support/paths';
import { isTypoOf } from '../../support/typos';
import { clip } from '../../support/wording';
import { awaitsBuild } from '../builders';
import { appsBesideDocker, registeredShares } from '../config/values';
import { dockerCommands } from '../containers/commands';
import { fileKindsOf } from '../file-kinds';
import { homeOf } from '../home';
import { isCode, isDisposable } from '../path-roles';
import { hasTrait, isKnownProgram } from '../shell/commands/table';
import type { Command } from '../shell/effects';
import { effectsOf } from '../shell/life-cycle';
import { mayBeMadeByScripts } from '../shell/queries';
import { resolvePath } from '../shell/values/value';
import { lack, type Lack } from './causes';

const NAS_PATH = /^\/(etc|usr|s?bin|lib(64)?|opt|var|sys|proc|dev|share|home|volume\d+)\/./;

/** The sandbox has these as a NAS does. */
export const STANDARD_DEVICE = /^\/dev\/(null|zero|u?random|std)/;

const ARCHIVE = /\.(tar|t?[gx]z|t?bz2|zst|zip|7z|war|whl|deb|rpm|run|bin|exe)$/i;

export const commandNames = fact((pkg) => new Set(effectsOf(pkg, 'command').map(({ name }) => name)));
export const shippedNames = fact(({ tree }) => new Set(tree.files.map(({ path }) => nameOf(path))));

/** A source with no program outside CONTROL, and no container, most likely gets its payload from a build. */
const looksBuilt = fact((pkg): boolean => {
  const { programs, scripts } = fileKindsOf(pkg.tree);
  return dockerCommands(pkg).length > 0 || programs.length > 0 || scripts.some(({ path }) => !isWithin(path, CONTROL));
});

const inPackage = (pkg: Package, path: string): string | undefined =>
  isWithin(parentOf(path), homeOf(pkg)) ? path.slice(homeOf(pkg).length + 1) : undefined;

/** Whether a name on the way to the path is one slip from a name that ships. A program with one more letter at an end is another one. */
export function isMisspelt(pkg: Package, spelling: string): boolean {
  const path = inPackage(pkg, canonicalPath(spelling));
  const missing = path === undefined ? undefined : [path, ...ancestorsOf(path)].findLast((one) => !pkg.tree.get(one));
  if (missing === undefined) return false;
  const letters = (name: string): string => name.replace(/\d/g, '');
  const name = nameOf(missing);
  const isNear = (other: string): boolean =>
    isTypoOf(name, other) &&
    letters(name) !== letters(other) &&
    (name.includes('.') || !(name.includes(other) || other.includes(name)));
  return name.length > 3 && pkg.tree.children(parentOf(missing)).some((entry) => isNear(nameOf(entry.path)));
}

/** Whether the command runs code of the package, which may do anything. */
export function isOwnCode(pkg: Package, { name, path = '', args }: Command): boolean {
  const isInterpreted = hasTrait(name, 'shell', 'interpreter') && !args.some(({ value }) => value === 'pip');
  return isInterpreted || isWithin(canonicalPath(path), homeOf(pkg)) || shippedNames(pkg).has(name);
}

/** Whether the path is in the home of a source, so that a build may add it. */
export function mayBeBuilt(pkg: Package, path: string): boolean {
  const own = inPackage(pkg, canonicalPath(path));
  return (
    own !== undefined &&
    pkg.origin !== 'apk' &&
    !pkg.tree.get(own) &&
    !isMisspelt(pkg, path) &&
    !isDisposable(pkg, path)
  );
}

const unbuilt = (pkg: Package, path: string): Lack =>
  lack(`It needs ${clip(inPackage(pkg, path) ?? path)}, which is not in the package.`, 'build');

/** Where the variable is not set, as at boot or in a login, "$APKG_PKG_DIR/bin/x" is /bin/x. At boot, $0 is in init.d. */
function lacksItsHome({ tree }: Package, path: string): boolean {
  const shipsAs = (folder: string, own: string): boolean =>
    path.startsWith(`${folder}/`) && tree.get(own + path.slice(folder.length + 1)) !== undefined;
  return (
    (path.startsWith('/') && tree.file(path.slice(1)) !== undefined) ||
    shipsAs(INIT_DIR, `${CONTROL}/`) ||
    shipsAs(parentOf(INIT_DIR), '')
  );
}

/** Such as /var/run/crond.pid, unless the package runs that daemon itself. */
function isOfNasDaemon(pkg: Package, path: string): boolean {
  const daemon = /([^/]+)\.(pid|sock)$/.exec(path)?.[1] ?? '';
  return isNasDaemon(daemon) && !commandNames(pkg).has(daemon);
}

function inHome(pkg: Package, { journey, hook }: RecordedStep, path: string, isAsked: boolean): Lack | undefined {
  const own = inPackage(pkg, path);
  if (own === undefined || isDisposable(pkg, path) || pkg.tree.get(own) || isMisspelt(pkg, path)) return undefined;
  if (hook === 'pre-install.sh' && journey === 'install') return undefined;
  if (hook.startsWith('pre-'))
    return isAsked
      ? undefined
      : { ...lack(`It needs ${clip(own)}, which the app may make only once it is used.`, 'seed'), isAnswer: true };
  const hasNeighbours = parentOf(own) !== '' && pkg.tree.children(parentOf(own)).length > 0;
  if (!mayBeBuilt(pkg, path) || ((isAsked || hasNeighbours) && mayBeMadeByScripts(pkg, path))) return undefined;
  const isProduct = ARCHIVE.test(path) || isCode(pkg, path);
  const seemsWhole = (looksBuilt(pkg) || hasNeighbours) && !awaitsBuild(pkg);
  return seemsWhole && !isProduct ? undefined : unbuilt(pkg, path);
}

export function inMount({ after }: RecordedStep, path: string): Lack | undefined {
  const mounts = after.docker.containers.flatMap((container) => container.mounts);
  return mounts.some(
    ({ source, isReadOnly }) => !isReadOnly && isWithin(parentOf(canonicalPath(path)), canonicalPath(source)),
  )
    ? lack(`It needs ${clip(path)}, which its container may make. The rehearsal runs no image.`)
    : undefined;
}

/** Why a NAS may have the path. Undefined where it is the package's to make. `isAsked`: a test only asks for it. */
export function whyAbsent(pkg: Package, step: RecordedStep, spelling: string, isAsked = false): Lack | undefined {
  const [path, home] = [canonicalPath(resolvePath('/', spelling.replace(/\/+/g, '/'))), homeOf(pkg)];
  if (!NAS_PATH.test(path) || isWithin(path, HOOK_WORKING_DIR) || lacksItsHome(pkg, path)) return undefined;
  if (isOnLaterVolume(spelling)) return lack(`It needs ${clip(spelling)}, and the sandbox has one data volume.`);
  const mounted = inMount(step, path);
  if (mounted) return mounted;
  if (isWithin(path, home)) return inHome(pkg, step, path, isAsked);
  if (isWithin(path, APPS_DIR)) {
    const app = path.split('/')[4] ?? '';
    const isSlip = isTypoOf(app, nameOf(home)) || step.wholeApps?.includes(app);
    return isSlip ? undefined : lack(`It needs ${clip(path)}, which is another app's.`, 'other-app');
  }
  const isOnShare = isWithin(path, SHARES_DIR);
  const isOwn = isOnShare
    ? registeredShares(pkg).some((name) => isWithin(path.toLowerCase(), `${SHARES_DIR}/${name}`.toLowerCase()))
    : isTemporary(path) && !/^\/(sys|dev|proc\/\D)/.test(path) && !isOfNasDaemon(pkg, path);
  const isNamedAfterIt = !isOnShare && path.toLowerCase().includes(nameOf(home).toLowerCase());
  return isOwn || isNamedAfterIt
    ? undefined
    : lack(`It needs ${clip(path)}, which a NAS may have and the sandbox has not.`);
}

/** Whether two letters of a known program's name have changed places. Any other near name may be a program too. */
const isScrambled = (name: string): boolean =>
  name.length > 3 &&
  !isKnownProgram(name) &&
  Array.from(name).some((letter, at) =>
    isKnownProgram(name.slice(0, at) + name.charAt(at + 1) + letter + name.slice(at + 2)),
  );

/** Why a NAS may have the program. Undefined for a slip. `functions` are the script's own. */
export function whyNoProgram(
  pkg: Package,
  step: RecordedStep,
  program: string,
  functions: Iterable<string> = [],
): Lack | undefined {
  const path = canonicalPath(program);
  if (!/^[\w./@+][\w./@+-]*$/.test(program) || lacksItsHome(pkg, program)) return undefined;
  if (isWithin(path, homeOf(pkg))) {
    if (
      pkg.tree.file(inPackage(pkg, path) ?? '') &&
      step.hook !== 'pre-install.sh' &&
      step.hook !== 'post-uninstall.sh'
    )
      return lack(`${clip(nameOf(path))} needs a loader or interpreter that the sandbox has not.`);
    return mayBeBuilt(pkg, path) && step.hook !== 'pre-install.sh' ? unbuilt(pkg, path) : undefined;
  }
  const isSlip = program.includes('/')
    ? !NAS_PATH.test(path) || /^\/usr\/webman\//.test(path) || isTemporary(path)
    : isScrambled(program) || [...functions].some((name) => name.length > 3 && isTypoOf(program, name));
  if (isSlip || (isWithin(path, APPS_DIR) && !whyAbsent(pkg, step, path))) return undefined;
  const app = appBringing(nameOf(program))?.package ?? (isWithin(path, APPS_DIR) ? path.split('/')[4] : undefined);
  return app
    ? lack(`It runs ${clip(program)}, which comes from the app ${clip(app)}.`, 'other-app')
    : lack(
        `It runs ${clip(program)}, which a NAS may have and the sandbox has not.`,
        appsBesideDocker(pkg).length > 0 ? 'other-app' : 'nas',
      );
}
