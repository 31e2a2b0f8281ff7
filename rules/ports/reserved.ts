import type { PortUse, Protocol } from '../../src/adm/ports';
import { inConfig } from '../../src/analysis/config/document';
import { appType, iconOpensAdmPage, iconPorts, isRegistered, registeredPorts } from '../../src/analysis/config/values';
import { containersOf } from '../../src/analysis/containers';
import { listeners } from '../../src/analysis/programs';
import { freePort, usesFor } from '../../src/analysis/reserved-ports';
import type { Fault, Rule } from '../../src/lint/rule';
import { lineText } from '../../src/package/file-text';
import type { Package } from '../../src/package/package';
import type { Place } from '../../src/package/place';
import { distinctBy } from '../../src/support/collections';
import { memoise } from '../../src/support/memo';
import { someOf } from '../../src/support/wording';
import { guide } from '../data/authorities';

const MOST_PLACES = 20;

interface Claim {
  readonly first: number;
  readonly last: number;
  /** Absent where both are claimed. */
  readonly protocol?: Protocol;
  readonly at: Place;
  /** Completes "Port 22 belongs to …, so …" for a port of ADM's. */
  readonly consequence: string;
  readonly mayBeError: boolean;
  /** Only a container and a program really take the port. The others tell ADM about it. */
  readonly by: 'register' | 'icon' | 'container' | 'program';
}

async function claimsOf(pkg: Package): Promise<Claim[]> {
  const one = (port: number): Pick<Claim, 'first' | 'last'> => ({ first: port, last: port });
  const registered = registeredPorts(pkg).map(({ port, protocol, node }): Claim => ({
    ...one(port),
    protocol,
    at: inConfig(pkg, node),
    mayBeError: true,
    by: 'register',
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
      by: 'icon',
      consequence: 'the desktop icon opens that and not this app',
    }));
  const published = (await containersOf(pkg)).published.map((port): Claim => ({
    ...port,
    mayBeError: port.isCertain,
    by: 'container',
    consequence: port.isCertain
      ? 'Docker cannot publish it and the container does not start'
      : 'the container does not start if it is run with this port',
  }));
  const listening = listeners(pkg).map(({ port, protocol, arg }): Claim => ({
    ...one(port),
    protocol,
    at: arg.at,
    mayBeError: false,
    by: 'program',
    consequence: 'the program cannot listen on it',
  }));
  return [...registered, ...icons, ...published, ...listening];
}

/** All that must change with a port. `same` are the claims of it. */
function adviceFor(pkg: Package, { at, by }: Claim, port: number, free: number, same: readonly Claim[]): string {
  const icons = iconPorts(pkg).flatMap((icon) => (icon.port === port ? inConfig(pkg, icon.node) : []));
  const places = [...same.map((claim) => claim.at), ...icons];
  const lines = new Set(places.map((place) => lineText(pkg, place, at)));
  lines.delete(lineText(pkg, at, at));
  const has = (...kinds: readonly Claim['by'][]): boolean => same.some((claim) => kinds.includes(claim.by));
  return [
    `Use a free port, such as ${free}${lines.size > 0 ? `, here and on ${someOf([...lines])}` : ''}.`,
    ...(has('container') ? ["In a mapping, change the host's side alone, which is before the colon."] : []),
    ...(has('register') || (by !== 'icon' && !has('container')) ? [] : [`Add ${free} to register.port.`]),
    ...(has('container', 'program')
      ? []
      : ["That only tells ADM: also make the program listen on it, in the program's own settings or flags."]),
  ].join(' ');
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
    const claimsOfPort = memoise((port: number) => {
      const same = claims.filter(({ first, last }) => first <= port && port <= last);
      return distinctBy(same, ({ by, at }) => `${by} ${at.file} ${lineText(pkg, at, at)}`).slice(0, MOST_PLACES);
    });
    for (const claim of claims) {
      const { first, last, protocol, at, mayBeError, consequence } = claim;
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

      const otherProtocol = !protocol && use.protocol === 'udp' ? ` If the app needs TCP alone, write "T${port}".` : '';
      yield {
        at,
        subject: { kind: 'port', port },
        severity: severity === 'error' && !mayBeError ? 'warning' : severity,
        problem: `Port ${port}${use.protocol === 'udp' ? ' (UDP)' : ''} belongs to ${owner}, so ${outcome[severity]}.`,
        advice: adviceFor(pkg, claim, port, freePort(port, held), claimsOfPort(port)) + otherProtocol,
      };
    }
  },
};
