import type { Rule } from '../../src/lint/rule';
import { excludedHook } from './excluded-hook';
import { map } from './map';
import { overlooked } from './overlooked';
import { suppression } from './suppression';
import { unmatched } from './unmatched';

export const SETTINGS_RULES: readonly Rule[] = [suppression, unmatched, excludedHook, overlooked, map];
