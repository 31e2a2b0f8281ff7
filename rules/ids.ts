// The bundle holds the list itself in place of this file, so that to know every id loads no rule.
import { RULES } from '.';

export const RULE_IDS: readonly string[] = RULES.map(({ id }) => id);
