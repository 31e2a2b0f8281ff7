// The commands of the NAS: BusyBox's, our stand-ins, and those that this machine lends.
import { APPS, DOCKER } from '../../adm/apps';
import { ADM_COMMANDS } from '../../adm/commands';
import { APPS_DIR, BASE_DIR } from '../../adm/folders';
import { appsBesideDocker, dependenciesOf } from '../../analysis/config/values';
import { effectsOf } from '../../analysis/shell/life-cycle';
import { fact } from '../../package/fact';
import type { Package } from '../../package/package';
import { nameOf } from '../../support/paths';
import { dockerFiles } from '../docker/client';
import { installCommand, systemProgram } from '../sandbox/host';
import { BUSYBOX } from '../sandbox/kit';
import { busyboxApplets, type Fixture, type Sandbox } from '../sandbox/sandbox';
import { absent, STAND_INS } from './stand-ins';

/** Which of these holds a command is mostly not known, so each is in all of them. */
const FOLDERS = ['/bin', '/sbin', '/usr/bin', '/usr/sbin'];

/** Not known to be on a NAS, but hooks use them as if they were. */
const LIKELY_COMMANDS = ['flock', 'pgrep', 'getent'];

/** The Debian package of each program that can be lent and is not on every machine. */
const DEBIAN_PACKAGES = new Map([
  ...['curl', 'rsync', 'openssl', 'lighttpd', 'git', 'jq', 'python3'].map((name) => [name, name] as const),
  ...Object.entries({ pkill: 'procps', pgrep: 'procps', ss: 'iproute2' }),
]);

const DOCKER_PACKAGES: Readonly<Record<string, string>> = { docker: 'docker.io', 'docker-compose': 'docker-compose' };

export const commandNames = fact((pkg) => new Set(effectsOf(pkg, 'command').map(({ name }) => name)));

export const usesDocker = (pkg: Package): boolean =>
  dependenciesOf(pkg).has(DOCKER.package) || DOCKER.programs.some((name) => commandNames(pkg).has(name));

/** These apps are no more than their programs, which are lent. Java and Mono differ too much by version. */
const LENT_APPS = ['python3', 'git'];

/** The apps that it depends on and the sandbox does not play. */
export const otherApps = (pkg: Package): string[] => appsBesideDocker(pkg).filter((app) => !LENT_APPS.includes(app));

const lackedDockerPrograms = (): string[] =>
  DOCKER.programs.filter((name) => !dockerFiles().some(({ path }) => nameOf(path) === name));

/** The Debian packages that would let more of this package's steps be settled. */
export function lackedPackages(pkg: Package): string[] {
  const lendable = [...DEBIAN_PACKAGES].filter(([name]) => commandNames(pkg).has(name) && !systemProgram(name));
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

function commandFor(sandbox: Sandbox, name: string): Fixture {
  const standIn = STAND_INS.get(name);
  if (standIn !== undefined) return program(standIn);
  if (name === 'busybox' || busyboxApplets().includes(name)) return { link: BUSYBOX };
  const hostPath = systemProgram(name);
  return hostPath ? { link: sandbox.lend(hostPath) } : lacking(name, DEBIAN_PACKAGES.get(name));
}

function* appCommands(sandbox: Sandbox, pkg: Package): Iterable<[string, Fixture]> {
  for (const app of APPS.filter((one) => one !== DOCKER && dependenciesOf(pkg).has(one.package))) {
    const folders = [app.folder ?? `${BASE_DIR}/bin`, `${APPS_DIR}/${app.package}/bin`];
    for (const name of app.programs) {
      for (const folder of folders) yield [`${folder}/${name}`, commandFor(sandbox, name)];
    }
  }
  if (!usesDocker(pkg)) return;
  yield [`${APPS_DIR}/${DOCKER.package}`, {}];
  for (const file of dockerFiles()) {
    yield [file.path, 'text' in file ? program(file.text) : { link: sandbox.lend(file.hostPath) }];
  }
  for (const name of lackedDockerPrograms()) yield [`${BASE_DIR}/bin/${name}`, lacking(name, DOCKER_PACKAGES[name])];
}

export function* commandsOf(sandbox: Sandbox, pkg: Package): Iterable<[string, Fixture]> {
  const placed = new Map(ADM_COMMANDS.map(({ name, folder }) => [name, folder]));
  const names = new Set(['busybox', ...busyboxApplets(), ...STAND_INS.keys(), ...placed.keys(), ...LIKELY_COMMANDS]);
  for (const name of names) {
    const command = commandFor(sandbox, name);
    for (const folder of [...FOLDERS, placed.get(name) ?? []].flat()) yield [`${folder}/${name}`, command];
  }
  yield* appCommands(sandbox, pkg);
}
