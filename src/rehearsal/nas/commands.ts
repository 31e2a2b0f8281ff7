// The commands of the NAS: BusyBox's, our stand-ins, and those that this machine lends.
import { APPS, DOCKER } from '../../adm/apps';
import { ADM_COMMANDS } from '../../adm/commands';
import { APPS_DIR, BASE_DIR } from '../../adm/folders';
import { generalText } from '../../analysis/config/document';
import { appsBesideDocker, dependenciesOf } from '../../analysis/config/values';
import { asksForProgram } from '../../analysis/needs';
import { effectsOf } from '../../analysis/shell/life-cycle';
import { fact, type Package } from '../../package/package';
import { nameOf } from '../../support/paths';
import { dockerFiles } from '../docker/client';
import { busyboxApplets, busyboxWithOnly, isStandalone } from '../sandbox/busybox';
import { installCommand, moduleFolders, systemProgram, tool } from '../sandbox/host';
import { BUSYBOX, HOST, KIT } from '../sandbox/kit';
import type { Fixture, Sandbox } from '../sandbox/sandbox';
import { ACCOUNT_STAND_INS, ACCOUNT_TOOLS, accountTool } from './stand-ins/accounts';
import { ADM_STAND_INS, ldconfig } from './stand-ins/adm';
import { absent } from './stand-ins/script';
import { SETPRIV, sudo } from './stand-ins/sudo';
import type { Survey } from './survey';

type Entry = [path: string, fixture: Fixture];

/** Which of these holds a command is mostly not known, so each is in all of them. */
const FOLDERS = ['/bin', '/sbin', '/usr/bin', '/usr/sbin'];

/** Not known to be on a NAS, but hooks use them as if they were. All but getent are in BusyBox's default build. */
const LIKELY_COMMANDS = ['flock', 'pgrep', 'getent', 'printenv', 'nice', 'comm', 'split', 'cksum'];

/** Only some builds of BusyBox have these, and ADM is not known to. No machine's sandbox has them. */
const STRAY_APPLETS = /^(blkid|dpkg.*|ed|getfattr|ipneigh|nbd-client|passwd|sulogin|tc|telnetd|tunctl|udhcpc6)$/;

const SHELLS = ['ash', 'sh'];

/** The Debian package of each program that can be lent and is not on every machine. */
const DEBIAN_PACKAGES = new Map([
  ...['curl', 'rsync', 'openssl', 'lighttpd', 'logrotate', 'git', 'jq', 'python3'].map((name) => [name, name] as const),
  ...Object.entries({ pkill: 'procps', pgrep: 'procps', ss: 'iproute2', fuser: 'psmisc' }),
  ...ACCOUNT_TOOLS.map((name) => [name, 'passwd'] as const),
]);

const DOCKER_PACKAGES: Readonly<Record<string, string>> = { docker: 'docker.io', 'docker-compose': 'docker-compose' };

export const commandNames = fact((pkg) => new Set(effectsOf(pkg, 'command').map(({ name }) => name)));

export const usesDocker = (pkg: Package): boolean =>
  dependenciesOf(pkg).has(DOCKER.package) || DOCKER.programs.some((name) => commandNames(pkg).has(name));

/** These apps are no more than their programs, which are lent. Java and Mono differ too much by version. */
const LENT_APPS = ['python3', 'git'];

/** A hook that looks for one of these works where the owner has installed that app, so the sandbox plays such a NAS. */
const soughtApps = (pkg: Package): string[] => LENT_APPS.filter((name) => asksForProgram(pkg, name));

/** The apps that it depends on and the sandbox does not play. */
export const otherApps = (pkg: Package): string[] => appsBesideDocker(pkg).filter((app) => !LENT_APPS.includes(app));

const lackedDockerPrograms = (): string[] =>
  DOCKER.programs.filter((name) => !dockerFiles().some(({ path }) => nameOf(path) === name));

/** The Debian packages that would let more of this package's steps be settled. */
export function lackedPackages(pkg: Package): string[] {
  const wanted = new Set([...commandNames(pkg), ...soughtApps(pkg)]);
  const lendable = [...DEBIAN_PACKAGES].filter(([name]) => wanted.has(name) && !systemProgram(name));
  return [
    ...lendable.map(([, debianPackage]) => debianPackage),
    ...(usesDocker(pkg) ? lackedDockerPrograms().flatMap((name) => DOCKER_PACKAGES[name] ?? []) : []),
  ];
}

const program = (text: string): Fixture => ({ text, mode: 0o755 });

function lacking(name: string, debianPackage: string | undefined): Fixture {
  const remedy = debianPackage ? ` Run: ${installCommand([debianPackage])}` : '';
  return program(absent(`It runs ${name}, which this machine cannot lend to the sandbox.${remedy}`));
}

