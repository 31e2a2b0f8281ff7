import type { Rule } from '../../../src/lint/rule';

export const SLIP_RULES: readonly Rule[] = [];
