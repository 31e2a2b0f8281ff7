import type { PortUse, Protocol } from '../../src/adm/ports';
import { configOf, inConfig } from '../../src/analysis/config/document';
import { appType, iconOpensAdmPage, iconPorts, isRegistered, registeredPorts } from '../../src/analysis/config/values';
import { containersOf } from '../../src/analysis/containers';
import { listeners } from '../../src/analysis/programs';
import { freePort, usesFor } from '../../src/analysis/reserved-ports';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { Place } from '../../src/package/place';
import { guide } from '../data/authorities';

interface Claim {
  readonly first: number;
  readonly last: number;
  /** Absent where both are claimed. */
  readonly protocol?: Protocol;
  readonly at: Place;
  /** Completes "Port 22 belongs to …, so …" for a port of ADM's. */
  readonly consequence: string;
  readonly mayBeError: boolean;
}

async function claimsOf(pkg: Package): Promise<Claim[]> {
  const one = (port: number): Pick<Claim, 'first' | 'last'> => ({ first: port, last: port });
  const registered = registeredPorts(pkg).map(({ port, protocol, node }): Claim => ({
    ...one(port),
    protocol,
    at: inConfig(pkg, node),
    mayBeError: true,
    consequence: 'App Central refuses to install this package',
  }));
  const icons = iconPorts(pkg)
    .filter(
      ({ port }) => !isRegistered(pkg, port, 'tcp') && appType(pkg) !== 'webserver' && !iconOpensAdmPage(pkg, port),
    )
    .map(({ port, node }): Claim => ({
      ...one(port),
      protocol: 'tcp',
      at: inConfig(pkg, node),
      mayBeError: false,
      consequence: 'the desktop icon opens that and not this app',
    }));
  const published = (await containersOf(pkg)).published.map((port): Claim => ({
    ...port,
    mayBeError: port.isCertain,
    consequence: port.isCertain
      ? 'Docker cannot publish it and the container does not start'
      : 'the container does not start if it is run with this port',
  }));
  const listening = listeners(pkg).map(({ port, protocol, arg }): Claim => ({
    ...one(port),
    protocol,
    at: arg.at,
    mayBeError: false,
    consequence: 'the program cannot listen on it',
  }));
  return [...registered, ...icons, ...published, ...listening];
}

export const reserved: Rule = {
  id: 'ports/reserved',
  severity: 'error',
  summary: 'The package takes a port that an ASUSTOR service or app holds.',
  why: "Only one program can listen on a port. The rule reads register.port, the host's side of what Docker and Compose publish, the port flags of the package's own daemon, and the desktop icon. The last two are warnings, as is another app's port, since they may be meant. So is a published port that the user's settings or a script's edit may change. The table of ports may be incomplete; reserved-ports in the settings adds to it.",
  authority: guide('2.1, guideline 1'),
  installerErrors: [-318, -319],
  needs: 'config',
  about: 'place',
  examples: {
    wrong: { config: { register: { port: [39876, 8000] } } },
    right: { config: { register: { port: [39876, 28000] } } },
  },
  async *check(pkg): AsyncIterable<Fault> {
    const uses = usesFor(pkg);
    const claims = await claimsOf(pkg);
    const held = new Set([...uses.flatMap(({ ports }) => ports), ...claims.slice(0, 1000).map(({ first }) => first)]);
    const told = new Set<PortUse>();
    for (const { first, last, protocol, at, mayBeError, consequence } of claims) {
      const [hit] = uses
        .filter((use) => !use.protocol || !protocol || use.protocol === protocol)
        .flatMap((use) => use.ports.filter((port) => first <= port && port <= last).map((port) => ({ use, port })));
      if (!hit || told.has(hit.use)) continue;
      const { port, use } = hit;
      const { owner, severity } = use;
      // Each error stops something by itself. A risk of a collision is one fault, wherever the port is named.
      if (severity !== 'error') told.add(use);
      const outcome = {
        error: consequence,
        warning: 'the two collide on a NAS that runs both',
        notice: 'it works only if every program shares it',
      };
      const isIconToo =
        at.file === configOf(pkg)?.path &&
        iconPorts(pkg).some((icon) => icon.port === port && icon.node.start !== at.start);
      const isRepeated =
        told.has(use) && claims.filter((claim) => claim.first <= port && port <= claim.last).length > 1;
      const elsewhere = isRepeated
        ? ', here and wherever else the package names it'
        : isIconToo
          ? ', here and in adm-desktop.app.port'
          : '';
      const otherProtocol = !protocol && use.protocol === 'udp' ? ` If the app needs TCP alone, write "T${port}".` : '';
      yield {
        at,
        subject: { kind: 'port', port },
        severity: severity === 'error' && !mayBeError ? 'warning' : severity,
        problem: `Port ${port}${use.protocol === 'udp' ? ' (UDP)' : ''} belongs to ${owner}, so ${outcome[severity]}.`,
        advice: `Use a free port, such as ${freePort(port, held)}${elsewhere}.${otherProtocol}`,
      };
    }
  },
};
