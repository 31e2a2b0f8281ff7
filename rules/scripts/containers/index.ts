import type { Rule } from '../../../src/lint/rule';

export const CONTAINER_RULES: readonly Rule[] = [];
