import { DOCKER } from '../../src/adm/apps';
import { DOCKER_SHARE, isInSystemTree, isTemporary, persists, SHARES_DIR } from '../../src/adm/folders';
import { dependenciesOf, registeredShare, registeredShares } from '../../src/analysis/config/values';
import { containersOf } from '../../src/analysis/containers';
import { pathText } from '../../src/analysis/home';
import { isDatabase, isTransientName } from '../../src/analysis/path-roles';
import { lostAtBoot } from '../../src/analysis/presence/ram';
import { mayMakeAnyFile } from '../../src/analysis/shell/commands/kinds';
import { hasTrait } from '../../src/analysis/shell/commands/table';
import type { Arg, Command } from '../../src/analysis/shell/effects';
import { effectsOf, shellOf } from '../../src/analysis/shell/life-cycle';
import { isKnown } from '../../src/analysis/shell/values/value';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { distinctBy } from '../../src/support/collections';
import { isWithinAny, nameOf, PathSet } from '../../src/support/paths';
import { isTypoOf } from '../../src/support/typos';
import { clip } from '../../src/support/wording';
import { PUBLIC_PACKAGES } from '../data/authorities';
import { onStart } from '../data/sample-scripts';
import { meantPath } from './misspelling';

const DATA_OPTION =
  /state|data|(^|[-_.])db|stor(e|age)|home|library|profile|conf(ig)?[-_.]?path|(conf(ig)?|base)[-_.]?(dir|folder)/i;
/** These name a part of a URL. */
const WEB_OPTION = /ur[li]|prefix|page|web|http/i;

/** Each absolute path that a program is given, with the option or variable that names it. */
function pathsGivenTo({ args, assignments, environment, program }: Command): (Arg & { readonly option: string })[] {
  const exported = [...(environment ?? [])]
    .filter(([name]) => /DATA|STATE|DB|STORAGE/.test(name))
    .map(([name, value]) => ({ value: `${name}=${value}`, at: program.at }));
  return [...exported, ...assignments, ...args].flatMap(({ value, at }, index, words) => {
    const [, attached, path] = /^(?:([\w.-]+)=)?(\/.*)$/s.exec(value) ?? [];
    const before = words[index - 1]?.value ?? '';
    return path !== undefined && isKnown(path)
      ? { value: path, at, option: attached ?? (/^-[^=]*$/.test(before) ? before : '') }
      : [];
  });
}

function isDataInRam(pkg: Package, path: string, option: string): boolean {
  if (persists(path) || isTransientName(pkg, option) || isTransientName(pkg, nameOf(path))) return false;
  const isDataFile = isDatabase(path) || path.endsWith('.state');
  if (WEB_OPTION.test(option) && !isDataFile && !/(dir|folder)$/i.test(option)) return false;
  if (meantPath(path) !== undefined) return true;
  // A program only reads from most of the system's tree, and keeps what passes in /var/run.
  const isWritable =
    isWithinAny(path, ['/tmp', '/var/tmp', '/var/lib', '/var/db', '/var/cache', '/var/opt']) || !isInSystemTree(path);
  const isData = DATA_OPTION.test(option) || isDataFile || path.startsWith('/var/lib/');
  return isWritable && isData && path !== SHARES_DIR && path !== '/' && !path.startsWith('/opt/');
}

function* daemonFaults(pkg: Package): Iterable<Fault> {
  const world = shellOf(pkg);
  const given = effectsOf(pkg, 'command')
    .filter(
      (command) =>
        command.run.action === 'start' && !hasTrait(command.name, 'docker') && mayMakeAnyFile(command, world),
    )
    .flatMap(pathsGivenTo)
    .filter(({ value, option }) => isDataInRam(pkg, value, option));
  if (given.length === 0) return;
  // A link or a copy may lead to a disk, and a folder that a script makes there is paths/outside-home's.
  const seenTo = new PathSet(
    effectsOf(pkg, 'link', 'create').flatMap((one) => {
      const from = one.type === 'create' ? one.from : one.target;
      return from === undefined ? (isTemporary(one.path) ? [] : one.path) : [from, one.path];
    }),
  );
  for (const { value, at } of distinctBy(given, (one) => one.value)) {
    if (seenTo.overlaps(value)) continue;
    const meant = meantPath(value);
    yield {
      at,
      subject: { kind: 'path', path: value },
      problem: `${clip(value)} is in RAM, so what the program keeps there is lost at each boot.`,
      advice: meant ? `Did you mean ${clip(meant)}?` : 'Give it a path in a shared folder, which an upgrade keeps too.',
    };
  }
}

