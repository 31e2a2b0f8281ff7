import type { Rule } from '../src/lint/rule';
import { ARCHIVE_RULES } from './archive';
import { syntax } from './config/syntax';

export const RULES: readonly Rule[] = [syntax, ...ARCHIVE_RULES];
