import { configNode, inConfig } from '../../src/analysis/config/document';
import { placeholdersOf } from '../../src/analysis/config/placeholders';
import type { Fault, Rule } from '../../src/lint/rule';
import { scalarText } from '../../src/support/json/node';
import { quote } from '../../src/support/wording';
import { guide } from '../data/authorities';

export const versionName: Rule = {
  id: 'config/version-name',
  severity: 'warning',
  summary: 'The version has a character that does not belong in the name of the .apk.',
  why: 'The file is called PACKAGE_VERSION_ARCHITECTURE.apk. An underscore makes that name ambiguous, and spaces and most signs are rewritten by release pages or refused by Windows.',
  authority: guide('3.3'),
  needs: 'config',
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: { config: { general: { version: '1.2 beta' } } },
    right: { config: { general: { version: '1.2-beta' } } },
  },
  *check(pkg): Iterable<Fault> {
    const node = configNode(pkg, 'general', 'version');
    const version = scalarText(node) ?? '';
    const odd = /[^a-zA-Z0-9.+~-]/u.exec(version)?.[0];
    if (!node || !odd) return;
    yield {
      at: inConfig(pkg, node),
      subject: placeholdersOf(pkg).has(node) ? { kind: 'template' } : [],
      problem: `The version holds ${quote(odd)}, which does not belong in the file name PACKAGE_VERSION_ARCHITECTURE.apk.`,
      advice: `Keep to letters, digits, ".", "+" and "-", as in ${quote(version.trim().replace(/[^a-zA-Z0-9.+-]+/g, '-'))}.`,
    };
  },
};
