import type { Rule } from '../../src/lint/rule';

/** The rules that judge a rehearsal's record, whatever their group. */
export const REHEARSAL_RULES: readonly Rule[] = [];
