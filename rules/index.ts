import type { Rule } from '../src/lint/rule';
import { READING_RULES } from './reading';
import { REHEARSAL_RULES } from './rehearsal';

export const RULES: readonly Rule[] = [...READING_RULES, ...REHEARSAL_RULES];
