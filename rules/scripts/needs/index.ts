import type { Rule } from '../../../src/lint/rule';
import { busyboxOption } from './busybox-option';
import { undeclaredApp } from './undeclared-app';
import { undeclaredProgram } from './undeclared-program';

export const NEED_RULES: readonly Rule[] = [undeclaredProgram, undeclaredApp, busyboxOption];
