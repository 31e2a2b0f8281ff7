import { APPS, DOCKER, type App } from '../../src/adm/apps';
import { configNode, generalText, inConfig } from '../../src/analysis/config/document';
import { dependenciesOf } from '../../src/analysis/config/values';
import { dockerCommands } from '../../src/analysis/containers/commands';
import { hookScript } from '../../src/analysis/shell/life-cycle';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { scalarText } from '../../src/support/json/node';
import { guide, PUBLIC_PACKAGES } from '../data/authorities';
import { onStart } from '../data/sample-scripts';

const startsAt = (order: number): Example => ({
  config: { general: { depends: ['docker-ce'] }, register: { 'boot-priority': { 'start-order': order } } },
  ...onStart('docker start notes'),
});

export const startOrder: Rule = {
  id: 'config/start-order',
  severity: 'warning',
  summary: 'The app starts before Docker or Entware, which it needs.',
  why: 'At boot, apps start in the order of start-order. Docker starts at 65 and Entware at 52, so an app before them finds neither.',
  authority: `${guide('2.5')}; ${PUBLIC_PACKAGES}`,
  examples: { wrong: startsAt(30), right: startsAt(70) },
  *check(pkg): Iterable<Fault> {
    const node = configNode(pkg, 'register', 'boot-priority', 'start-order');
    const order = parseInt(scalarText(node) ?? '');
    if (!node || !hookScript(pkg, 'start-stop.sh')) return;
    const usesDocker = dockerCommands(pkg).some(({ effect }) => effect.run.action === 'start');
    const isNeeded = (app: string): boolean => dependenciesOf(pkg).has(app) || (app === DOCKER.package && usesDocker);
    // The links are called SnnPACKAGE, so of two apps with one number the names decide.
    const name = generalText(pkg, 'package') ?? '';
    const startsLater = ({ package: app, startOrder: at = -1 }: App): boolean =>
      order >= 0 && (order < at || (order === at && name < app));
    const { package: app, startOrder: itsOrder } =
      APPS.findLast((one) => isNeeded(one.package) && startsLater(one)) ?? {};
    if (!app || !itsOrder) return;
    yield {
      at: inConfig(pkg, node),
      problem: `With start-order ${order} the app does not start after ${app}, which starts at ${itsOrder}, so at boot it may find it missing.`,
      advice: `Use a start-order above ${itsOrder}, such as ${itsOrder + 5}.`,
    };
  },
};