function lent(sandbox: Sandbox, name: string, wrap?: (path: string) => string): Fixture {
  const hostPath = systemProgram(name);
  if (hostPath === undefined) return lacking(name, DEBIAN_PACKAGES.get(name));
  return wrap ? program(wrap(sandbox.lend(hostPath))) : { link: sandbox.lend(hostPath) };
}

const unfit = (name: string): Fixture =>
  program(absent(`It runs ${name}, and this machine's does not work in the sandbox.`));

/** These are the same whichever BusyBox this machine has, though it may have applets of their names. */
function ownCommands(sandbox: Sandbox, survey: Survey): Map<string, Fixture> {
  sandbox.copyToKit(tool('setpriv'), SETPRIV);
  const scripts = Object.entries({ ...survey.wrappers, ...ADM_STAND_INS, ...ACCOUNT_STAND_INS, sudo });
  return new Map([
    ...scripts.map(([name, text]): Entry => [name, program(text)]),
    ...ACCOUNT_TOOLS.map((name): Entry => [
      name,
      survey.hasUseradd || !systemProgram(name) ? lent(sandbox, name, (path) => accountTool(name, path)) : unfit(name),
    ]),
    ['su', survey.hasSu ? lent(sandbox, 'su') : unfit('su')],
    ['install', lent(sandbox, 'install')],
    // Ubuntu's ldconfig is a script for dpkg.
    ['ldconfig', lent(sandbox, systemProgram('ldconfig.real') ? 'ldconfig.real' : 'ldconfig', ldconfig)],
  ]);
}

/** A standalone BusyBox would pass over the PATH, in its shell and in applets such as env, so those get copies. */
function appletLinks(sandbox: Sandbox, names: readonly string[]): Entry[] {
  const copy = (file: string, kept: readonly string[]): string => {
    if (!isStandalone()) return BUSYBOX;
    const content = busyboxWithOnly((name) => kept.includes(name));
    sandbox.writeToKit(`${KIT}/${file}`, content, 0o755);
    return `${KIT}/${file}`;
  };
  const others = names.filter((name) => !SHELLS.includes(name));
  const [shell, rest] = [copy('nas-shell', SHELLS), copy('nas-applets', [...others, 'ash'])];
  return names.map((name) => [name, { link: SHELLS.includes(name) ? shell : rest }]);
}

const modulesOf = (name: string): Entry[] => moduleFolders(name).map((path) => [path, { link: HOST + path }]);

/** An app that is `installed` brings its own programs. */
function* appCommands(sandbox: Sandbox, pkg: Package, installed: ReadonlySet<string | undefined>): Iterable<Entry> {
  const present = new Set([...dependenciesOf(pkg), ...soughtApps(pkg).filter(systemProgram)]);
  for (const app of APPS.filter((one) => one !== DOCKER && present.has(one.package) && !installed.has(one.package))) {
    const folders = [app.folder ?? `${BASE_DIR}/bin`, `${APPS_DIR}/${app.package}/bin`];
    for (const name of app.programs) {
      for (const folder of folders) yield [`${folder}/${name}`, lent(sandbox, name)];
      yield* modulesOf(name);
    }
  }
  if (!usesDocker(pkg)) return;
  yield [`${APPS_DIR}/${DOCKER.package}`, {}];
  for (const file of dockerFiles()) {
    yield [file.path, 'text' in file ? program(file.text) : { link: sandbox.lend(file.hostPath) }];
  }
  for (const name of lackedDockerPrograms()) yield [`${BASE_DIR}/bin/${name}`, lacking(name, DOCKER_PACKAGES[name])];
}

export function* commandsOf(sandbox: Sandbox, apps: readonly Package[], survey: Survey): Iterable<Entry> {
  const placed = new Map(ADM_COMMANDS.map(({ name, folder }) => [name, folder]));
  const own = ownCommands(sandbox, survey);
  const applets = busyboxApplets().filter((name) => !own.has(name) && !STRAY_APPLETS.test(name));
  const commands = new Map([...appletLinks(sandbox, applets), ...own, ['busybox', { link: BUSYBOX }]]);
  for (const name of [...placed.keys(), ...LIKELY_COMMANDS].filter((one) => !commands.has(one))) {
    commands.set(name, lent(sandbox, name));
    yield* modulesOf(name);
  }
  for (const [name, command] of commands) {
    for (const folder of [...FOLDERS, placed.get(name) ?? []].flat()) yield [`${folder}/${name}`, command];
  }
  const installed = new Set(apps.map((pkg) => generalText(pkg, 'package')));
  for (const pkg of apps) yield* appCommands(sandbox, pkg, installed);
}
