import { inConfig } from '../../src/analysis/config/document';
import {
  absentKeys,
  configViolations,
  isCommentKey,
  keyMeantBy,
  sectionsWithKey,
  type ViolationOf,
} from '../../src/analysis/config/schema';
import type { Fault, Rule } from '../../src/lint/rule';
import type { Package } from '../../src/package/package';
import { dotted } from '../../src/support/json/violations';
import { list, nearest, quote } from '../../src/support/wording';
import { guide, LATER_GUIDE } from '../data/authorities';

/** Names from the first version of the format, and common guesses. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  desktop: 'adm-desktop',
  install: 'register',
  dependencies: 'depends',
  arch: 'architecture',
  author: 'developer',
  homepage: 'website',
};

function adviceFor(pkg: Package, violation: ViolationOf<'unknown-key'>): string {
  const { key, choices } = violation;
  const absent = absentKeys(pkg, violation);
  const sections = sectionsWithKey(key).map((section) => section || 'the top level');
  if (sections.length > 0) return `Move it to ${list(sections, 'or')}.`;
  const meant = absent.find((choice) => choice === OTHER_NAMES[key]) ?? nearest(key, absent) ?? nearest(key, choices);
  return meant
    ? `Did you mean "${meant}"?`
    : `Remove it, or write ${list(choices.filter((one) => one !== '$schema').map(quote), 'or')}.`;
}

export const unknownKey: Rule = {
  id: 'config/unknown-key',
  severity: 'warning',
  summary: 'config.json has a key that is unknown, misspelt or in the wrong section.',
  why: 'App Central ignores a key that it does not know, and says nothing, so the setting never takes effect. A key that starts with "x-", "_", "#" or "//" is taken for a comment.',
  authority: `${guide('2.3 to 2.5')}; ${LATER_GUIDE}`,
  needs: 'config',
  about: 'place',
  isGeneral: true,
  examples: {
    wrong: { config: { register: { prerequisites: { 'restart-services': ['httpd'] } } } },
    right: { config: { register: { prerequisites: { 'restart-service': ['httpd'] } } } },
  },
  *check(pkg): Iterable<Fault> {
    for (const violation of configViolations(pkg, 'unknown-key')) {
      const { key, node, path } = violation;
      if (isCommentKey(key)) continue;
      const meant = keyMeantBy(pkg, violation);
      yield {
        at: inConfig(pkg, node.key ?? node),
        problem: `${quote(key)} is not a key of ${dotted(path.slice(0, -1)) || 'the top level'}, so App Central ignores it.`,
        advice: meant ? `Write "${meant}".` : adviceFor(pkg, violation),
        fix: meant && node.key ? { kind: 'replace', text: `"${meant}"` } : undefined,
      };
    }
  },
};
