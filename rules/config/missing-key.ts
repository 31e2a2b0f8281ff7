import { configNode, inConfig } from '../../src/analysis/config/document';
import { configViolations, keyMeantBy, misplacedKeys, type MisplacedKeys } from '../../src/analysis/config/schema';
import { appType } from '../../src/analysis/config/values';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import type { Place } from '../../src/package/place';
import { groupBy } from '../../src/support/collections';
import type { JsonNode } from '../../src/support/json/node';
import { dotted } from '../../src/support/json/violations';
import { caseTwin, nearest, quote } from '../../src/support/wording';
import { guide, VENDOR_PACKER } from '../data/authorities';
import { adviceToMove } from './moving-keys';

const SAMPLES: Readonly<Record<string, string>> = {
  general: '{"package": "notes", "name": "Notes", "version": "1.0.0", "architecture": "any", "firmware": "4.0"}',
  package: '"notes"',
  version: '"1.0.0"',
  architecture: '"any"',
  firmware: '"4.0"',
  name: '"Notes"',
};

const headOf = (pkg: Package, node: JsonNode): Place =>
  inConfig(pkg, node.key ?? { start: node.start, end: node.start + 1 });

function* requiredKeys(pkg: Package): Iterable<Fault> {
  const unknown = groupBy(configViolations(pkg, 'unknown-key'), ({ path }) => path.slice(0, -1).join('.'));
  const reported = new Set<MisplacedKeys>();
  for (const { key, node, path } of configViolations(pkg, 'missing')) {
    const beside = unknown.get(path.join('.')) ?? [];
    if (beside.some((one) => caseTwin(one.key, [key]))) continue;
    const section = dotted(path);
    const problem = `${section || 'config.json'} has no "${key}", without which App Central refuses the package.`;
    const typo = beside.find((one) => nearest(one.key, [key]));
    // The key is somewhere else or, where it names a section, its keys are.
    const block = misplacedKeys(pkg).find(({ sections, keys }) =>
      sections.includes(section) ? keys.some((one) => one.key === key) : sections.join() === dotted([...path, key]),
    );
    if (typo?.node.key) {
      const fix = keyMeantBy(pkg, typo) === key ? ({ kind: 'replace', text: `"${key}"` } as const) : undefined;
      yield { at: inConfig(pkg, typo.node.key), problem, advice: `Write "${key}" for ${quote(typo.key)}.`, fix };
    } else if (!block) {
      yield { at: headOf(pkg, node), problem, advice: `Add it, as in "${key}": ${SAMPLES[key] ?? '…'}.` };
    } else if (!reported.has(block)) {
      reported.add(block);
      const at = headOf(pkg, (block.keys.find((one) => one.key === key) ?? block.keys[0]).node);
      yield {
        at,
        subject: { kind: 'section', path: block.sections.join() },
        problem,
        advice: adviceToMove(pkg, block),
      };
    }
  }
}

function* expectedKeys(pkg: Package): Iterable<Fault> {
  const isFor = (section: JsonNode, { sections }: MisplacedKeys): boolean =>
    sections.some((one) => configNode(pkg, ...one.split('.')) === section);
  const lacks = (section: JsonNode, ...keys: readonly string[]): boolean =>
    section.type === 'object' &&
    !misplacedKeys(pkg).some((block) => block.keys.some(({ key }) => keys.includes(key)) && isFor(section, block)) &&
    !section.children.some(({ key }) => nearest(key?.name ?? '', keys));
  const [general, app] = [configNode(pkg, 'general'), configNode(pkg, 'adm-desktop', 'app')];
  const warning = (node: JsonNode, problem: string, advice: string): Fault => ({
    at: headOf(pkg, node),
    severity: 'warning',
    problem,
    advice,
  });
  if (general && lacks(general, 'name')) {
    yield warning(
      general,
      'general has no "name", so App Central has nothing to call the app.',
      'Add it, as in "name": "Notes".',
    );
  }
  if (app?.children.length && lacks(app, 'type')) {
    yield warning(
      app,
      'adm-desktop.app has no "type", so ADM cannot tell what the icon opens.',
      'Add "type": "custom" or "type": "webserver".',
    );
  }
  if (app && appType(pkg) === 'custom' && lacks(app, 'port', 'http_port', 'https_port', 'reverseproxy_port')) {
    yield warning(
      app,
      'This custom app has no "port", so its desktop icon has nowhere to point.',
      'Add the port of its web page, as in "port": 39876.',
    );
  }
}

export const missingKey: Rule = {
  id: 'config/missing-key',
  severity: 'error',
  summary: 'config.json lacks a key that it needs.',
  why: 'A package cannot be built or installed without package, version, architecture and firmware. A missing name, app type or port of a custom app is a warning.',
  authority: `${guide('2.3 and 2.4')}; ${VENDOR_PACKER}`,
  installerErrors: [-2, -61],
  needs: 'config',
  about: 'place',
  examples: {
    wrong: { config: { general: { firmware: null } } },
    right: { config: { general: { firmware: '4.0.0' } } },
  },
  check: (pkg) => [...requiredKeys(pkg), ...expectedKeys(pkg)],
};
