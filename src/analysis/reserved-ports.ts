// The ports that are taken before this package is installed.
import { PORT_USES, type PortUse } from '../adm/ports';
import type { Package } from '../package/package';
import { generalText } from './config/document';

export function usesFor(pkg: Package): PortUse[] {
  const name = generalText(pkg, 'package') ?? '';
  const extra = pkg.settings.reservedPorts.map(({ port, protocol, service }): PortUse => ({
    ports: [port],
    protocol,
    owner: service ?? 'a service named in the settings',
    evidence: 'settings',
    severity: 'error',
  }));
  return [...extra, ...PORT_USES.filter((use) => !use.package?.test(name))];
}

/** A port that recalls the old one, is below the range that Linux hands out itself, and is not held. */
export function freePort(port: number, held: ReadonlySet<number>): number {
  let free = port < 1000 ? 28000 + port : 20000 + (port % 10000);
  while (held.has(free)) free++;
  return free;
}
