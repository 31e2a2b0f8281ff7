import { inConfig } from '../../src/analysis/config/document';
import { appType, iconPorts, isRegistered, registeredPorts } from '../../src/analysis/config/values';
import { containersOf } from '../../src/analysis/containers';
import { listeners } from '../../src/analysis/programs';
import type { Fault, Rule } from '../../src/lint/rule';
import { list } from '../../src/support/wording';
import { PUBLIC_PACKAGES } from '../data/authorities';

export const iconPort: Rule = {
  id: 'config/icon-port',
  severity: 'warning',
  summary: 'The desktop icon points at a port that the package neither registers nor publishes.',
  why: 'Where a package registers other ports, this is most often a port that was changed in one place only. A package that registers none is not judged.',
  authority: PUBLIC_PACKAGES,
  needs: 'config',
  yieldsTo: ['ports/reserved'],
  examples: {
    wrong: { config: { 'adm-desktop': { app: { port: 39867 } } } },
    right: { config: { 'adm-desktop': { app: { port: 39876 } } } },
  },
  async *check(pkg): AsyncIterable<Fault> {
    const registered = registeredPorts(pkg).filter(({ protocol, port }) => protocol !== 'udp' && port <= 65535);
    const icons = iconPorts(pkg);
    if (
      appType(pkg) !== 'custom' ||
      registered.length === 0 ||
      icons.some(({ port }) => isRegistered(pkg, port, 'tcp'))
    )
      return;
    const { published } = await containersOf(pkg);
    const isServed = (port: number): boolean =>
      published.some(({ first, last }) => first <= port && port <= last) ||
      listeners(pkg).some((one) => one.port === port);
    const [icon] = icons;
    if (!icon || icons.some(({ port }) => isServed(port))) return;
    yield {
      at: inConfig(pkg, icon.node),
      problem: `The desktop icon points at port ${icon.port}, which the package neither registers nor publishes, so it may open a dead page.`,
      advice: `Point it at ${list(
        registered.slice(0, 5).map(({ port }) => String(port)),
        'or',
      )}, or add ${icon.port} to register.port.`,
    };
  },
};
