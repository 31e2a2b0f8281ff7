// What config.json and the archive ask App Central to do.
import { BASE_DIR } from '../../adm/folders';
import type { Package } from '../../package/package';
import { items, scalarText, type JsonNode } from '../../support/json/node';
import { configNode, configOf, inConfig } from '../config/document';
import { appType, isConfigReadable, registeredLinks, registeredPorts, serviceNodes } from '../config/values';
import { unknown } from './facts';
import type { Evidence, FootprintKind } from './item';

export function* declared(pkg: Package): Generator<Evidence> {
  const named = (kind: FootprintKind, nodes: readonly JsonNode[], detail?: string): Evidence[] =>
    nodes.flatMap((node) => {
      const what = scalarText(node)?.trim();
      return what ? { kind, what, detail, at: inConfig(pkg, node) } : [];
    });
  for (const { name, member } of pkg.archive?.escapes ?? [])
    yield { kind: 'path', what: name, detail: `an entry of ${member} that may be unpacked there`, at: { file: '.' } };
  if (!isConfigReadable(pkg)) yield unknown('config.json', 'cannot be read', { file: configOf(pkg)?.path ?? '.' });
  for (const { port, protocol, node } of registeredPorts(pkg)) {
    const what = protocol ? `${port}/${protocol}` : String(port);
    yield { kind: 'port', what, detail: 'registered', at: inConfig(pkg, node) };
  }
  for (const { folder, name, node } of registeredLinks(pkg)) {
    const detail = `linked to $APKG_PKG_DIR/${folder}/${name}`;
    yield { kind: 'path', what: `${BASE_DIR}/${folder}/${name}`, detail, at: inConfig(pkg, node) };
  }
  const shares = items(configNode(pkg, 'register', 'share-folder'));
  const names = shares.flatMap(({ children }) => children.filter(({ key }) => key?.name.toLowerCase() === 'name'));
  yield* named('share', names);
  yield* named('app', items(configNode(pkg, 'general', 'depends')));
  yield* named('service', serviceNodes(pkg, 'enable-service'), 'turned on');
  yield* named('service', serviceNodes(pkg, 'restart-service'), 'restarted');
  const type = configNode(pkg, 'adm-desktop', 'app', 'type');
  if (type && ['webserver', 'internal'].includes(appType(pkg) ?? ''))
    yield unknown('its web pages', 'any code in them is not followed', inConfig(pkg, type));
}
