import type { Rule } from '../../../src/lint/rule';

export const NEED_RULES: readonly Rule[] = [];
