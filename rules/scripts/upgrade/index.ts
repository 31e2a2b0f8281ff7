import type { Rule } from '../../../src/lint/rule';
import { installOnly } from './install-only';
import { lostState } from './lost-state';
import { notRestored } from './not-restored';
import { wipedData } from './wiped-data';

export const UPGRADE_RULES: readonly Rule[] = [lostState, notRestored, installOnly, wipedData];
