// The advice to depend on another app, which two rules give.
import type { App } from '../../../src/adm/apps';
import { configNode } from '../../../src/analysis/config/document';
import { hookScript } from '../../../src/analysis/shell/life-cycle';
import type { Package } from '../../../src/package/package';
import { scalarText } from '../../../src/support/json/node';

/** An app that is needed must also be up before this one starts. The sentence has no full stop. */
export function adviceToDepend(pkg: Package, { package: name, startOrder = -1 }: App): string {
  const own = parseInt(scalarText(configNode(pkg, 'register', 'boot-priority', 'start-order')) ?? '');
  const isEarly = own >= 0 && own <= startOrder && hookScript(pkg, 'start-stop.sh') !== undefined;
  const order = isEarly ? `, and use a start-order above its ${startOrder}, such as ${startOrder + 5}` : '';
  return `Add "${name}" to general.depends in config.json${order}`;
}
