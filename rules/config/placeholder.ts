import { configOf, inConfig } from '../../src/analysis/config/document';
import { isCommentKey } from '../../src/analysis/config/schema';
import type { Fault, Rule } from '../../src/lint/rule';
import { descendants } from '../../src/support/json/node';
import { quote } from '../../src/support/wording';
import { PUBLIC_PACKAGES } from '../data/authorities';

const MARKED =
  /##\w{1,60}##|__[A-Z][A-Z_]{0,60}__|\{\{[^{}]{1,60}\}\}|%(?![A-F]{2}%)[A-Z][A-Z_]{0,60}%|@[A-Z][A-Z_]{1,60}@|\$\{\w{1,60}\}/;
/** Where a word in capitals can be nothing else. */
const BARE = /^\$\w+$|\b(?:[A-Z]{1,20}_){0,4}(?:VERSION|ARCH|ARCHITECTURE|FIRMWARE)\b/;
const STAMPED: Readonly<Record<string, string>> = {
  version: 'Give the version when you build: --app-version on the command, or the version input of the action.',
  architecture: 'Give it when you build: --architecture on the command, or the architecture input of the action.',
};

export const placeholder: Rule = {
  id: 'config/placeholder',
  severity: 'warning',
  summary: 'A value in config.json is a placeholder that the build never replaced.',
  why: 'The placeholder would ship as it is. In the name, architecture or firmware that stops the install, and is an error. A version or an architecture that is given for the build replaces it, with no change to the source.',
  authority: PUBLIC_PACKAGES,
  installerErrors: [-61, -423],
  needs: 'config',
  about: 'place',
  examples: {
    wrong: { config: { general: { version: '__VERSION__' } } },
    right: { config: { general: { version: '1.2.0' } } },
  },
  *check(pkg): Iterable<Fault> {
    const root = configOf(pkg)?.root;
    for (const node of root ? descendants(root) : []) {
      const key = node.key?.name ?? '';
      if (typeof node.scalar !== 'string' || /^(url|\$schema)$/.test(key) || isCommentKey(key)) continue;
      const found =
        MARKED.exec(node.scalar) ?? (/^(version|architecture|firmware)$/.test(key) ? BARE.exec(node.scalar) : null);
      if (!found) continue;
      const isVital = /^(package|architecture|firmware)$/.test(key);
      yield {
        at: inConfig(pkg, node),
        severity: isVital ? 'error' : 'warning',
        problem: `${quote(found[0])} is a placeholder that was never stamped, so App Central ${isVital ? 'refuses the package' : 'gets it as it stands'}.`,
        advice:
          (Object.hasOwn(STAMPED, key) ? STAMPED[key] : undefined) ??
          'Write the real value, or replace it before this step.',
      };
    }
  },
};