async function* shareFaults(pkg: Package): AsyncIterable<Fault> {
  const ofDocker = dependenciesOf(pkg).has(DOCKER.package) ? [DOCKER_SHARE] : [];
  const shares = [...registeredShares(pkg), ...ofDocker].slice(0, 100);
  if (shares.length === 0) return;
  const places = [
    ...effectsOf(pkg, 'create').map(({ path, arg }) => ({ path, at: arg.at })),
    ...(await containersOf(pkg)).mounts.flatMap(({ source, at, isReadOnly }) =>
      isReadOnly ? [] : { path: source, at },
    ),
  ].flatMap(({ path, at }) => (path.startsWith(`${SHARES_DIR}/`) ? { name: path.split('/')[2] ?? '', at } : []));
  for (const { name, at } of distinctBy(places, (place) => place.name)) {
    // A registered share in another case is case/script-path's.
    const meant = registeredShare(pkg, name)
      ? undefined
      : shares.find((share) => share.length > 4 && isTypoOf(name, share));
    if (meant === undefined || !isKnown(name) || /\d$/.test(name)) continue;
    yield {
      at,
      problem: `${SHARES_DIR}/${clip(name)} is not the shared folder ${clip(meant)}. A plain folder in ${SHARES_DIR} is in RAM, and is probably lost at the next boot.`,
      advice: `Write ${SHARES_DIR}/${clip(meant)}, or register the other name in share-folder.`,
    };
  }
}

const NEEDS = {
  system: 'ADM does not find it',
  container: 'the container that mounts it does not find it',
  start: 'it is not there for the start',
} as const;

async function* installFaults(pkg: Package): AsyncIterable<Fault> {
  for (const { creation, top, neededBy } of await lostAtBoot(pkg)) {
    // A copy that may fail, of a file that does not ship, is made only if a build adds that file.
    const source =
      creation.type === 'create' && creation.isTolerated ? shellOf(pkg).inPackage(creation.from ?? '') : undefined;
    yield {
      at: creation.arg.at,
      severity: source !== undefined && !pkg.tree.get(source) ? 'notice' : undefined,
      subject: { kind: 'path', path: top },
      problem: `${pathText(pkg, creation.path)} is in RAM and only the install makes it, so after a boot ${NEEDS[neededBy]}.`,
      advice:
        neededBy === 'container'
          ? "Keep it in the app's home or in a shared folder."
          : 'Make it on each start, in start-stop.sh.',
    };
  }
}

const keepingIn = (folder: string): Example => onStart(`"$APP/bin/notesd" --data-dir ${folder} &`);

export const dataInRam: Rule = {
  id: 'paths/data-in-ram',
  severity: 'warning',
  summary:
    "A daemon is told to keep its data in RAM, only the install makes a file there, or data goes under a misspelt shared folder's name.",
  why: "The root of a NAS, with /var and /tmp, is rebuilt at each boot. Data is told by the option that names it, such as --state or --data-dir, or by its place or ending. Pid files, sockets, logs and caches are accepted. A file or folder that the install makes counts where the start uses it, a container mounts it, or it is in a folder such as /etc/logrotate.d. A copy that may fail, of a file that does not ship, is a notice. A container's mount outside /share is paths/system-mount's.",
  authority: PUBLIC_PACKAGES,
  isGeneral: true,
  examples: { wrong: keepingIn('/var/lib/notes'), right: keepingIn('/share/Notes') },
  async *check(pkg): AsyncIterable<Fault> {
    yield* daemonFaults(pkg);
    yield* shareFaults(pkg);
    yield* installFaults(pkg);
  },
};
