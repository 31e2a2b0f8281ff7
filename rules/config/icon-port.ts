import { configNode, inConfig } from '../../src/analysis/config/document';
import { appType, iconOpensAdmPage, iconPorts, isRegistered, registeredPorts } from '../../src/analysis/config/values';
import { containersOf } from '../../src/analysis/containers';
import { dockerCommands } from '../../src/analysis/containers/commands';
import type { Containers } from '../../src/analysis/containers/specs';
import { fileKindsOf } from '../../src/analysis/file-kinds';
import { listeners, ownCommands } from '../../src/analysis/programs';
import { usesFor } from '../../src/analysis/reserved-ports';
import type { EffectOf } from '../../src/analysis/shell/effects';
import { effectsOf, shellOf, walkedScripts } from '../../src/analysis/shell/life-cycle';
import { isKnown } from '../../src/analysis/shell/values/value';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { list } from '../../src/support/wording';
import { PUBLIC_PACKAGES } from '../data/authorities';

/** These may serve a port, or pass it on. */
const SERVERS = /^(lighttpd|nginx|apache\w*|httpd|socat|iptables)$/;

/** Other rules report a start-stop.sh under a wrong name or in a wrong place. */
const STARTER = /(^|\/)(start.?stop[^/]*|init\.d\/.*)$/i;

const choices = (ports: readonly number[]): string => list([...new Set(ports)].slice(0, 5).map(String), 'or');

/** Whether the hooks are known to run no program that could serve a port, but for Docker. */
function runsNoServer(pkg: Package): boolean {
  const world = shellOf(pkg);
  if (!world.isComplete) return false;
  const followed = new Set(walkedScripts(pkg).map(({ path }) => `${world.home}/${path}`));
  const own = new Set(ownCommands(pkg).filter(({ path = '', isBackground }) => isBackground || !followed.has(path)));
  const mayServe = (command: EffectOf<'command'>): boolean =>
    own.has(command) || !isKnown(command.name) || SERVERS.test(command.name);
  return !configNode(pkg, 'adm-desktop', 'app', 'reverseproxy_port') && !effectsOf(pkg, 'command').some(mayServe);
}

/** All that the package starts is containers whose ports are known. */
function servesByContainersAlone(pkg: Package, { count, mayUseOtherPorts }: Containers): boolean {
  const startsOne = dockerCommands(pkg).some(({ effect }) => effect.run.action === 'start');
  return startsOne && count > 0 && !mayUseOtherPorts && runsNoServer(pkg);
}

/** It ships a program in bin/, and nothing that ADM runs could start it. */
function startsNothing(pkg: Package): boolean {
  const { tree } = pkg;
  const hasStarter = tree.files.some(({ path }) => STARTER.test(path)) || effectsOf(pkg, 'link').length > 0;
  if (hasStarter || !fileKindsOf(tree).programs.some(({ file }) => /^s?bin\//.test(file.path))) return false;
  return dockerCommands(pkg).length === 0 && runsNoServer(pkg);
}

export const iconPort: Rule = {
  id: 'config/icon-port',
  severity: 'warning',
  summary: 'The desktop icon points at a port that nothing in the package serves.',
  why: 'This is most often a port that was changed in one place only. A package that runs nothing but containers must publish the port. Any other must register it, unless it registers none. A program in bin/ needs a start-stop.sh to start it.',
  authority: PUBLIC_PACKAGES,
  needs: 'config',
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: { config: { 'adm-desktop': { app: { port: 39867 } } } },
    right: { config: { 'adm-desktop': { app: { port: 39876 } } } },
  },
  async *check(pkg): AsyncIterable<Fault> {
    const icons = iconPorts(pkg);
    const [icon] = icons;
    if (!icon || appType(pkg) !== 'custom') return;
    const containers = await containersOf(pkg);
    const published = containers.published.filter(({ protocol }) => protocol === 'tcp');
    const isServed = (port: number): boolean =>
      published.some(({ first, last }) => first <= port && port <= last) ||
      listeners(pkg).some((one) => one.port === port);
    if (icons.some(({ port }) => isServed(port) || iconOpensAdmPage(pkg, port))) return;
    const where = { at: inConfig(pkg, icon.node), subject: { kind: 'icon' } } as const;
    if (servesByContainersAlone(pkg, containers)) {
      const free = published
        .map(({ first }) => first)
        .filter((port) => !usesFor(pkg).some(({ ports }) => ports.includes(port)));
      const publish = `publish it with -p ${icon.port}:PORT, or in Compose's ports, where PORT is the one that the program in the container listens on.`;
      yield {
        ...where,
        problem: `The desktop icon points at port ${icon.port}, which none of the package's containers publishes, so it opens a dead page.`,
        advice: free.length > 0 ? `Point it at ${choices(free)}, or ${publish}` : `Keep it, and ${publish}`,
      };
      return;
    }
    if (isRegistered(pkg, icon.port, 'tcp') && startsNothing(pkg)) {
      yield {
        ...where,
        problem: `The desktop icon points at port ${icon.port}, but the package ships no start-stop.sh, so ADM never starts its program.`,
        advice:
          'Add CONTROL/start-stop.sh, which starts the program on "start" and ends it on "stop". If it exists, see that the settings do not leave it out.',
      };
      return;
    }
    const registered = registeredPorts(pkg).filter(({ protocol, port }) => protocol !== 'udp' && port <= 65535);
    if (registered.length === 0 || icons.some(({ port }) => isRegistered(pkg, port, 'tcp'))) return;
    yield {
      ...where,
      problem: `The desktop icon points at port ${icon.port}, which the package neither registers nor publishes, so it may open a dead page.`,
      advice: `Point it at ${choices(registered.map(({ port }) => port))}, or add ${icon.port} to register.port.`,
    };
  },
};
