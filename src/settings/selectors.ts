import { list, nearest } from '../support/wording';

/** What to write for a name that is no rule and no group; undefined where it is one. */
export function adviceForSelector(selector: string, ruleIds: readonly string[]): string | undefined {
  const groups = [...new Set(ruleIds.map(groupOf))];
  if (groups.includes(selector) || ruleIds.includes(selector)) return undefined;
  const meant = nearest(selector, [...groups, ...ruleIds]) ?? ruleIds.find((id) => id.endsWith(`/${selector}`));
  if (meant) return `Did you mean "${meant}"?`;
  const siblings = ruleIds.filter((id) => groupOf(id) === groupOf(selector));
  return siblings.length > 0
    ? `That group has ${list(siblings, 'and')}.`
    : `The groups are ${list(groups, 'and')}; "asustor-apk rules" lists their rules.`;
}

export function groupOf(ruleId: string): string {
  const slash = ruleId.indexOf('/');
  return slash < 0 ? ruleId : ruleId.slice(0, slash);
}

/** Wherever a rule is named, a group's name stands for all its rules. */
export function selects(selector: string, ruleId: string): boolean {
  return selector === ruleId || selector === groupOf(ruleId);
}
