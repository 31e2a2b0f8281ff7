// The folders, links and files of a NAS before any app is installed.
import { ADMIN, ADMINISTRATORS, ROOT, USERS } from '../../adm/accounts';
import { HOOK_WORKING_DIR, LINKS, STANDARD_FOLDERS } from '../../adm/folders';
import { CRONTABS_DIR, NAS_CONF, SAMPLE_NAS } from '../../adm/identity';
import { physicalPath } from '../../analysis/rehearsed/spelling';
import { effectsOf } from '../../analysis/shell/life-cycle';
import type { Package } from '../../package/package';
import { nameOf, parentOf } from '../../support/paths';
import { KIT } from '../sandbox/kit';
import { bareRoot, type Fixture, type Fixtures, type Sandbox } from '../sandbox/sandbox';
import { commandsOf, usesDocker } from './commands';
import { SOURCED_FILES } from './stand-ins';
import { firmwareFor } from './variables';

export const DOCKER_SOCKET = `${KIT}/docker.sock`;

const NOBODY = 65534;
const lines = (...rows: readonly string[]): string => `${rows.join('\n')}\n`;

/** No route leads there, so a packet for it fails at once, and is counted. */
const NOWHERE = '192.0.2.1';

/** Some docker clients look up an image's registry, though only the Engine would call it. */
function registriesOf(pkg: Package): string[] {
  const words = effectsOf(pkg, 'command').flatMap(({ name, args }) => (name === 'docker' ? args : []));
  return [...new Set(words.flatMap(({ value }) => /^[\w-]+(\.[\w-]+)+(?=(:\d+)?\/)/.exec(value)?.[0] ?? []))];
}

function textFiles(pkg: Package): Record<string, string> {
  const { hostname, model, serialNumber, address, cronLine } = SAMPLE_NAS;
  const groups = [ROOT, USERS, ADMINISTRATORS, { name: 'nogroup', id: NOBODY }];
  return {
    ...SOURCED_FILES,
    '/etc/passwd': lines(
      `${ROOT.name}:x:${ROOT.id}:${ROOT.id}::/root:/bin/sh`,
      `${ADMIN.name}:x:${ADMIN.id}:${ADMINISTRATORS.id}::/home/${ADMIN.name}:/bin/sh`,
      `nobody:x:${NOBODY}:${NOBODY}::/:/bin/false`,
    ),
    '/usr/etc/group': lines(...groups.map(({ name, id }) => `${name}:x:${id}:`)),
    [NAS_CONF]: lines(
      '[Basic]',
      `Version = ${firmwareFor(pkg)}`,
      `Model = ${model}`,
      `Hostname = ${hostname}`,
      `SerialNumber = ${serialNumber}`,
    ),
    '/etc/hosts': lines(
      '127.0.0.1 localhost',
      `${address} ${hostname}`,
      ...registriesOf(pkg).map((name) => `${NOWHERE} ${name}`),
    ),
    '/etc/resolv.conf': lines(`nameserver ${NOWHERE}`),
    '/usr/lib/ssl/openssl.cnf': lines('[req]', 'distinguished_name = name', '[name]'),
    [`${CRONTABS_DIR}/root`]: lines(cronLine),
  };
}

/** By their paths through no link. */
export function systemFiles(sandbox: Sandbox, pkg: Package): Fixtures {
  const folders = [...STANDARD_FOLDERS, HOOK_WORKING_DIR];
  const links = { ...LINKS, '/etc/group': '/usr/etc/group', '/run': '/var/run' };
  const contents: [string, Fixture][] = [
    ...folders.map((path): [string, Fixture] => [path, /^(\/var)?\/tmp$/.test(path) ? { mode: 0o1777 } : {}]),
    [`/home/${ADMIN.name}`, { mode: 0o777 }],
    ...Object.entries(textFiles(pkg)).map(([path, text]): [string, Fixture] => [path, { text }]),
    ...commandsOf(sandbox, pkg),
  ];
  if (usesDocker(pkg)) contents.push(['/var/run/docker.sock', { link: DOCKER_SOCKET }]);
  return new Map([
    ...bareRoot(),
    ...contents.map(([path, fixture]): [string, Fixture] => [physicalPath(path), fixture]),
    ...Object.entries(links).map(([path, link]): [string, Fixture] => [
      `${physicalPath(parentOf(path))}/${nameOf(path)}`,
      { link },
    ]),
  ]);
}
