import { configNode, configOf, inConfig } from '../../src/analysis/config/document';
import { appType, serviceNodes } from '../../src/analysis/config/values';
import type { Fault, Rule } from '../../src/lint/rule';
import { descendants, scalarText, type JsonNode } from '../../src/support/json/node';
import { LATER_GUIDE } from '../data/authorities';
import { webApp } from '../data/sample-scripts';

export const webServer: Rule = {
  id: 'config/web-server',
  severity: 'warning',
  summary: 'A web app does not enable the httpd service.',
  why: "An app of type webserver is served by ADM's web server, which may be off on the user's NAS.",
  authority: LATER_GUIDE,
  needs: 'config',
  examples: {
    wrong: { ...webApp('www'), config: { 'adm-desktop': { app: { type: 'webserver' } } } },
    right: webApp('www'),
  },
  *check(pkg): Iterable<Fault> {
    const type = configNode(pkg, 'adm-desktop', 'app', 'type');
    if (!type || appType(pkg) !== 'webserver') return;
    // A misspelt or misplaced httpd is a finding of its own.
    const root = configOf(pkg)?.root;
    const namesServer = (node: JsonNode): boolean => !node.key && /^(httpd|apache|nginx)/i.test(scalarText(node) ?? '');
    const restartsOnly = new Set(serviceNodes(pkg, 'restart-service'));
    if (root && [...descendants(root)].some((node) => namesServer(node) && !restartsOnly.has(node))) return;
    yield {
      at: inConfig(pkg, type),
      problem: 'This web app does not enable httpd, so its icon leads nowhere on a NAS whose web server is off.',
      advice: 'Add "httpd" to the list register.prerequisites.enable-service.',
    };
  },
};
