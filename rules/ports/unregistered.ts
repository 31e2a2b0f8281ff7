import { isConfigReadable, isRegistered } from '../../src/analysis/config/values';
import { containersOf } from '../../src/analysis/containers';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { groupBy } from '../../src/support/collections';
import { guide, PUBLIC_PACKAGES } from '../data/authorities';
import { postInstall, withDocker } from '../data/sample-scripts';

const publishing = (...registered: readonly number[]): Example =>
  withDocker({
    ...postInstall('docker run -d -p 39876:80 -p 39877:81 example/notes'),
    config: { register: { port: registered } },
  });

export const unregistered: Rule = {
  id: 'ports/unregistered',
  severity: 'warning',
  summary: 'A container publishes a port that is not in register.port.',
  why: 'App Central can keep apps apart only by the ports that they register. A port that is published on loopback alone is accepted.',
  authority: `${guide('2.1 and 2.5')}; ${PUBLIC_PACKAGES}`,
  installerErrors: [-318],
  about: 'place',
  isGeneral: true,
  examples: { wrong: publishing(39876), right: publishing(39876, 39877) },
  async *check(pkg): AsyncIterable<Fault> {
    if (!isConfigReadable(pkg)) return;
    const missing = (await containersOf(pkg)).published.filter(
      ({ first, last, protocol, isLoopback, isCertain }) =>
        isCertain && !isLoopback && last <= 65535 && ![first, last].every((port) => isRegistered(pkg, port, protocol)),
    );
    for (const [{ first, last, protocol, at }, ...others] of groupBy(missing, (one) => one.first).values()) {
      const ports = first === last ? `port ${first}` : `ports ${first} to ${last}`;
      const needsUdpAlone = [{ protocol }, ...others].every((one) => one.protocol === 'udp');
      const entry = needsUdpAlone ? `"U${first}"` : String(first);
      yield {
        at,
        subject: { kind: 'port', port: first },
        problem: `The container publishes ${ports}${needsUdpAlone ? ' (UDP)' : ''}, which the package does not register, so App Central cannot warn of a collision.`,
        advice: `Add ${entry}${first === last ? '' : ' and the rest of the range'} to register.port in config.json.`,
      };
    }
  },
};
