// What config.json says, for rules that judge other things by it.
import { DOCKER, servesAs } from '../../adm/apps';
import { WEB_PORTS, type Protocol } from '../../adm/ports';
import { fact, type Package } from '../../package/package';
import { items, scalarText, type JsonNode } from '../../support/json/node';
import { compareVersions } from '../../support/versions';
import { configNode, configOf, generalText } from './document';

export interface RegisteredPort {
  readonly port: number;
  /** Absent where the entry covers both. */
  readonly protocol?: Protocol;
  readonly node: JsonNode;
}

/** Rules that look for something missing from the config stay silent where it cannot be read. */
export function isConfigReadable(pkg: Package): boolean {
  return configOf(pkg)?.root?.type === 'object' && configNode(pkg, 'general')?.type === 'object';
}

export function firmwareOf(pkg: Package): string | undefined {
  return /^\d+(\.\d+)*/.exec(generalText(pkg, 'firmware') ?? '')?.[0];
}

export function allowsAdmBefore(pkg: Package, version: string): boolean {
  const firmware = firmwareOf(pkg);
  return firmware !== undefined && compareVersions(firmware, version) < 0;
}

export const dependenciesOf = fact((pkg): ReadonlySet<string> => {
  const entries = items(configNode(pkg, 'general', 'depends'));
  return new Set(entries.flatMap((node) => /[\w.+-]+/.exec(scalarText(node)?.toLowerCase() ?? '')?.[0] ?? []));
});

export const appsBesideDocker = (pkg: Package): string[] =>
  [...dependenciesOf(pkg)].filter((app) => !servesAs(DOCKER, app));

/** An app that gives no number of two digits at most is taken to come last. */
export function bootOrderOf(pkg: Package, key: 'start-order' | 'stop-order'): number {
  const order = scalarText(configNode(pkg, 'register', 'boot-priority', key)) ?? '';
  return /^\d\d?$/.test(order) ? Number(order) : 99;
}

export function appType(pkg: Package): string | undefined {
  return scalarText(configNode(pkg, 'adm-desktop', 'app', 'type'))?.toLowerCase();
}

export const registeredPorts = fact((pkg): RegisteredPort[] =>
  items(configNode(pkg, 'register', 'port')).flatMap((node) => {
    const [, letter = '', digits] = /^([TU]?)(\d+)$/.exec(scalarText(node)?.toUpperCase() ?? '') ?? [];
    return digits ? [{ port: Number(digits), protocol: ({ T: 'tcp', U: 'udp' } as const)[letter], node }] : [];
  }),
);

const registeredKeys = fact(
  (pkg) => new Set(registeredPorts(pkg).map(({ port, protocol = 'both' }) => `${port}/${protocol}`)),
);

export function isRegistered(pkg: Package, port: number, protocol: Protocol): boolean {
  return registeredKeys(pkg).has(`${port}/both`) || registeredKeys(pkg).has(`${port}/${protocol}`);
}

/** The ports that the desktop icon points at. */
export function iconPorts(pkg: Package): { port: number; node: JsonNode }[] {
  return ['port', 'http_port', 'https_port'].flatMap((key) => {
    const node = configNode(pkg, 'adm-desktop', 'app', key);
    const port = Number(scalarText(node));
    return node && Number.isInteger(port) && port > 0 && port <= 65535 ? [{ port, node }] : [];
  });
}

/** Whether the icon opens a page, under a path of its own, that one of ADM's web servers serves. */
export function iconOpensAdmPage(pkg: Package, port: number): boolean {
  return WEB_PORTS.includes(port) && /\w/.test(scalarText(configNode(pkg, 'adm-desktop', 'app', 'url')) ?? '');
}

export function serviceNodes(pkg: Package, key: 'enable-service' | 'restart-service'): readonly JsonNode[] {
  return items(configNode(pkg, 'register', 'prerequisites', key));
}

const sharesByFoldedName = fact((pkg) => {
  const names = items(configNode(pkg, 'register', 'share-folder')).flatMap(
    ({ children }) => scalarText(children.find(({ key }) => key?.name.toLowerCase() === 'name')) ?? [],
  );
  return new Map(names.map((name) => [name.toLowerCase(), name]));
});

export const registeredShares = (pkg: Package): string[] => [...sharesByFoldedName(pkg).values()];

/** The registered shared folder that has this name in any case, as the config spells it. */
export function registeredShare(pkg: Package, name: string): string | undefined {
  return sharesByFoldedName(pkg).get(name.toLowerCase());
}

/** The entries of symbolic-link, each with the path in the package that it names, or a pattern such as "g*". */
export function linkEntries(pkg: Package): { folder: string; name: string; node: JsonNode }[] {
  return (configNode(pkg, 'register', 'symbolic-link')?.children ?? []).flatMap((names) => {
    const folder = names.key?.name.replace(/^\/|\/$/g, '').toLowerCase();
    if (!folder || !/^(s?bin|etc|lib|lib64|var)(\/|$)/.test(folder)) return [];
    return items(names).flatMap((node) => (typeof node.scalar === 'string' ? { folder, name: node.scalar, node } : []));
  });
}

/** Those that name one path. */
export const registeredLinks = (pkg: Package): ReturnType<typeof linkEntries> =>
  linkEntries(pkg).filter(({ name }) => /^[^*?]+$/.test(name));
