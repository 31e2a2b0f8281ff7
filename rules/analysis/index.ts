import type { Rule } from '../../src/lint/rule';
import { unchecked } from './unchecked';

export const ANALYSIS_RULES: readonly Rule[] = [unchecked];
