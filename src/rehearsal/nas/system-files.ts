// The folders, links and files of a NAS before any app is installed.
import { ADMIN } from '../../adm/accounts';
import { BASE_DIR, HOOK_WORKING_DIR, LINKS, STANDARD_FOLDERS } from '../../adm/folders';
import { CRONTABS_DIR, NAS_CONF, SAMPLE_NAS } from '../../adm/identity';
import { physicalPath } from '../../adm/spelling';
import type { Package } from '../../package/package';
import { nameOf, parentOf } from '../../support/paths';
import { KIT } from '../sandbox/kit';
import { bareRoot, type Fixture, type Fixtures, type Sandbox } from '../sandbox/sandbox';
import { ACCOUNT_FILES, GROUP_FILE } from './accounts';
import { commandsOf, usesDocker } from './commands';
import { LIBRARY_CACHE, SOURCED_FILES } from './stand-ins/adm';
import type { Survey } from './survey';
import { firmwareFor } from './variables';

export const DOCKER_SOCKET = `${KIT}/docker.sock`;

const lines = (...rows: readonly string[]): string => `${rows.join('\n')}\n`;

/** What ldconfig writes is no file of the package's, so it is kept with those that a boot drops. */
const OWN_LINKS = { '/etc/group': GROUP_FILE, '/run': '/var/run', '/etc/ld.so.cache': LIBRARY_CACHE };

function textFiles(pkg: Package): Record<string, string> {
  const { hostname, model, serialNumber, address, gateway, cronLine } = SAMPLE_NAS;
  return {
    ...SOURCED_FILES,
    ...ACCOUNT_FILES,
    [NAS_CONF]: lines(
      '[Basic]',
      `Version = ${firmwareFor(pkg)}`,
      `Model = ${model}`,
      `Hostname = ${hostname}`,
      `SerialNumber = ${serialNumber}`,
    ),
    '/etc/hosts': lines('127.0.0.1 localhost', `${address} ${hostname}`),
    '/etc/ld.so.conf': lines(`${BASE_DIR}/lib`, 'include /etc/ld.so.conf.d/*.conf'),
    '/etc/resolv.conf': lines(`nameserver ${gateway}`),
    '/usr/lib/ssl/openssl.cnf': lines('[req]', 'distinguished_name = name', '[name]'),
    [`${CRONTABS_DIR}/root`]: lines(cronLine),
  };
}

/** By their paths through no link. `apps` are all that will be installed, the one under test first. */
export function systemFiles(sandbox: Sandbox, apps: readonly [Package, ...Package[]], survey: Survey): Fixtures {
  const folders = [...STANDARD_FOLDERS, HOOK_WORKING_DIR];
  const links = { ...LINKS, ...OWN_LINKS };
  const contents: [string, Fixture][] = [
    ...folders.map((path): [string, Fixture] => [path, /^(\/var)?\/tmp$/.test(path) ? { mode: 0o1777 } : {}]),
    [`/home/${ADMIN.name}`, { mode: 0o777 }],
    ...Object.entries(textFiles(apps[0])).map(([path, text]): [string, Fixture] => [path, { text }]),
    ...commandsOf(sandbox, apps, survey),
  ];
  if (apps.some(usesDocker)) contents.push(['/var/run/docker.sock', { link: DOCKER_SOCKET }]);
  return new Map([
    ...bareRoot(),
    ...contents.map(([path, fixture]): [string, Fixture] => [physicalPath(path), fixture]),
    ...Object.entries(links).map(([path, link]): [string, Fixture] => [
      `${physicalPath(parentOf(path))}/${nameOf(path)}`,
      { link },
    ]),
  ]);
}
