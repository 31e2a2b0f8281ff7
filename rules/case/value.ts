import { inConfig } from '../../src/analysis/config/document';
import { configViolations, type ViolationOf } from '../../src/analysis/config/schema';
import type { Fault, Rule } from '../../src/lint/rule';
import { scalarText } from '../../src/support/json/node';
import { dotted } from '../../src/support/json/violations';
import { caseTwin, quote } from '../../src/support/wording';
import { guide } from '../data/authorities';

function rightSpelling(violation: ViolationOf<'choice' | 'form'>): string | undefined {
  const value = scalarText(violation.node) ?? '';
  if (violation.kind === 'choice') return caseTwin(value, violation.choices);
  return dotted(violation.path) === 'register.port' && /^[tu]\d{1,5}$/.test(value) ? value.toUpperCase() : undefined;
}

export const valueCase: Rule = {
  id: 'case/value',
  severity: 'error',
  summary: 'A fixed value in config.json is spelled in another case.',
  why: 'Values such as the architecture, the app type and the names of services are case-sensitive.',
  authority: guide('2.3 to 2.5'),
  installerErrors: [-61, -423],
  needs: 'config',
  about: 'place',
  examples: {
    wrong: { config: { 'adm-desktop': { app: { type: 'Custom' } } } },
    right: { config: { 'adm-desktop': { app: { type: 'custom' } } } },
  },
  *check(pkg): Iterable<Fault> {
    for (const violation of configViolations(pkg, 'choice', 'form')) {
      const meant = rightSpelling(violation);
      if (!meant) continue;
      yield {
        at: inConfig(pkg, violation.node),
        problem: `App Central does not read ${quote(scalarText(violation.node) ?? '')} as "${meant}": the values of ${dotted(violation.path)} are case-sensitive.`,
        advice: `Write "${meant}".`,
        fix: { kind: 'replace', text: `"${meant}"` },
      };
    }
  },
};
