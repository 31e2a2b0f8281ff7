import { inConfig } from '../../src/analysis/config/document';
import { placeholdersOf } from '../../src/analysis/config/placeholders';
import type { Fault, Rule } from '../../src/lint/rule';
import type { JsonNode } from '../../src/support/json/node';
import { list, quote, sameGoesFor } from '../../src/support/wording';
import { PUBLIC_PACKAGES } from '../data/authorities';

const STAMPED = new Map([
  ['version', '--app-version'],
  ['architecture', '--architecture'],
]);

const isVital = ({ key }: JsonNode): boolean => /^(package|architecture|firmware)$/.test(key?.name ?? '');

function adviceFor(nodes: readonly JsonNode[]): string {
  const keys = nodes.map(({ key }) => key?.name ?? '');
  const flags = keys.flatMap((key) => STAMPED.get(key) ?? []);
  return flags.length === keys.length
    ? `Give the ${list(keys, 'and')} when you build: ${list(flags, 'and')} on the command, or the ${list(keys, 'and')} input${keys.length > 1 ? 's' : ''} of the action.`
    : `Write the real value${keys.length > 1 ? 's' : ''}, or let your build fill config.json in before this step.`;
}

export const placeholder: Rule = {
  id: 'config/placeholder',
  severity: 'warning',
  summary: 'A value in config.json is a placeholder that the build never replaced.',
  why: 'The placeholder would ship as it is. In the name, architecture or firmware that stops the install, and is an error. A version or an architecture that is given for the build replaces it, with no change to the source. All the placeholders of a file are one finding.',
  authority: PUBLIC_PACKAGES,
  installerErrors: [-61, -423],
  needs: 'config',
  examples: {
    wrong: { config: { general: { version: '__VERSION__' } } },
    right: { config: { general: { version: '1.2.0' } } },
  },
  *check(pkg): Iterable<Fault> {
    const found = [...placeholdersOf(pkg)].sort(([a], [b]) => Number(isVital(b)) - Number(isVital(a)));
    const [first, ...others] = found;
    if (!first) return;
    const [node, text] = first;
    const more = sameGoesFor(others.map(([, one]) => quote(one)));
    yield {
      at: inConfig(pkg, node),
      alsoAt: others.map(([one]) => inConfig(pkg, one)),
      subject: { kind: 'template' },
      severity: isVital(node) ? 'error' : 'warning',
      problem: `${quote(text)} is a placeholder that was never stamped, so App Central ${isVital(node) ? 'refuses the package' : 'gets it as it stands'}.${more}`,
      advice: adviceFor(found.map(([one]) => one)),
    };
  },
};
