import { inConfig } from '../../src/analysis/config/document';
import { absentKeys, configViolations } from '../../src/analysis/config/schema';
import type { Fault, Rule } from '../../src/lint/rule';
import { caseTwin, quote } from '../../src/support/wording';
import { guide } from '../data/authorities';

/** Keys that working packages use and no guide fixes. */
const UNDOCUMENTED = /^(js|css|module|langTag|https?_port|reverseproxy_port|force-\w+|lock_enable|license|\$schema)$/;

export const keyCase: Rule = {
  id: 'case/key',
  severity: 'error',
  summary: 'A key in config.json is spelled in another case.',
  why: 'Keys are case-sensitive, so App Central takes the key for missing.',
  authority: guide('2.3 to 2.5'),
  installerErrors: [-2, -61],
  needs: 'config',
  about: 'place',
  examples: {
    wrong: { config: { general: { firmware: null, Firmware: '4.0.0' } } },
    right: { config: { general: { firmware: '4.0.0' } } },
  },
  *check(pkg): Iterable<Fault> {
    for (const violation of configViolations(pkg, 'unknown-key')) {
      const { key, node, path } = violation;
      const absent = absentKeys(pkg, violation);
      // symbolic-link takes its folders with or without the slash.
      const meant = caseTwin(key, [...absent, ...absent.map((choice) => choice.replace(/^\//, ''))]);
      if (!meant || !node.key) continue;
      const isUndocumented = UNDOCUMENTED.test(meant) || (meant === 'description' && path[0] === 'general');
      yield {
        at: inConfig(pkg, node.key),
        severity: isUndocumented ? 'warning' : 'error',
        problem: `App Central does not read ${quote(key)} as "${meant}": keys are case-sensitive.`,
        advice: `Write "${meant}".`,
        fix: { kind: 'replace', text: `"${meant}"` },
      };
    }
  },
};
