import type { Rule } from '../src/lint/rule';
import { syntax } from './config/syntax';

export const RULES: readonly Rule[] = [syntax];
