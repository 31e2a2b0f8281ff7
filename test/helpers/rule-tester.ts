import { describe, expect, test } from 'vitest';
import { RULES } from '../../rules';
import { RULE_IDS } from '../../rules/ids';
import { lintBuilds } from '../../src/lint/engine';
import { examplePackage } from '../../src/lint/example';
import { messageOf, type Finding } from '../../src/lint/finding';
import type { Example } from '../../src/lint/rule';
import type { Stamp } from '../../src/package/package';
import type { Severity } from '../../src/support/severity';

export const lint = async (example: Example, stamp: Stamp = {}) =>
  (await lintBuilds([{ ...examplePackage(example, RULE_IDS), stamp }], RULES)).findings;

export const brief = ({ severity, rule, file, line }: Finding) =>
  `${severity} ${rule} ${file}${line ? `:${line}` : ''}`;

/** Several examples as one. Files add up; of configs, the sections do. */
export function both(...examples: Example[]): Example {
  return {
    config: Object.assign({}, ...examples.map(({ config }) => config)),
    files: Object.assign({}, ...examples.map(({ files }) => files)),
  };
}

export const files = (content: NonNullable<Example['files']>): Example => ({ files: content });
export const general = (keys: object): Example => ({ config: { general: keys } });
export const register = (keys: object): Example => ({ config: { register: keys } });
export const desktopApp = (keys: object): Example => ({ config: { 'adm-desktop': { app: keys } } });

/** `on` is text on the finding's line or, for a finding about a whole file, its path. */
type Finds = [example: Example, severity: Severity, on: string, says?: RegExp];

/**
 * Tests a rule from a table. Each input under `finds` gives exactly one finding of the rule, and no error or
 * warning of another rule in the same place. Each under `accepts` gives none of the rule, and no error at all.
 */
export function testRule(id: string, cases: { finds: Record<string, Finds>; accepts: Record<string, Example> }) {
  describe(id, () => {
    test.each(Object.entries(cases.finds))('finds %s', async (_, [example, severity, on, says = /./]) => {
      const findings = await lint(example);
      const own = findings.filter(({ rule }) => rule === id);
      expect(own.map(brief), findings.map(brief).join('\n')).toHaveLength(1);
      const [found] = own;
      expect(found.severity).toBe(severity);
      expect(found.excerpt?.at(-1)?.text ?? found.file).toContain(on);
      expect(messageOf(found)).toMatch(says);
      const isRepeat = (other: Finding) =>
        other !== found &&
        ![other.severity, severity].includes('notice') &&
        other.file === found.file &&
        other.line === found.line &&
        other.column === found.column;
      expect(findings.filter(isRepeat).map(brief)).toEqual([]);
    });
    test.each(Object.entries(cases.accepts))('accepts %s', async (_, example) => {
      const findings = await lint(example);
      expect(
        findings
          .filter(({ rule, severity }) => rule === id || severity === 'error')
          .map((one) => `${brief(one)} ${one.problem}`),
      ).toEqual([]);
    });
  });
}
