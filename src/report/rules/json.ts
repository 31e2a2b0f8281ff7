import type { Rule } from '../../lint/rule';

export interface JsonRule extends Pick<Rule, 'id' | 'severity' | 'summary' | 'why' | 'authority'> {
  readonly installerErrors: readonly number[];
}

export function rulesJson(rules: readonly Rule[]): { readonly rules: readonly JsonRule[] } {
  return {
    rules: rules.map(({ id, severity, summary, why, authority, installerErrors = [] }) => ({
      id,
      severity,
      summary,
      why,
      authority,
      installerErrors,
    })),
  };
}
